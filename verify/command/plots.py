"""What `symfd solve --plot` shows: the text and geometry of its SVG, and the data in its script."""
import itertools
import os
import re
import signal
from collections import namedtuple
from pathlib import Path
from xml.etree import ElementTree

from harness import close, done, mock_gnuplot, ok, rows, symfd

RUN = "solve --quiet --no-grid-check --output /dev/null --boundary closed --diffusivity 1 "
SQUARE = "--domain 0:1,0:1 --points 11 "
SVG = "{http://www.w3.org/2000/svg}"
DIGIT, HEIGHT = 10, 16  # of the SVG's font
BORDER = re.compile(r"M([\d.]+),([\d.]+) L\1,([\d.]+) L([\d.]+),\3 L\4,\2 L\1,\2 Z")
BAR_WIDTH = 20
COPIER = {"PATH": mock_gnuplot()}
Box = namedtuple("Box", "left top right bottom")


def text_box(group, text):
    x, y = map(float, re.search(r"translate\((.*?),(.*?)\)", group.get("transform")).groups())
    length = DIGIT * len(text)
    if "rotate" in group.get("transform"):
        return Box(x - HEIGHT * 0.7, y - length / 2, x, y + length / 2)
    x -= length * {"start": 0, "middle": 0.5, "end": 1}[group.get("text-anchor")]
    return Box(x, y - HEIGHT * 0.7, x + length, y)


def overlap(a, b):
    return a.left < b.right and b.left < a.right and a.top < b.bottom and b.top < a.bottom


class Picture:
    def __init__(self, words, **options):
        Path("p.svg").unlink(missing_ok=True)
        self.run = symfd(RUN + words + " --plot p.svg", **options)
        root = ElementTree.parse("p.svg").getroot()
        self.page = Box(*map(float, root.get("viewBox").split()))
        texts = [(group, "".join(group.itertext()).strip()) for group in root.iter(SVG + "g")
                 if group.find(SVG + "text") is not None]
        self.labels = sorted({(text, text_box(group, text)) for group, text in texts if text},
                             key=lambda label: (label[1].top, label[1].left))
        self.words = [text for text, _ in self.labels]
        borders = (BORDER.search(" ".join(path.get("d").split()))
                   for path in root.iter(SVG + "path"))
        boxes = {Box(*map(float, found.group(1, 2, 4, 3))) for found in borders if found}
        self.panels = sorted(box for box in boxes if box.right - box.left > BAR_WIDTH + 1)

    def saying(self, pattern):
        return [text for text in self.words if re.fullmatch(pattern, text)]

    def bar(self):
        """The numbers to the right of every panel, from the top down."""
        return [text for text, box in self.labels if box.left > max(p.right for p in self.panels)
                and re.fullmatch(r"[-\d.e]+", text)]

    def is_tidy(self):
        """gnuplot was content, and all is on the page and clear of all else."""
        boxes = self.panels + [box for _, box in self.labels]
        return (not self.run.said and self.panels
                and all(min(b) >= 0 and b.right <= self.page.right and b.bottom <= self.page.bottom
                        for b in boxes)
                and not any(overlap(a, b) for a, b in itertools.combinations(boxes, 2)))

    def shows(self, holds, claim):
        ok(holds and self.is_tidy(), claim, f"{self.run.said}{self.words}\n{self.panels}")

    def aspects(self):
        return [(p.right - p.left) / (p.bottom - p.top) for p in self.panels]


def blocks(words, name="frame"):
    symfd(RUN + "--plot p.svg " + words, env=COPIER)
    return list(map(rows, re.findall(name + r"\w+ << END\n(.*?)END", Path("p.svg").read_text(),
                                     re.S)))


for points, name, magic in [("5000", "p.png", b"\x89PNG"), ("5,4", "p.pdf", b"%PDF"),
                            ("3,3,3", "q.png", b"\x89PNG")]:
    run = symfd(RUN + f"--profile constant --domain 0:1 --time 1 --points {points} --plot {name}")
    ok(run.returncode == 0 and not run.said and Path(name).read_bytes().startswith(magic),
       f"--plot {name} of a constant on {points} points", run.said)
for claim, options in [
        ("GNUTERM=qt", {"env": {**os.environ, "GNUTERM": "qt"}}),
        ("SIGCHLD ignored", {"preexec_fn": lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN)})]:
    p = Picture(SQUARE + "--profile x --time 0", **options)
    p.shows(len(p.panels) == 1, f"--plot with {claim}")

for (x, y), count in itertools.product([(1, 1), (5, 1), (1, 5), (10, 1), (0.9, 14)], [2, 12]):
    p = Picture(f"--domain 0.05:{x + 0.05},0:{y} --points 5 --profile x+y --time {count - 1}e-3 "
                "--times " + ",".join(f"{k}e-3" for k in range(count - 1)))
    p.shows(close(p.aspects(), [x / y] * count, 0.01 * x / y) and not p.saying("Not to scale.*")
            and p.page.right <= 1500, f"{count} maps of {x} : {y} are to scale")
p = Picture("--domain 0:1000,0:1 --points 5 --profile x --time 0")
p.shows(close(p.aspects(), [1000 / 300], 0.01)
        and p.saying("Not to scale: y is stretched 300 times"), "a map says how it is stretched")
p = Picture("--domain 0:4,0:2,0:1 --points 5 --profile x --time 0")
p.shows(close(p.aspects(), [2, 4, 2], 0.02), "three slices are to scale")
p = Picture("--geometry cylinder --spacing x --domain 1:4,0:1 --points 5 --profile x --time 0")
p.shows(close(p.aspects(), [3], 0.02) and p.saying("radius x"), "so is a graded cylinder")

for low, high in [(0, 1), (293.15, 293.16), (0, 1e-9), (-1e12, 1e12), (0.5, 0.50000001),
                  (-7.0000003e-20, -7e-20), (1e-200, 3e-200)]:
    p = Picture(SQUARE + f"--time 0 --profile {low}+({high - low})*x")
    origin = -float(p.saying("u.*")[0][1:].replace(" ", "") or 0)
    ticks = [(origin + float(text) - low) / (high - low) for text in reversed(p.bar())]
    p.shows(len(ticks) >= 3 and max(map(len, p.bar())) <= 8 and -1e-6 < ticks[0] < 0.3
            and 0.7 < ticks[-1] < 1 + 1e-6
            and close([b - a for a, b in itertools.pairwise(ticks)],
                      [ticks[1] - ticks[0]] * (len(ticks) - 1), 1e-6),
            f"the colour bar of {low} to {high} has short and even labels that span it")
p = Picture(SQUARE + "--time 0 --profile 1e308*cos(3*x) --sample points", timeout=20)
ok("0" in p.bar(), "a range that overflows is still drawn", p.run.said)
for words in "--domain 293.15:293.152", "--domain 293.15:293.152,293.15:293.152":
    p = Picture(words + " --points 9 --time 0 --profile x")
    p.shows(len(p.saying("293.1505")) >= 2, f"the longest labels fit the page, with {words}")
for value, label in ("0", "0"), ("293.15", "293.15"), ("-1e-9/3", "-3.3e-10"):
    p = Picture(SQUARE + f"--time 0 --profile {value}")
    p.shows(p.bar() == [label], f"the colour bar of a flat field reads {label}")

DECAYING = "--domain 0:5,0:1 --points 5 --profile x/5 --diffusivity 0 --decay 1 --time "
p = Picture(DECAYING + "1")
p.shows(p.bar().count("1") == 2 and not p.saying(".*own.*"), "two times share a scale")
p = Picture(DECAYING + "4.6")
p.shows({"1", "0.01"} <= set(p.bar()) and p.saying("Each time has its own colour scale"),
        "after a hundredfold decay they do not, and say so")
p = Picture(SQUARE + "--profile 12.5 --source x --time 1")
p.shows(len(p.panels) == 1 and p.saying("u = 12.5 everywhere at t = 0") and p.saying("t = 1"),
        "a constant start is told in words")
for domain, panels in ("0:1", 1), ("0:1,0:1", 1), ("0:1,0:1,0:1", 3):
    p = Picture(f"--domain {domain} --points 5 --profile x --source 1 --boundary fixed=0 --steady")
    p.shows(len(p.panels) == panels and p.saying("steady state.*") and not p.saying(".*t = .*"),
            f"the steady state on {domain} is drawn alone")

SPOT = "exp(-30*((x-0.2)^2+(y-0.7)^2+(z-{})^2))"
for claim, words, through, place in [
        ("a hot spot", SPOT.format(0.4), "maximum", (0.2, 0.7, 0.4)),
        ("a cold spot", "5-" + SPOT.format(0.4), "minimum", (0.2, 0.7, 0.4)),
        ("a spot on a wall", SPOT.format(1), "maximum", (0.2, 0.7, 1)),
        ("a spot beside a hotter wall", "9*(x>0.95)-" + SPOT.format(0.4) + " --sample points",
         "minimum", (0.2, 0.7, 0.4)),
        ("a block between a hot and a cold wall", "z", "centre", (0.5, 0.5, 0.5)),
        ("a block with cold corners", "0-(x-0.5)^2-(y-0.5)^2-(z-0.4)^2", "maximum",
         (0.5, 0.5, 0.4)),
        ("a plateau in cold walls", "1 --boundary fixed=0", "maximum", (0.5, 0.5, 0.5))]:
    words = "--domain 0:1,0:1,0:1 --points 11 --time 1e-9 --profile " + words
    p = Picture(words)
    p.shows(p.saying(f"t = 1e-09, through the {through}")
            and p.saying("[xyz] = .*")[-3:] == [f"{a} = {x}" for a, x in zip("zyx", place[::-1])],
            f"{claim} is sliced through the {through}, at {place}")
slices = blocks("--domain 0:2,0:3,0:4 --points 3,4,5 --time 0 --sample points --profile "
                "x+3*y+12*z+999*(x==1&&y==2&&z==3)")
ok([[[round(a), round(b), u] for a, b, u in pixels] for pixels in slices]
   == [[[a, b, x + 3 * y + 12 * z + 999 * ((x, y, z) == (1, 2, 3))]
        for b in sorted(2 * [*range(m)])[1:-1] for a in sorted(2 * [*range(n)])[1:-1]
        for x, y, z in [place(a, b)]]
       for n, m, place in [(3, 4, lambda a, b: (a, b, 3)), (3, 5, lambda a, b: (a, 2, b)),
                           (4, 5, lambda a, b: (1, a, b))]],
   "each slice holds the values where it cuts", slices)
pixels = blocks("--profile x --domain 1:8,0:1 --points 4 --spacing x --sample points --time 0")[0]
ok(all(abs(u - min(1, 2, 4, 8, key=lambda p: abs(p - x))) < 1e-9 for x, _, u in pixels
       if min(abs(x - face) for face in (1.5, 3, 6)) > 1e-9)
   and close([b[0] - a[0] for a, b in zip(pixels, pixels[1:400])], [7 / 400] * 399, 1e-14),
   "a heat map has even pixels, each of which shows the cell that it lies in")

# Of a long profile, a plot keeps true points in their order, and among them every spike.
SPIKES = {7: 5, 8: -3, 1000: -2, 1001: 4, 3002: 6, 4999: -1}
thinned = blocks("--domain 0:4999 --points 5000 --time 0 --profile "
                 + "+".join(f"({u})*(abs(x-{x})<0.5)" for x, u in SPIKES.items()))[0]
ok(1500 < len(thinned) <= 4000 and all(a[0] < b[0] for a, b in zip(thinned, thinned[1:]))
   and {round(x): u for x, u in thinned if u} == SPIKES, "a long profile is thinned, not smoothed")
for count in 10, 11, 12, 30:
    shown = [round(frame[0][1]) for frame in blocks(
        f"--profile 0 --domain 0:1 --points 3 --source 1 --time {count} --times "
        + ",".join(map(str, range(count))))]
    gaps = [b - a for a, b in zip(shown, shown[1:])]
    ok(len(shown) == min(count + 1, 12) and shown[0] == 0 and shown[-1] == count
       and 0 < min(gaps) >= max(gaps) - 1, f"of {count} times, a plot has an even spread", shown)

for axes, count in (1, 1), (2, 7), (3, 2), (1, 64), (3, 64):
    places = [[f"{(k + a) / 100:g}" for a in range(axes)] for k in range(count)]
    p = Picture(f"--domain {','.join(['0:1'] * axes)} --points 4 --profile 0 --source x --time 1 "
                "--trace t" + "".join(" --probe " + ",".join(place) for place in places))
    p.shows(p.saying(r"u\(.*") == [f"u({', '.join(place)})" for place in places] and p.saying("t")
            and len(p.panels) == (4 if axes == 3 else 2),
            f"{count} probes on {axes} axes have a panel, and each has its name")
p = Picture(SQUARE + "--profile x --time 0.01 --trace t")
p.shows(len(p.panels) == 2, "a trace with no probes has no panel")
curves = blocks("--domain 0:1 --points 3 --profile 0 --time 30000 --steps 30000 --scheme cn "
                "--trace t --probe 0 --probe 0.8 --boundary "
                "fixed=5*(abs(t-7777)<0.7)-3*(abs(t-21234)<0.7):closed", "probe")
trace = rows(Path("t").read_text())
for column, curve in zip([-2, -1], curves, strict=True):
    whole = {row[0]: row[column] for row in trace}
    drawn = [u for _, u in curve]
    ok(len(curve) <= 4000 and all(whole[round(t)] == u for t, u in curve) and curve == sorted(curve)
       and min(drawn) == min(whole.values()) < 0 < max(whole.values()) == max(drawn),
       "a long trace is thinned to true rows, with its spikes", len(curve))

Path("failing").mkdir()
Path("failing/gnuplot").write_text("#!/bin/sh\n! grep -q xlabel\n")
Path("failing/gnuplot").chmod(0o755)
run = symfd("solve --profile sine --domain 0:1 --points 8 --time 0 --output no.txt --plot no.png",
            env={**os.environ, "PATH": f"{Path('failing').resolve()}:{os.environ['PATH']}"})
ok(run.returncode == 1 and "could not draw" in run.said and not Path("no.png").exists(),
   "a gnuplot that fails on the picture is an error, and leaves no file", run.said)
done()
