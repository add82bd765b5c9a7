#!/usr/bin/env python3
"""Usage: check_port.py COMMAND [ARGUMENT...]

Checks a port of symfd against data/vectors.txt, and reports in TAP. The port reads every case from
its standard input and answers each with one line: see doc/porting.md.
"""
from __future__ import annotations

import subprocess
import sys
from pathlib import Path

VECTORS = Path(__file__).resolve().parents[2] / "data" / "vectors.txt"
QUESTION = ("case", "scheme", "points", "boundary", "r", "eta", "d", "v", "input")
SECONDS = 300


def read_cases() -> list[dict[str, str]]:
    version, *blocks = VECTORS.read_text(encoding="ascii").split("\n\n")
    if not version.startswith("symfd-vectors 1\n"):
        raise ValueError(f"{VECTORS} is not in format 1")
    rows = ([line.partition(" ") for line in block.splitlines()] for block in blocks)
    return [{key: values for key, _, values in block} for block in rows]


def fault(case: dict[str, str], answer: str | None) -> str:
    """What is wrong with an answer, or nothing."""
    if answer is None:
        return "no answer"
    expected = [float(word) for word in case["output"].split()]
    try:
        found = [float(word) for word in answer.split()]
    except ValueError:
        return f"the answer is not a row of numbers: {answer[:60]!r}"
    if len(found) != len(expected):
        return f"{len(found)} values in place of {len(expected)}"
    for point, (got, wanted) in enumerate(zip(found, expected)):
        if not abs(got - wanted) <= float(case["tolerance"]):
            return f"point {point} is {got!r}, not {wanted!r} (tolerance {case['tolerance']})"
    return ""


def check(command: list[str]) -> bool:
    cases = read_cases()
    questions = "".join(f"{key} {case[key]}\n" for case in cases for key in QUESTION if key in case)
    port = subprocess.run(command, input=questions, stdout=subprocess.PIPE, timeout=SECONDS,
                          encoding="utf-8", errors="replace", check=False)
    answers = port.stdout.splitlines()
    faults, skipped = [], 0
    print(f"1..{len(cases) + 1}")
    for number, case in enumerate(cases, 1):
        answer = answers[number - 1].strip() if number <= len(answers) else None
        title = f"{case['scheme']} on {case['points']} points, {case['boundary']}"
        if answer == "skip":
            skipped += 1
            print(f"ok {number} - {title} # SKIP not ported")
        elif problem := fault(case, answer):
            faults.append(f"case {number}, {title}: {problem}")
            print(f"not ok {number} - {title}: {problem}")
        else:
            print(f"ok {number} - {title}")
    sound = port.returncode == 0 and len(answers) == len(cases) > skipped
    print(f"{'ok' if sound else 'not ok'} {len(cases) + 1} - the port ends with status "
          f"{port.returncode}, after {len(answers)} lines, {skipped} of them skips")
    if faults:
        print(f"# The first difference is in {faults[0]}")
    return sound and not faults


def main() -> int:
    if len(sys.argv) < 2 or sys.argv[1] == "--help":
        print(__doc__, file=sys.stderr)
        return 2
    try:
        return 0 if check(sys.argv[1:]) else 1
    except (OSError, ValueError, subprocess.TimeoutExpired) as error:
        print(f"Bail out! {error}")
        return 1


if __name__ == "__main__":
    sys.exit(main())
