"""The bootstrap script among mock programs, and the compiler flags that are refused."""
import os
import shlex
import shutil
import subprocess
from pathlib import Path

from harness import SOURCE, done, ok

REAL = "dirname", "env", "grep", "mkdir", "tr"
MOCKS = {"cc": "", "make": "", "automake": "", "libtoolize": "", "apt-get": "", "id": "echo 0",
         "autoreconf": 'echo "LIBTOOLIZE=${LIBTOOLIZE-}" >>"$LOG"'}
machines = []


def bootstrap(changes, *targets, **variables):
    """Runs a copy with only mocks to call. `changes` gives their bodies, or None for absent ones.
    Returns the status and the calls."""
    root = Path(f"machine{len(machines)}").resolve()
    machines.append(root)
    (root / "bin").mkdir(parents=True)
    (root / "bootstrap").write_text((SOURCE / "bootstrap").read_text().replace("/usr/bin/", ""))
    for name in REAL:
        (root / "bin" / name).symlink_to(shutil.which(name))
    for name, body in {**MOCKS, **changes, "../configure": ""}.items():
        if body is not None:
            (root / "bin" / name).write_text(f'#!/bin/sh\necho "{name} $*" >>"$LOG"\n{body}\n')
            (root / "bin" / name).chmod(0o755)
    run = subprocess.run(["/bin/sh", root / "bootstrap", *targets], capture_output=True,
                         env={"PATH": str(root / "bin"), "LOG": str(root / "log"), **variables})
    return run.returncode, (root / "log").read_text()


status, calls = bootstrap({}, CC="cc -m64")
ok(status == 0 and "cc -m64 -E" in calls and "apt-get" not in calls and "\nmake " in calls,
   "CC may hold flags", calls)
status, calls = bootstrap({}, CC="absent -m64")
ok("--no-install-recommends gcc" in calls, "a compiler that is really missing is installed", calls)
status, calls = bootstrap({"libtoolize": None, "glibtoolize": ""})
ok(status == 0 and "LIBTOOLIZE=glibtoolize" in calls and "apt-get" not in calls,
   "glibtoolize serves for libtoolize", calls)
status, calls = bootstrap({"libtoolize": None, "apt-get": '[ "$1" != update ]'})
ok(status == 0 and "--no-install-recommends libtool\n" in calls and "\nmake " in calls,
   "a failed apt-get update does not stop the install", calls)
status, calls = bootstrap({"libtoolize": None, "apt-get": "exit 100"})
ok(status != 0 and "\nmake " not in calls, "a failed install stops the build", calls)

for body, lacks in ("", False), ("exit 1", True):
    status, calls = bootstrap({"python3": body}, "check")
    ok(status == 0 and ("python3-numpy" in calls) == lacks,
       f"the tests' NumPy is {'installed if it is missing' if lacks else 'found'}", calls)

# Flags may be given to make, where configure does not see them.
for flag in "-O2", "-ffast-math", "-ffinite-math-only":
    run = subprocess.run([*shlex.split(os.environ["CC"]), flag, "-E", f"-I{SOURCE}/src",
                          SOURCE / "src/problem/message.c"], capture_output=True, text=True)
    refused = run.returncode != 0 and "tests for NaN" in run.stderr
    ok(run.returncode == 0 if flag == "-O2" else refused,
       f"the source {'takes' if flag == '-O2' else 'refuses'} {flag}", run.stderr)
done()
