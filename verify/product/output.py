"""Output arrives whole or not at all, and a user's text stays text."""
import ast
import os
import resource
import shutil
import signal
import struct
import subprocess
import time
from pathlib import Path

from harness import SYMFD, done, fails, ok, rows, symfd, values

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
fails(1, "/dev/full|No space", symfd(GOOD + "--output u --trace /dev/full"))
untouched("and one whose trace does")
fails(1, "needs gnuplot", symfd(GOOD + "--output u --plot p.png", env={"PATH": "/nonexistent"}))
untouched("and one that cannot plot")
for number in signal.SIGINT, signal.SIGTERM:
    with subprocess.Popen([SYMFD, *(RUN + "--steps 1e14 --output u").split()],
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as child:
        while len(os.listdir()) == 1 and child.poll() is None:
            time.sleep(0.01)
        child.send_signal(number)
    untouched(f"and one that gets {number.name}")

with open("/dev/full", "wb") as full:
    for words in GOOD, "schemes", "gain", "--help":
        fails(1, "standard output|No space", symfd(words, stdout=full))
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
symfd(GOOD + "--output u.CSV")
head, body = Path("u.CSV").read_text().split("\n", 1)
ok(head == "x,u" and rows(body.replace(",", " ")) == rows(EXPECTED), ".csv output")
ok(symfd(GOOD, env={"LC_ALL": "de_DE.UTF-8"}).stdout == EXPECTED, "the locale changes nothing")

NAME = "a'b\"c`touch owned`$(touch owned)\n1 2"
shutil.copy("u", NAME)
run = symfd("solve --time 0 --initial", NAME, "--plot", NAME + ".svg")
ok(rows(run.stdout) == rows(Path("u").read_text()) and b"<svg" in Path(NAME + ".svg").read_bytes()
   and not os.path.exists("owned"), "a name with quotes, backticks and a newline", run.said)
for points, name, magic in [("5000", "p.png", b"\x89PNG"), ("5,4", "p.pdf", b"%PDF"),
                            ("3,3,3", "q.png", b"\x89PNG")]:
    run = symfd(GOOD + f"--quiet --profile constant --points {points} --plot {name}")
    ok(run.returncode == 0 and not run.said and Path(name).read_bytes().startswith(magic),
       f"--plot {name} of a constant on {points} points", run.said)
done()
