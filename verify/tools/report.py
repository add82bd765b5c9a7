"""Reads the logs of the claims, and sorts their lines by what they test.

    report.py table SRCDIR BUILDDIR       a Markdown table, from equation to claim to result
    report.py coverage SRCDIR BUILDDIR    a test, in TAP, that nothing in the paper is left out
"""
import re
import sys
from dataclasses import dataclass
from pathlib import Path

EQUATIONS_IN_SECTION = {1: 20, 2: 46, 3: 46, 4: 28}
FIGURES = 8

LINE = re.compile(
    r"(?P<failed>not )?ok \d+ - (?P<tags>(?:\([^()]+\) )*)(?P<claim>.*?)"
    r"(?: \[(?P<kernel>\w+)\])?(?: \((?P<figures>(?:error|measured) [^()]*)\))?"
)


@dataclass(frozen=True)
class Topic:
    kind: str
    words: str


@dataclass(frozen=True)
class Result:
    tags: tuple[str, ...]
    claim: str
    passed: bool
    kernel: str = ""
    figures: str = ""

    def __str__(self) -> str:
        verdict = " ".join(filter(None, [self.kernel, "ok" if self.passed else "**FAILED**"]))
        return f"{verdict} ({self.figures})" if self.figures else verdict


def read_topics(source: Path) -> dict[str, Topic]:
    """What a tag can name, in the order of the table."""
    lines = (source / "verify/paper/equations.tsv").read_text("utf-8").splitlines()
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    topics = {tag: Topic(kind, words) for tag, kind, words in rows}
    errata = re.findall(r"^\| (E\d+) \|", (source / "doc/errata.md").read_text("utf-8"), re.M)
    topics.update({tag: Topic("claim", "see doc/errata.md") for tag in errata})
    topics["beyond"] = Topic("claim", "what symfd adds")
    return topics


def read_log(log: Path) -> list[Result]:
    """A program that did not reach its plan counts as a failure."""
    lines = log.read_text("utf-8").splitlines() if log.exists() else []
    results = [
        Result(tuple(re.findall(r"\(([^()]+)\)", m["tags"])), m["claim"], not m["failed"],
               m["kernel"] or "", m["figures"] or "")
        for m in map(LINE.fullmatch, lines) if m
    ]
    if f"1..{len(results)}" not in lines:
        results.append(Result(("beyond",), f"{log.stem} runs to its end", False))
    return results


def read_results(source: Path, build: Path) -> list[Result]:
    programs = [path for folder in ("paper", "beyond")
                for path in sorted((source / "verify" / folder).glob("*.c"))]
    return [result for path in programs
            for result in read_log(build / path.relative_to(source).with_suffix(".log"))]


def table(topics: dict[str, Topic], results: list[Result]) -> bool:
    print("| Equation | Claim | Result |\n|---|---|---|")
    for tag, topic in topics.items():
        claims: dict[str, list[Result]] = {}
        for result in results:
            if tag in result.tags:
                claims.setdefault(result.claim, []).append(result)
        rows = [(claim, "; ".join(map(str, runs))) for claim, runs in claims.items()]
        untested = "**UNTESTED**" if topic.kind == "claim" else f"a {topic.kind}"
        for i, (claim, outcome) in enumerate(rows or [("", untested)]):
            heading = f"({tag}) {topic.words}" if i == 0 else f"({tag})"
            print("|", " | ".join(c.replace("|", r"\|") for c in (heading, claim, outcome)), "|")
    passed = sum(result.passed for result in results)
    print(f"\n{passed} of {len(results)} checks passed.")
    return passed == len(results)


def coverage(topics: dict[str, Topic], results: list[Result]) -> bool:
    numbered = [f"{section}.{i + 1}"
                for section, count in EQUATIONS_IN_SECTION.items() for i in range(count)]
    expected = numbered + [f"Fig. {i + 1}" for i in range(FIGURES)]
    passing = {tag for result in results if result.passed for tag in result.tags}
    strays = [r.claim for r in results if not r.tags or not set(r.tags) <= set(topics)]
    checks = [
        (list(topics)[:len(expected)] == expected,
         f"the list has all {len(numbered)} equations and {FIGURES} figures, in order"),
        (not strays, " ".join(["every claim names something on the list", *strays[:3]])),
    ]
    for tag, topic in topics.items():
        if topic.kind in ("definition", "step"):
            checks.append((tag not in passing, f"({tag}) is a {topic.kind}, and has no test"))
        else:
            checks.append((tag in passing, f"({tag}) is named by a passing test"))
    for number, (holds, claim) in enumerate(checks, 1):
        print(f"{'ok' if holds else 'not ok'} {number} - {claim}")
    print(f"1..{len(checks)}")
    return all(holds for holds, _ in checks)


def main() -> int:
    commands = {"table": table, "coverage": coverage}
    if len(sys.argv) != 4 or sys.argv[1] not in commands:
        sys.exit(__doc__)
    source, build = Path(sys.argv[2]), Path(sys.argv[3])
    return 0 if commands[sys.argv[1]](read_topics(source), read_results(source, build)) else 1


if __name__ == "__main__":
    sys.exit(main())
