"""symfd compare: its errors and orders are those of the paper's gains."""
import math
import re
from pathlib import Path

from harness import close, done, fails, mock_gnuplot, ok, rows, symfd

SINE = "compare --profile sine --domain 0:1 --points 16 --boundary seamless --time 0.5 "
Q = math.sin(math.pi / 16)**2


def table(run):
    return [line.split() for line in run.stdout.decode().splitlines() if line[0] != "#"]


def d2s(r):
    return (1 - 2 * r * (1 - r / 2) * Q) / (1 + 2 * r * (1 + r / 2) * Q)  # (2.34)


def error(gain, steps):
    r = 0.05 * 0.5 * 16**2
    return abs(gain(r / steps)**steps - math.exp(-4 * r * Q))


run = symfd(SINE + "--diffusivity 0.05 --scheme d2s --scheme T4 --steps 10,20,60 --plot e.svg")
found = table(run)
for name, gain, sweeps in [("d2s", d2s, 2), ("t4", lambda r: (4 * d2s(r / 2)**2 - d2s(r)) / 3, 6)]:
    mine = [[float(word) for word in row[1:]] for row in found if row[0] == name]
    errors = [error(gain, steps) for steps in (10, 20, 60)]
    ok([row[0] for row in mine] == [10, 20, 60]
       and [row[3] / sweeps for row in mine] == [10, 20, 60]
       and close([row[1] / e for row, e in zip(mine, errors)], [1] * 3, 5e-4)  # four digits
       and math.isnan(mine[0][2]) and all(row[4] > 0 for row in mine)
       and close([row[2] for row in mine[1:]], [math.log(errors[0] / errors[1], 2),
                                                math.log(errors[1] / errors[2], 3)], 0.005),
       f"compare gives the steps, error, order, sweeps and seconds of {name}", run.stdout.decode())
ok(all(f">{name}<".encode() in Path("e.svg").read_bytes() for name in ("d2s", "t4")),
   "its plot names each scheme")

run = symfd(SINE + "--diffusivity 0.05 --scheme euler,a2c --steps 2 --steps 100")
ok([row[:2] for row in table(run)] == [["euler", "100"]]
   and b"# euler 2: euler is unstable" in run.stdout and b"# a2c 100: " in run.stdout,
   "steps that are refused get a comment line", run.stdout)
for words, first in [("--diffusivity 0.05", "d2s"), ("--velocity 1", "a2c"),
                     ("--diffusivity 0.05 --velocity 1", "ad2c")]:
    found = table(symfd(SINE + words))
    ok(found[0][0] == first and len({row[0] for row in found}) == 5
       and min(float(row[2]) for row in found) < 1e-9,
       f"with {words} it picks its own schemes and steps")
run = symfd(SINE + "--diffusivity 0.05 --scheme d1a,d2s --output t --plot e.svg",
            env={"PATH": mock_gnuplot()})
found, script = [line.split() for line in open("t") if line[0] != "#"], Path("e.svg").read_text()
ok([int(row[1]) for row in found if row[0] == "d1a"] == [4**k for k in range(1, 9)],
   "a scheme that stays far from round-off gets 4 to 65,536 steps", found)
drawn = rows("".join(re.findall(r"<< END\n(.*?)END", script, re.S)))
ok(close([x / float(row[k]) for point, row in zip(drawn, found) for x, k in zip(point, (1, 2, 4))],
         [1] * 3 * len(found), 5.1e-4)  # four digits against six
   and re.findall(r"name(\d) = '(.*)'", script) == [("0", "d1a"), ("1", "d2s")]
   and re.findall(r"xlabel '(\w+)'|\$scheme(\d) using (\S+) .*?name(\d)", script) == [
       entry for label, columns in (("steps", "1:2"), ("sweeps", "3:2"))
       for entry in ((label, "", "", ""), ("", "0", columns, "0"), ("", "1", columns, "1"))],
   "the plot has the table's errors, against its steps and against its sweeps", script)
symfd(SINE + "--diffusivity 0.05 --scheme d2s --steps 100,200,400 --plot short.svg")
labels = [re.sub(r"<.*?>|\s", "", text) for text in
          re.findall(r"<text>(.*?)</text>", Path("short.svg").read_text(), re.S)]
ok(labels.count("102") == labels.count("103") == 2,
   "axes that span one decade have one label for 10^2, and one for 10^3", labels)
fails(1, "every run was refused",
      symfd(SINE + "--diffusivity 1 --scheme euler --steps 2 --output t"))
fails(2, "'d3'", symfd(SINE + "--scheme d2s,d3"))
fails(2, "whole", symfd(SINE + "--steps 10,0"))
fails(2, "no option '--tol'", symfd(SINE + "--tol 1e-3"))
done()
