"""Shows that the tests can fail: changes one token of the reference method at a time.

    mutants.py SRCDIR [FILE...]    FILE is a name in src/method; all of them by default

The tests are built once, in a scratch copy. Each mutant is compiled into a library that is loaded
ahead of the real one, under the address sanitizer so that a stray index shows. A test that has its
own copy of the library is rebuilt for the few mutants that get so far. The run fails unless the
survivors are exactly those in equivalent-mutants.txt.
"""
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

PAIRS = [
    ("+", "-"), ("*", "/"), ("+=", "-="), ("*=", "/="), ("&=", "|="), ("<", "<="), (">", ">="),
    ("==", "!="), ("&&", "||"), ("true", "false"), ("sin", "cos"), ("beta", "lambda"),
    ("low", "high"), ("left", "right"), ("first", "second"), ("up", "down"), ("behind", "ahead"),
    ("moves", "passes"), ("FORWARD", "BACKWARD"), ("SYMFD_DIFFUSION", "SYMFD_ADVECTION"),
]
CHANGES = {**dict(PAIRS), **{b: a for a, b in PAIRS}, "!": ""}

# Comments, strings and directives are matched whole, and so are left alone.
TOKEN = re.compile(r'/\*.*?\*/|"[^"]*"|#[^\n]*|\d[\d.]*|\w+|->|\+\+|--|&&|\|\||[-+*/<>=!&|]=?',
                   re.S)
DECLARATIONS_ONLY = {"method.h", "catalogue.h"}
CC = [*shlex.split(os.environ.get("CC", "cc")), "-std=c11", "-ffp-contract=off", "-O1", "-fPIC"]
JOBS = os.cpu_count() or 1


@dataclass(frozen=True)
class Mutant:
    file: str
    text: str
    key: str  # the file and the changed line, which outlive a change of line numbers


def replacement(token: str, after: str) -> str | None:
    if token.isdigit():
        return str(int(token) + 1)
    if token[0].isdigit():
        return repr(float(token) * (1 + 1e-9))
    if token == "*" and not after.isspace():  # a pointer
        return None
    return CHANGES.get(token)


def mutants(path: Path) -> Iterator[Mutant]:
    text = path.read_text("utf-8")
    for match in TOKEN.finditer(text):
        before, old, after = text[:match.start()], match[0], text[match.end():]
        new = replacement(old, after[:1])
        if new is not None:
            line = before.rpartition("\n")[2] + f"[[{old} => {new}]]" + after.partition("\n")[0]
            yield Mutant(path.name, before + new + after, f"{path.name}: {' '.join(line.split())}")


class Bench:
    """A scratch build, and the C tests in it."""

    def __init__(self, source: Path, scratch: Path) -> None:
        self.source, self.build = scratch / "source", scratch / "build"
        shutil.copytree(source, self.source, ignore=shutil.ignore_patterns(
            ".git", "build", "config.status", "Makefile", ".libs", "*.o", "*.lo", "*.test"))
        self.build.mkdir()
        self.run("../source/configure", "--with-pic", "LDFLAGS=-fsanitize=address")
        self.run("make", f"-j{JOBS}", "check", "TESTS=")
        self.shared = sorted(self.build.glob("verify/*/.libs/*.test"))
        self.static = [test for test in self.build.glob("verify/*/*.test")
                       if test.parent / ".libs" / test.name not in self.shared]
        self.kills: Counter[tuple[str, Path]] = Counter()
        self.seconds: dict[Path, float] = {}
        for test in self.shared + self.static:
            start = time.monotonic()
            if not self.passes(test, ""):
                sys.exit(f"mutants: {test.name} fails with no mutant")
            self.seconds[test] = time.monotonic() - start

    def run(self, *command: str) -> None:
        done = subprocess.run(command, cwd=self.build, env={**os.environ, "MAKEFLAGS": ""},
                              capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stderr)

    def passes(self, test: Path, preload: str) -> bool:
        """The limit is on processor time, so that a busy machine kills no mutant."""
        env = {"SYMFD_FAIL_FAST": "1", "OMP_NUM_THREADS": "1", "PATH": os.defpath,
               "LD_LIBRARY_PATH": str(self.build / ".libs"), "srcdir": str(self.source),
               "ASAN_OPTIONS": "verify_asan_link_order=0:detect_leaks=0:symbolize=0:"
                               "allocator_may_return_null=1"}
        limit = round(3 + 5 * self.seconds.get(test, 60))
        return subprocess.run(["/bin/sh", "-c", f'ulimit -t {limit}; exec env "$@"', "sh",
                               f"LD_PRELOAD={preload}", str(test)],
                              env=env, cwd=self.build, capture_output=True).returncode == 0

    def compile(self, mutant: Mutant, library: Path) -> bool:
        """The mutant's objects come first, and so take the place of the archive's."""
        method = library.parent / "method"
        shutil.copytree(self.source / "src/method", method)
        (method / mutant.file).write_text(mutant.text, "utf-8")
        touched = [path for path in method.glob("*.c") if path.name == mutant.file
                   or mutant.file.endswith(".h")
                   and re.search(r'"(line|wall)\.h"', path.read_text("utf-8"))]
        return subprocess.run(
            [*CC, "-fsanitize=address", "-shared", f"-I{self.source}/src", *map(str, touched),
             "-Wl,-z,muldefs,--whole-archive", f"{self.build}/.libs/libsymfd.a",
             "-Wl,--no-whole-archive", "-o", str(library)], capture_output=True).returncode == 0

    def fate(self, mutant: Mutant) -> str:
        """Tests go in the order of their time for each kill so far in this file."""
        with tempfile.TemporaryDirectory(dir=self.build) as folder:
            library = Path(folder) / "mutant.so"
            if not self.compile(mutant, library):
                return "did not compile"
            for test in sorted(self.shared,
                               key=lambda t: self.seconds[t] / (0.1 + self.kills[mutant.file, t])):
                if not self.passes(test, str(library)):
                    self.kills[mutant.file, test] += 1
                    return "killed"
        return "survived"

    def fate_when_rebuilt(self, mutant: Mutant) -> str:
        """This changes the scratch source, so it takes one mutant at a time."""
        path = self.source / "src/method" / mutant.file
        original = path.read_text("utf-8")
        path.write_text(mutant.text, "utf-8")
        self.run("make", f"-j{JOBS}", *(str(test.relative_to(self.build)) for test in self.static))
        path.write_text(original, "utf-8")
        return "survived" if all(self.passes(test, "") for test in self.static) else "killed"


def main() -> int:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    source = Path(sys.argv[1]).resolve()
    method = source / "src/method"
    files = sys.argv[2:] or sorted({p.name for p in method.glob("*.[ch]")} - DECLARATIONS_ONLY)
    everyone = [mutant for file in files for mutant in mutants(method / file)]
    listed = (source / "verify/tools/equivalent-mutants.txt").read_text("utf-8").splitlines()
    equivalent = {line for line in listed if line.partition(":")[0] in files}

    print(f"mutants: trying {len(everyone)}, which takes several minutes", flush=True)
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(JOBS) as pool:
        bench = Bench(source, Path(scratch))
        fates = list(pool.map(bench.fate, everyone))
        fates = [bench.fate_when_rebuilt(mutant) if fate == "survived" else fate
                 for mutant, fate in zip(everyone, fates)]

    survivors = {mutant.key for mutant, fate in zip(everyone, fates) if fate == "survived"}
    for heading, keys in (("equivalent:", survivors & equivalent),
                          ("SURVIVES:", survivors - equivalent),
                          ("LISTED, BUT DOES NOT SURVIVE:", equivalent - survivors)):
        for key in sorted(keys):
            print(heading, key)
    print("mutants:", ", ".join(f"{count} {fate}" for fate, count in Counter(fates).most_common()))
    return 0 if survivors == equivalent else 1


if __name__ == "__main__":
    sys.exit(main())
