"""Shows that the tests can fail: makes one slip at a time in src/, and runs them on the result.

    mutants.py SRCDIR BUILDDIR [again] [PATH...]

It tries every mutant of method/, and seeded samples of exact/ and of the rest. A PATH under src/
keeps only those that begin with it. "again" leaves out those that the last run killed, which
BUILDDIR/mutants.log records. The run fails unless the survivors are those listed in
verify/tools/survivors/.
"""
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import zlib
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from slips import Mutant, mutants

WHOLE = "method/"
SAMPLES = {"exact/": 300, "": 360}  # by the first path that fits

# The tests that get a try, by the first path that fits. To leave one out can only add survivors.
EXACT = "exact/exact exact/limits exact/long-times exact/stiff exact/engines "
STEADY = "exact/steady api/steady "
MULTIGRID = "tuned/multigrid exact/stiff"
COMMAND = {
    "input/series input/dates": "series lookup",
    "input/ problem/interpolate": "input tables series graded",
    "formula/tables formula/breaks": "lookup",
    "formula/features formula/means problem/sampling": "means lookup grid",
    "formula/product": "products",
    "formula/rule": "rules",
    "formula/": "formulas",
    "problem/grading": "graded output end-to-end",
    "problem/": "input tables command output graded end-to-end",
    "output/output output/formats": "output command times lookup end-to-end",
    "output/measures": "output steady end-to-end",
    "output/gnuplot": "output plots compare",
    "output/": "plots compare end-to-end",
    "analyse/": "analyse rules",
    "compare": "compare",
    "settle": "command problems rules compare grid steady",
    "refine solve/coarse": "grid",
    "solve/readings": "steady",
    "solve/check solve/warnings": "advice problems measured",
    "": "command output grid steady compare advice end-to-end",
}
TESTS = {
    "method/": "method/stages method/rules method/workspace method/exponent paper/catalogue "
               "paper/recurrences paper/errata paper/notes paper/series problem/terms-space "
               "problem/graded api/custom api/errors api/header api/queries",
    "exact/steady exact/balance problem/inflow": STEADY + "command/steady.py",
    "exact/boxes exact/islands": MULTIGRID,
    "tuned/halving tuned/lattice tuned/rows tuned/cycle": MULTIGRID,
    "exact/fit exact/windows": "exact/fit api/through api/products api/clock command/exact.py",
    "exact/magnification": EXACT + "exact/magnification exact/fit exact/random",
    "exact/": EXACT + "exact/fit exact/random api/through api/products api/steady",
    "problem/": "step/terms problem/terms-space problem/graded port/vectors api/errors "
                "api/setters api/runs api/queries command/graded.py " + EXACT,
    "tuned/": "tuned/kernels tuned/wavefront api/guest api/traps port/vectors api/runs step/guards",
    "step/": "api/errors api/custom api/runs api/queries api/tolerance step/guards step/terms "
             "port/vectors",
    "api/": "api/errors api/custom api/header api/setters api/runs api/queries api/through "
            "api/products api/steady api/tolerance api/memory api/meddling step/guards",
}
for paths, tests in COMMAND.items():
    TESTS[" ".join(f"command/{path}" for path in paths.split(" "))] = " ".join(
        f"command/{test}.py" for test in tests.split())
CC = [*shlex.split(os.environ.get("CC", "cc")), "-std=c11", "-ffp-contract=off", "-fopenmp",
      "-fPIC", "-w", "-D_XOPEN_SOURCE=700", "-DSYMFD_PORTABLE", "-DSYMFD_AVX2", "-DSYMFD_AVX512"]
KERNELS: dict[str, list[str]] = {
    "portable": [], "avx2": ["-mavx2", "-mfma"], "avx512": ["-mavx512f", "-mfma"]}
COUNTED = [f"-D{name}=counted_{name}" for name in ("malloc", "calloc", "free")]
UNOPTIMISED = ("command/", "exact/", "method/")  # their tests take less time than the optimiser
INLINE = ("method/line.h", "method/wall.h")  # they size nothing, so other folders need no new copy
# These cannot run under the sanitizer, or would be too slow.
UNSANITIZED = ("api/memory", "api/guest", "api/traps", "api/clock", "exact/random")
READER = "verify/command/print-series"  # it has its own copy of the following
READER_SOURCES = ("command/input/", "command/output/output.c", "command/report.c")
LAX = "-Wl,--unresolved-symbols=ignore-all"  # the sanitizer comes only when a test runs
NOBODY = 65534 if os.geteuid() == 0 else None  # a mutant of the command could replace /dev/null


def succeeds(*command: str | Path) -> bool:
    return subprocess.run(command, capture_output=True).returncode == 0


def processor_time() -> float:
    """Of the children, which a busy machine does not lengthen."""
    return os.times().children_user + os.times().children_system


class Bench:
    """A copy of the source and of its build, whose objects serve every mutant."""

    def __init__(self, source: Path, build: Path, scratch: Path) -> None:
        self.source, self.build, self.scratch = scratch / "source", scratch / "build", scratch
        skipped = (".git", "sanitized", "fuzz", "manual", "figures")
        shutil.copytree(source, self.source, ignore=shutil.ignore_patterns("build", *skipped))
        shutil.copytree(build, self.build, ignore=shutil.ignore_patterns(*skipped), symlinks=True)
        succeeds("strip", "-g", *self.build.glob("src/**/*.o"))
        succeeds("chmod", "-R", "a+rX", scratch)
        self.files = [str(path.relative_to(self.source / "src"))
                      for path in sorted(self.source.glob("src/*/**/*.c"))
                      if path.name != "no-muparser.c"]
        self.asan = subprocess.run([*CC, "-print-file-name=libasan.so"], capture_output=True,
                                   text=True).stdout.strip()
        self.kills: Counter[tuple[str, str]] = Counter()
        self.seconds: dict[str, float] = {}
        self.plain = scratch / "plain"
        self.plain.mkdir()
        if not self.link(self.plain, {}, "library", "command", "input"):
            sys.exit("mutants: the build does not link with no mutant")

    def object_of(self, file: str, prefix: str) -> Path:
        path = self.build / "src" / file
        found = sorted(path.parent.glob(f"{prefix}{path.stem}.o"))
        return found[0] if found else next(path.parent.glob(f"lib*_la-{path.stem}.o"))

    def link(self, folder: Path, objects: dict[str, Path], *parts: str) -> bool:
        """Makes a folder look like the build, with these objects in place of its own."""
        library = [file for file in self.files if not file.startswith("command/")]
        inputs: dict[str, list[str | Path]] = {
            "libsymfd.so.1": ["-shared", "-Wl,-soname,libsymfd.so.1", *(
                objects.get(f) or self.object_of(f, ".libs/lib*_la-") for f in library)],
            "symfd": [*(objects.get(f) or self.object_of(f, "") for f in self.files
                        if f not in library), self.plain / "libsymfd.so.1", "-lmuparser",
                      "-Wl,-rpath,$ORIGIN", LAX],
            READER: [self.build / f"{READER}.o", LAX, *(
                objects.get(f) or self.object_of(f, "") for f in self.files
                if f.startswith(READER_SOURCES))]}
        (folder / "verify/command").mkdir(parents=True)
        for part, file in ("library", "libsymfd.so.1"), ("command", "symfd"), ("input", READER):
            if part not in parts:
                os.link(self.plain / file, folder / file)
            elif not succeeds(*CC, *inputs[file], "-lm", "-o", folder / file):
                return False
        for file in "verify/command/expm", "verify/command/symfd-bare", "doc", "symfd.1":
            (folder / file).symlink_to(self.build / file)
        return True

    def compile(self, mutant: Mutant, folder: Path, flags: list[str]) -> dict[str, Path] | None:
        """The mutant comes first on the include path. A header takes all that include it."""
        shutil.copytree(self.source / "src" / Path(mutant.file).parent, folder / "src"
                        / Path(mutant.file).parent, dirs_exist_ok=True)
        (folder / "src" / mutant.file).write_text(mutant.text, "utf-8")
        touched = [mutant.file] if mutant.file.endswith(".c") else [
            file for file in self.files if f"/{mutant.file}" in "".join(
                path.read_text() for path in (self.build / "src" / file).parent.glob(
                    f".deps/*{Path(file).stem}.P*o"))]
        if mutant.file in INLINE:
            touched = [file for file in touched if file.startswith("method/")]
        objects = {file: folder / f"{file.replace('/', '-')}{len(flags)}.o" for file in touched}
        for file, made in objects.items():
            own = folder / "src" / file
            level = "-O0" if mutant.file.startswith(UNOPTIMISED) else "-O1"
            options = [*CC, level, *flags, *KERNELS.get(Path(file).stem, [])]
            if not succeeds(*options, f"-I{folder}/src", f"-I{self.source}/src", "-c",
                            own if own.exists() else self.source / "src" / file, "-o", made):
                return None
        return objects

    def program(self, test: str, mutant: Mutant | None, folder: Path) -> list[str | Path]:
        """A test that has its own copy of the library's code is linked again, without it."""
        if test.endswith(".py"):
            return ["python3", "-B", self.source / "verify" / test]
        place, stem = self.build / "verify" / Path(test).parent, Path(test).name
        if (place / ".libs" / f"{stem}.test").exists():
            return [place / ".libs" / f"{stem}.test"]
        counted = stem == "memory"  # its copy is compiled differently, and so must stay
        if mutant and not counted:
            return [self.plain / stem]
        objects = (self.compile(mutant, folder, COUNTED) if mutant else None) or {}
        own = (sorted(self.build.glob("**/*memory_test-*.o") if counted
                      else place.glob(f"*{stem}_test-*.o")) or [place / f"{stem}.o"])
        archives = sorted(self.build.glob("verify/lib*.a"))
        succeeds(*CC, *objects.values(), *own, *archives,
                 folder / "libsymfd.so.1", "-Wl,-z,muldefs", "-lgsl", "-lgslcblas", "-lm",
                 "-o", folder / stem)
        return [folder / stem]

    def passes(self, test: str, mutant: Mutant | None, folder: Path, preload: str = "") -> bool:
        """The first limit is on processor time, so that a busy machine kills no mutant."""
        env = {"SYMFD_FAIL_FAST": "1", "OMP_NUM_THREADS": "1", "PATH": os.defpath,
               "LD_LIBRARY_PATH": str(folder), "srcdir": str(self.source), "builddir": str(folder),
               "XDG_CACHE_HOME": str(self.scratch), "LD_PRELOAD": preload,
               "ASAN_OPTIONS": "detect_leaks=0:symbolize=0:allocator_may_return_null=1"}
        limit = round((1 + 3 * self.seconds.get(test, 60)) * (4 if preload else 1))
        limits = f"ulimit -t {limit}; ulimit -f 400000; {'' if preload else 'ulimit -v 4000000;'}"
        with subprocess.Popen(["/bin/sh", "-c", f'{limits} exec "$@"', "sh",
                               *self.program(test, mutant, folder)], env=env, cwd=folder,
                              user=NOBODY, group=NOBODY, start_new_session=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
            try:
                return child.wait(10 + 8 * limit) == 0
            except subprocess.TimeoutExpired:
                os.killpg(child.pid, signal.SIGKILL)
                return False

    def time_tests(self, tests: set[str]) -> None:
        for test in sorted(tests):
            start = processor_time()
            if not self.passes(test, None, self.plain):
                sys.exit(f"mutants: {test} fails with no mutant")
            self.seconds[test] = processor_time() - start + 0.005  # half a tick of that clock

    def trial(self, mutant: Mutant, tests: list[str], sanitized: bool) -> str:
        """Tests go in the order of their time for each kill so far in this file."""
        with tempfile.TemporaryDirectory(dir=self.scratch) as made:
            folder = Path(made)
            folder.chmod(0o755)
            objects = self.compile(mutant, folder, ["-fsanitize=address"] * sanitized)
            parts = mutant.file.split("/") if mutant.file.startswith("command/") else ["library"]
            if objects is None or not self.link(folder, objects, *parts):
                return "did not compile"
            for test in sorted(tests,
                               key=lambda t: self.seconds[t] / (0.1 + self.kills[mutant.file, t])):
                if not self.passes(test, mutant, folder, self.asan * sanitized):
                    self.kills[mutant.file, test] += 1
                    return "killed"
        return "survived"

    def fate(self, mutant: Mutant) -> str:
        """One that may stray gets a second try, in the C tests under the sanitizer."""
        tests = tests_for(mutant)
        fate = self.trial(mutant, tests, False)
        in_c = [test for test in tests if "." not in test and test not in UNSANITIZED]
        return self.trial(mutant, in_c, True) if fate == "survived" and mutant.strays else fate


def tests_for(mutant: Mutant) -> list[str]:
    return next(tests for paths, tests in TESTS.items()
                if mutant.file.startswith(tuple(paths.split()))).split()


def group_of(mutant: Mutant) -> str:
    return next(path for path in (WHOLE, *SAMPLES) if mutant.file.startswith(path))


def choose(source: Path) -> list[Mutant]:
    """The sample is by a hash of each mutant's line, so an edit elsewhere hardly changes it."""
    files = (str(path.relative_to(source / "src"))
             for path in sorted(source.glob("src/*/**/*.[ch]")))
    everyone = [mutant for file in files if "no-muparser" not in file and "avx512" not in file
                for mutant in mutants(source, file)]
    shuffled = sorted(everyone, key=lambda m: zlib.crc32(m.key.encode()))
    chosen = [m for m in everyone if group_of(m) == WHOLE]
    for group, count in SAMPLES.items():
        chosen += sorted([m for m in shuffled if group_of(m) == group][:count],
                         key=lambda m: m.file)
    return chosen


def report(source: Path, paths: tuple[str, ...], fates: list[tuple[Mutant, str]]) -> bool:
    listed = {line for path in source.glob("verify/tools/survivors/*.txt")
              for line in path.read_text("utf-8").splitlines()
              if line.startswith(paths) and line and not line.startswith("#")}
    survivors = {mutant.key for mutant, fate in fates if fate == "survived"}
    for key in sorted(survivors ^ listed):
        print("SURVIVES:" if key in survivors else "LISTED, BUT DOES NOT SURVIVE:", key)
    for group in (WHOLE, *SAMPLES):
        counts = Counter(fate for mutant, fate in fates if group_of(mutant) == group)
        if counts:
            print(f"mutants of {group or 'the rest'}:",
                  ", ".join(f"{n} {fate}" for fate, n in counts.items()))
    return survivors == listed


def name(mutant: Mutant) -> str:
    """In the log, where an edit to its file makes it a new mutant."""
    return f"{zlib.crc32(mutant.text.encode()):08x} {mutant.key}"


def main() -> int:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    source, build = (Path(word).resolve() for word in sys.argv[1:3])
    paths = tuple(word for word in sys.argv[3:] if word != "again") or ("",)
    chosen = [mutant for mutant in choose(source) if mutant.file.startswith(paths)]
    log = build / "mutants.log"
    lines = log.read_text("utf-8").splitlines() if "again" in sys.argv[3:] and log.exists() else []
    known = {key: fate for fate, _, key in (line.partition("\t") for line in lines)}
    due = [mutant for mutant in chosen if known.get(name(mutant), "survived") == "survived"]
    print(f"mutants: trying {len(due)}; {log} shows the progress", flush=True)
    with (tempfile.TemporaryDirectory() as scratch, log.open("a", 1, "utf-8") as record,
          ThreadPoolExecutor(int(os.environ.get("JOBS", os.cpu_count() or 1))) as pool):
        bench = Bench(source, build, Path(scratch))
        bench.time_tests({test for mutant in due for test in tests_for(mutant)})
        for mutant, fate in zip(due, pool.map(bench.fate, due)):
            known[name(mutant)] = fate
            print(fate, name(mutant), sep="\t", file=record)
    return not report(source, paths, [(mutant, known[name(mutant)]) for mutant in chosen])


if __name__ == "__main__":
    sys.exit(main())
