"""Output arrives whole or not at all, and a user's text stays text."""
import ast
import errno
import os
import resource
import shlex
import shutil
import signal
import struct
import subprocess
import time
from pathlib import Path

from harness import SOURCE, SYMFD, done, fails, ok, rows, skip, symfd, values

RUN = "solve --profile sine --domain 0:1 --points 16 --diffusivity 1 --time 0.01 "
GOOD = RUN + "--steps 10 "
EXPECTED = symfd(GOOD).stdout


def untouched(claim):
    ok(Path("u").read_bytes() == EXPECTED and os.listdir() == ["u"], claim, os.listdir())


def small_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))  # LLVM's OpenMP needs a little


Path("u").write_bytes(EXPECTED)
AGAIN = "solve --initial u --output u --trace t --diffusivity 1 --scheme euler "
fails(1, "unstable", symfd(AGAIN + "--time 1 --steps 1"))
untouched("a refused run leaves its output, which is its input")
fails(1, "blew up", symfd(AGAIN + "--time 999 --dt 1 --allow-unstable --every 1"))
untouched("so does a run that blows up")
fails(1, "cannot write u", symfd(GOOD + "--points 1000 --output u", preexec_fn=small_disk))
untouched("and one that runs out of room")
fails(1, "needs gnuplot", symfd(GOOD + "--output u --plot p.png", env={"PATH": "/nonexistent"}))
untouched("and one that cannot plot")
for number in signal.SIGINT, signal.SIGTERM:
    with subprocess.Popen([SYMFD, *(RUN + "--steps 1e14 --output u").split()],
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as child:
        while len(os.listdir()) == 1 and child.poll() is None:
            time.sleep(0.01)
        child.send_signal(number)
    untouched(f"and one that gets {number.name}")

if Path("/dev/full").is_char_device():
    fails(1, "/dev/full|No space", symfd(GOOD + "--output u --trace /dev/full"))
    untouched("and one whose trace runs out of room")
    with open("/dev/full", "wb") as full:
        for words in GOOD, "schemes", "gain", "--help":
            fails(1, "standard output|No space", symfd(words, stdout=full))
else:
    skip("a full device is reported", "there is no /dev/full")
for words in "--output no/u", "--trace .", "--plot no/p.png", "--output u/":
    fails(1, "cannot write", symfd(RUN + "--steps 1e14 " + words), f"before the run, {words}")

os.chmod("u", 0o640)
os.symlink("u", "link")
symfd(RUN + "--steps 20 --output link")
ok(os.path.islink("link") and os.stat("u").st_mode & 0o777 == 0o640
   and b"steps 20" in Path("u").read_bytes(), "a link is followed, and the file keeps its mode")
os.mkfifo("fifo")
with subprocess.Popen([SYMFD, *(GOOD + "--quiet --output fifo").split()]):
    ok(Path("fifo").read_bytes() == EXPECTED and Path("fifo").is_fifo(), "a named pipe")
Path("log").write_bytes(b"before\n")
with open("log", "ab") as log:
    symfd(GOOD + "--output /dev/stdout", stdout=log)
ok(Path("log").read_bytes() == b"before\n" + EXPECTED, "/dev/stdout, which may be a file")
ok(symfd(GOOD + "--output /dev/null --trace /dev/null").returncode == 0, "/dev/null")

symfd(GOOD + "--points 3,4 --output u.npy")
data = Path("u.npy").read_bytes()
length = struct.unpack("<H", data[8:10])[0]
header = ast.literal_eval(data[10:10 + length].decode())
ok(data[:8] == b"\x93NUMPY\1\0" and (10 + length) % 64 == 0 and data[9 + length] == 10
   and header["shape"] == (3, 4) and header["fortran_order"] is False
   and list(struct.unpack(header["descr"][0] + "12d", data[10 + length:]))
   == values(symfd(GOOD + "--points 3,4")), ".npy output follows NumPy's format")
for name in "u.CSV", ".csv":
    symfd(GOOD + "--output " + name)
    head, body = Path(name).read_text().split("\n", 1)
    ok(head == "x,u" and rows(body.replace(",", " ")) == rows(EXPECTED), f"{name} is CSV")
ok(symfd(GOOD, env={"LC_ALL": "de_DE.UTF-8"}).stdout == EXPECTED, "the locale changes nothing")

NAME = "a'b\"c`touch owned`$(touch owned)\n1 2"
shutil.copy("u", NAME)
run = symfd("solve --time 0 --initial", NAME, "--plot", NAME + ".svg")
ok(rows(run.stdout) == rows(Path("u").read_text()) and b"<svg" in Path(NAME + ".svg").read_bytes()
   and not os.path.exists("owned"), "a name with quotes, backticks and a newline", run.said)

symfd(GOOD + "--output u --trace t")
TRACE = Path("t").read_bytes()
for closed in [0], [1], [2], [0, 1, 2]:
    os.remove("u")
    os.remove("t")
    run = symfd(GOOD + "--output u --trace t", preexec_fn=lambda: list(map(os.close, closed)))
    ok(run.returncode == 0 and Path("u").read_bytes() == EXPECTED
       and Path("t").read_bytes() == TRACE, f"descriptors {closed} closed: the files are right")
fails(1, "standard output", symfd(GOOD + "--trace new", preexec_fn=lambda: os.close(1)),
      "a result for a closed standard output")
ok(not os.path.exists("new"), "and it is in no other file")


def state(folder):
    return {p.name: (p.read_bytes(), p.stat().st_ino) for p in Path(folder).iterdir()}


# A mock gnuplot puts a folder in the way of an output, when it draws: that is after the run.
os.mkdir("mock")
Path("mock/gnuplot").write_text('#!/bin/sh\nif grep -q "^plot"; then mkdir "$BLOCKED"; fi\n')
os.chmod("mock/gnuplot", 0o755)
for blocked in "late/u", "late/t", "late/p.svg":
    for old in True, False:
        os.mkdir("late")
        for name in {"late/u", "late/t", "late/p.svg"} - {blocked} if old else ():
            Path(name).write_bytes(b"old")
        before = state("late")
        run = symfd(GOOD + "--output late/u --trace late/t --plot late/p.svg",
                    env={**os.environ, "PATH": "mock:" + os.environ["PATH"], "BLOCKED": blocked})
        stayed = os.path.isdir(blocked)
        shutil.rmtree(blocked, ignore_errors=True)
        ok(run.returncode == 1 and f"cannot write {blocked}" in run.said and stayed
           and state("late") == before, f"if {blocked} cannot be replaced at the last moment, "
           + ("the other files stay" if old else "no other file appears"), run.said)
        shutil.rmtree("late")

ME, COLLEAGUE, TEAM = 54321, 54322, 54323


def with_faults(words, **faults):
    Path("faulty/u").write_bytes(b"old")
    run = symfd(words + " --output faulty/u", env={
        **os.environ, "LD_PRELOAD": os.path.abspath("faults.so"),
        "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0",
        **{"FAULT_" + name.upper(): str(value) for name, value in faults.items()}})
    run.left = [path.read_bytes() for path in Path("faulty").iterdir()]
    return run


subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-shared", "-fPIC", "-o", "faults.so",
                SOURCE / "verify/command/faults.c", "-ldl"], check=False)
os.mkdir("faulty")
PRELOADS = "faults: loaded" in with_faults(GOOD).said
for claim, mode, faults, replaced in [
        ("a disk that fails at the end leaves the old file", 0o755, {"fsync": errno.EIO}, False),
        ("a file system that cannot sync will do", 0o755, {"fsync": errno.EINVAL}, True),
        ("a stranger may not replace a file in a sticky folder", 0o1777, {"user": ME}, False),
        ("root may", 0o1777, {"user": 0}, True),
        ("and so may the stranger, if it is not sticky", 0o777, {"user": ME}, True)]:
    if not PRELOADS:
        skip(claim, "LD_PRELOAD does not work here")
        continue
    os.chmod("faulty", mode)
    run = with_faults(GOOD, **faults)
    ok((run.returncode, run.left, "cannot write faulty/u" in run.said)
       == ((0, [EXPECTED], False) if replaced else (1, [b"old"], True)), claim, run.said)

# To drop a ring's repeated end takes a new array, here of 1237 doubles.
Path("ring").write_text("".join(f"{j} {j % 1237}\n" for j in range(1238)))
run = with_faults("solve --time 0 --initial ring --domain 0:1237", bytes=8 * 1237)
SHORT = "with no memory to drop a ring's repeated end, the old file stays"
if "faults: refused" in run.said or run.returncode:
    ok(run.returncode == 1 and "out of memory" in run.said and "dropped" not in run.said
       and run.left == [b"old"], SHORT, run.said)
else:
    skip(SHORT, "LD_PRELOAD cannot replace malloc here, as under a sanitizer")


def as_me():
    os.setgroups([TEAM])
    os.setgid(ME)
    os.setuid(ME)


def share(folder, mode, **owners):
    os.mkdir(folder)
    os.chmod(folder, mode)
    for name, owner in owners.items():
        Path(folder, name).write_bytes(b"old")
        os.chown(Path(folder, name), owner, TEAM)
        os.chmod(Path(folder, name), 0o664)


def can_be_others():
    """That takes root, and a build that others may run."""
    try:
        return os.geteuid() == 0 and symfd("--version", preexec_fn=as_me).returncode == 0
    except (OSError, subprocess.SubprocessError):
        return False


GROUP = "a colleague's file keeps its group and mode"
STICKY = "in a sticky folder, a colleague's file stops both outputs"
OWNERS = "the owner of that folder, and root, may replace it"
if can_be_others():
    share("team", 0o777, u=COLLEAGUE)
    share("sticky", 0o1777, u=ME, t=COLLEAGUE)
    os.chmod(".", 0o711)
    run = symfd(GOOD + "--output team/u", preexec_fn=as_me)
    after = os.stat("team/u")
    ok(Path("team/u").read_bytes() == EXPECTED and after.st_gid == TEAM
       and after.st_mode & 0o777 == 0o664, GROUP, run.said)
    before = state("sticky")
    run = symfd(GOOD + "--output sticky/u --trace sticky/t", preexec_fn=as_me)
    ok(run.returncode == 1 and "cannot write sticky/t" in run.said and state("sticky") == before,
       STICKY, run.said)
    os.chown("sticky", ME, TEAM)
    for user in as_me, None:
        os.chown("sticky/t", COLLEAGUE, TEAM)
        run = symfd(GOOD + "--output sticky/t", preexec_fn=user)
        ok(run.returncode == 0 and Path("sticky/t").read_bytes() == EXPECTED, OWNERS, run.said)
else:
    for claim in GROUP, STICKY, OWNERS:
        skip(claim, "cannot run the command as another user")
done()
