"""Tables as pandas, R, Octave and spreadsheets write them, read with --time 0."""
import functools
import math
import re
import struct
from pathlib import Path

from harness import SOURCE, close, done, fails, npy as npy_bytes, ok, rows, symfd, values

X = [2.0, 2.5, 3.0, 3.5]
U = [7.25, -1.0, 4.5, 9.0]
LINE = [list(pair) for pair in zip(X, U)]
MATRIX = [[3.5, 8.0, -2.0], [6.25, 1.5, 4.0], [9.0, 7.5, 5.0], [-4.0, 2.5, 6.0]]
FLAT = sum(MATRIX, [])
GRID = [[i, j, MATRIX[i][j]] for i in range(4) for j in range(3)]
ONE, TWO = "--domain 2:3.5", "--domain 0:3,0:2"


def read(content, words="", *more):
    Path("u").write_bytes(content.encode() if isinstance(content, str) else content)
    return symfd("solve --time 0 --boundary closed --initial u " + words, *more)


def text(table, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in table)


def named(names, table):
    return [[name, *row] for name, row in zip(names, table)]


def quoted(cells):
    return [f'"{cell}"' for cell in cells]


def npy(table, fortran=False):
    shape = len(table), len(table[0])
    flat = [cell for row in (zip(*table) if fortran else table) for cell in row]
    return npy_bytes("<f8", shape, struct.pack(f"<{len(flat)}d", *flat), fortran)


def gives(expected, claim, run, said=""):
    ok(rows(run.stdout) == expected and all(word in run.said for word in said.split("|")),
       claim, run.said)


# Index columns and row names.
COUNT, R_NAMES = range(12), quoted(range(1, 13))
for separator in ",;\t ":
    for claim, header, names, table, words, expected in [
            ("pandas' frame", ["", "x", "u"], COUNT, LINE, "", LINE),
            ("pandas' unnamed frame", ["", 0, 1], COUNT, LINE, "", LINE),
            ("pandas' series", ["", "u"], COUNT, zip(U), ONE, LINE),
            ("pandas' matrix", ["", 0, 1, 2], COUNT, MATRIX, TWO, GRID),
            ("a matrix headed by its y", ["", 0.5, 0.75, 1.0], COUNT, MATRIX, TWO, GRID),
            ("pandas' grid", ["", "x", "y", "u"], COUNT, GRID, "", GRID),
            ("R's write.csv", quoted(["", "depth", "heat"]), R_NAMES, LINE, "", LINE),
            ("R's write.table", quoted(["depth", "heat"]), R_NAMES, LINE, "", LINE),
            ("R's vector", quoted(["", "x"]), R_NAMES, zip(U), ONE, LINE),
            ("R's matrix", quoted(["V1", "V2", "V3"]), R_NAMES, MATRIX, TWO, GRID),
            ("R's grid", quoted("xyu"), R_NAMES, GRID, "", GRID),
            ("rows named by words", ["site", "x", "u"], "abcd", LINE, "", LINE),
            ("a matrix named by words", ["", "p", "q", "r"], "abcd", MATRIX, TWO, GRID)]:
        gives(expected, f"{claim}, parted by {separator!r}",
              read(text([header] + named(names, table), separator), words))
    gives(GRID, f"column numbers alone, parted by {separator!r}",
          read(text([range(3)] + MATRIX, separator), TWO + " --quiet"), "u:1:|header|0.0")
gives(LINE, "an index that is x", read(text([["", "u"]] + LINE)))
gives(LINE, "an index that has gaps", read(text([["", "x", "u"]] + named([3, 4, 8, 9], LINE))),
      "names of the rows|--columns")
gives([list(pair) for pair in enumerate(U)], "row numbers are x without --domain",
      read(text([["", "u"], *enumerate(U)])), "numbers of its rows|--domain")
for separator in ",;":
    fails(1, "u:2: an empty cell", read(text([["", "x", "u"]] + [[j, X[j], ""] for j in range(4)],
                                             separator)), "an index, x, and no u")
gives(LINE, "a line of units", read(text([["x", "u"], ["-", "K"]] + LINE)))

# What only looks like them.
for claim, content, words, expected, said in [
        ("integers under 0, 1, 2", "0 1 2\n5 3 8\n4 9 7\n", TWO, [0, 1, 2, 5, 3, 8, 4, 9, 7],
         "u:1: read this line as values"),
        ("a column that begins with 0", "0\n0.5\n1.0\n", ONE, [0, 0.5, 1], "as values"),
        ("x and u that begin 0, 1", "0,1\n1.0,5.0\n2.0,3.0\n", "", [1, 5, 3],
         "u:1: read this line as values"),
        ("a matrix whose first column counts", "1 5 3\n2 4 9\n3 8 7\n", TWO,
         [1, 5, 3, 2, 4, 9, 3, 8, 7], "counts the rows"),
        ("a row under a title one word shorter", "A warm rod\n0 5 3 8\n", ONE, [0, 5, 3, 8], ""),
        ("comments that give names", "# name: a\n4\n5\n# name: b\n7\n", ONE, [4, 5, 7], ""),
        ("a comment with a stroke", "#X/L,U\n0,4\n1,5\n2,7\n", "", [4, 5, 7], ""),
        ("a count, in more words", "# missing values: 4\n4\n0\n7\n", ONE, [4, 0, 7], ""),
        ("two columns of integers", "0,5\n1,25\n2,5\n", "", [5, 25, 5], "--decimal-comma"),
        ("a count of missing values", "# missing: 0\n4\n0\n7\n", ONE, [4, 0, 7], "")]:
    run = read(content, words)
    ok(values(run) == expected and said in run.said, claim, run.said)

# --columns.
HEADER = ["id", "Heat (K)", "remark", "x", "D"]
WIDE = [[10 + j, U[j], remark, X[j], j + 1]
        for j, remark in enumerate(["dry", '"probe #2, wet"', "NA", "ok"])]
for separator in ",;\t ":
    content = text([quoted(HEADER)] + WIDE, separator)
    for columns in "x,heat", "4,2":
        gives(LINE, f"--columns {columns}, parted by {separator!r}",
              read(content, "--columns " + columns))
    fails(1, "--columns|id, Heat (K), remark, x, D", read(content), "no --columns")
TABLE = text([HEADER] + WIDE)
gives(LINE, "a whole name", read(TABLE, "--columns", "x, Heat (K)"))
for other, wanted in [("T", "t"), ("t (s)", "t"), ("t (s)", "T"), ("time", "t (s)"), ("t2", "t[s]"),
                      ("t max", "t/s")]:
    for names, table in (([other, wanted], [[x, 1, u] for x, u in LINE]),
                         ([wanted, other], [[x, u, 1] for x, u in LINE])):
        gives(LINE, f"of {names}, --columns t is {wanted}",
              read(text([["x", *names]] + table), "--columns x,t"))
gives(LINE, "a number and a name, which is in a comment above a title",
      read("# x n u\nA warm rod\n" + text([[x, 1, u] for x, u in LINE], " "), "--columns 1,u"))
gives(LINE, "u alone", read(TABLE, "--columns heat " + ONE))
gives(LINE, "an empty cell in another column", read(TABLE.replace("dry", ""), "--columns x,2"))
gives(LINE, "names in a comment", read("# n x u\n" + text(named("5678", LINE)), "--columns x,u"))
gives(LINE, "a name that is a year",
      read(text([["n", "x", 1999]] + named("5678", LINE)), "--columns x,1999"))
gives(GRID, "the columns of a grid", read(text([[u, 0, y, x] for x, y, u in GRID]),
                                          "--columns 4,3,1"))
NUMBERS = [[u, 5, x, 6] for x, u in LINE]
gives(LINE, "the columns of a .npy", read(npy(NUMBERS), "--columns 3,1"))
for content, words, said in [
        (TABLE, "--columns x,cold", "'cold'|id, Heat (K), remark, x, D"),
        (TABLE, "--columns x,6", "'6'"), (TABLE, "--columns 0", "'0'"),
        (TABLE, "--columns x,remark", "u:2: 'dry'"), (TABLE, "--columns 1,2,4,5,1", "at most 4"),
        (text([["x", "u", "u", "v"]] + NUMBERS), "--columns x,u", "more than one"),
        (text(NUMBERS), ONE, "--columns|1 to 4"), (npy(NUMBERS), ONE, "--columns"),
        (npy(NUMBERS), "--columns x,u", "1 to 4")]:
    fails(1, said, read(content, words), "a bad choice of columns")
run = read(text([["a", "b", "c", "d"]] + NUMBERS))
ok(run.returncode == 1 and "a, b, c, d" in run.said and "--domain" not in run.said,
   "named columns are listed, with no advice to read them as a field", run.said)
fails(2, "after the file", symfd("solve --time 0 --columns x,u --initial u"))

# Two rows, and narrow arrays.
for separator in ",;\t ":
    gives(LINE, f"two rows, parted by {separator!r}", read(text([X, U], separator)))
gives(LINE, "two named rows", read(text(named("xu", [X, U]))))
for fortran in False, True:
    gives(LINE, f"an N x 2 .npy, fortran_order {fortran}", read(npy(LINE, fortran)))
    gives(LINE, f"a 2 x N .npy, fortran_order {fortran}", read(npy([X, U], fortran)))
OCTAVE = "# name: {}\n# type: matrix\n# rows: 4\n# columns: {}\n{}\n\n"
gives(LINE, "one variable from Octave", read(OCTAVE.format("a", 2, text(LINE, " "))))
fails(1, "more than one variable|depth and heat",
      read(OCTAVE.format("depth", 1, text(zip(X))) + OCTAVE.format("heat", 1, text(zip(U))), ONE))

for kind, sizes in ("matrix", "2 2 3"), ("int32 matrix", "4 3"):
    fails(1, f"u:3: Octave saved a|{len(sizes.split())} dimensions",
          read(f"# name: a\n# type: {kind}\n# ndims: {len(sizes.split())}\n {sizes}\n"
               + text(zip(FLAT)), TWO))

# What a file says of itself wins over what its numbers look like.
for separator in ",;\t ":
    parted = functools.partial(text, separator=separator)
    for labels in "ux", quoted(["Heat", "X (m)"]):
        gives(LINE, f"rows labelled {labels}, parted by {separator!r}",
              read(parted(named(labels, [U, X]))))
    fails(1, "u:2:|labelled x", read(parted(named("uxv", [U, X, U])), TWO), "x among three rows")
    LOG = [quoted(["TOA5", "site", 1]), quoted(["TIME", "N", "depth", "T"]),
           quoted(["TS", "RN", "m", "degC"]), quoted(["", "", "Smp", "Avg"])]
    log = parted(LOG + [['"2026-01-01 00:10:00"', 7, *row] for row in LINE])
    for columns in "depth,T", "m,degC", "Smp,Avg":
        gives(LINE, f"a logger's {columns}, parted by {separator!r}",
              read(log, "--columns " + columns))
    inches = parted([['"x"', '"n"', '"the 6"" ""probe"""']] + [[x, 1, u] for x, u in LINE])
    gives(LINE, "a quote in a name", read(inches, "--columns", 'x,the 6" "probe"'))
    fails(1, 'x, n, the 6" "probe"', read(inches), "a quote in the list of names")
    if separator == " ":
        continue
    fails(1, "TIME, N, depth, T", read(log, "--columns x,u"), "a logger's names are listed")
    for header in ["", "x", "u"], ["n", "x", "u"], ["n", "x", "heat"]:
        fails(1, f"u:2:|column {header[2]} is empty",
              read(parted([header] + [[j, x, ""] for j, x in enumerate(X)])), f"{header}")
    fails(1, "u:2: cell 2 is empty", read(parted(["xuD"] + [[x, "", 1] for x in X])), "no u")
    gives(LINE, f"an empty column of remarks, parted by {separator!r}",
          read(parted([["u", "x", "remark"]] + [[u, x, ""] for x, u in LINE])))
gives(LINE, "names in an earlier comment",
      read("# n x u\n# - m K\n" + text(named("5678", LINE)), "--columns x,u"))
for grid, data, words in [([[0, 0.5, 1]] * 2, MATRIX[:3], TWO), ([X, X], MATRIX, TWO),
                          ([[3, 2, 0]], MATRIX, TWO), (list(zip(X)), zip(U), ONE)]:
    fails(1, "'% Data' parts two blocks",
          read("% Grid\n" + text(grid, " ")
               + "% Data\n% T (K)\n" + text(data, " "), words), f"a block of coordinates, {grid}")
gives(LINE, "a block of x and a block of u", read("% Grid\n" + text([X]) + "% Data\n" + text([U])))
gives(GRID, "a comment in a matrix", read(text(MATRIX[:2] + [["# more"]] + MATRIX[2:]), TWO),
      "u:3:|one block")
for shape, width in ((3, 6), 3), ((3, 7), 3), ((4, 5), 2), ((3, 4), 1), ((3, 4, 5), 4):
    flat = [(7 * k) % 11 + k / 4 for k in range(math.prod(shape))]
    lines = [flat[k:k + shape[-1]][j:j + width] for k in range(0, len(flat), shape[-1])
             for j in range(0, shape[-1], width)]
    words = f"--points {','.join(map(str, shape))} --domain {','.join(['0:1'] * len(shape))}"
    run = read(text(lines, " "), words + " --quiet")
    ok(values(run) == flat and "transposed" in run.said, f"{shape}, wrapped at {width}", run.said)
    fails(1, "u:", read(text(lines[:-1], " "), words), "wrapped rows that lack a line")
fails(1, "4 x 3|3 x 4", read(text(MATRIX), TWO + " --points 3,4"), "rows that no wrapping gives")

# Interpolation.
UNEVEN = [[0, 1], [1, 3], [4, 0], [6, 8]]
CENTRES = [[0.5, 2], [1.5, 4], [2.5, 10]]
for claim, content, words, expected in [
        ("uneven x", text(UNEVEN), "--points 7", [1, 3, 2, 1, 0, 4, 8]),
        ("uneven x, falling", text(UNEVEN[::-1]), "--points 4", [1, 2, 0, 8]),
        ("uneven x in a .npy", npy(UNEVEN), "--points 4", [1, 2, 0, 8]),
        ("a part of the file", text(UNEVEN), "--points 3 --domain 1:5", [3, 1, 4]),
        ("cell centres", text(CENTRES), "--points 4 --domain 0:3", [1, 3, 7, 13]),
        ("no x", "2\n4\n10\n", "--points 5 --domain 0:1", [2, 3, 4, 7, 10])]:
    run = read(content, words)
    ok(close(values(run), expected, 1e-14) and "interpolated" in run.said, claim, run.said)
for claim, content, expected in [
        ("cell centres", text(CENTRES), [6, 2, 3, 4, 7, 10]),
        ("even x", "0 2\n1 4\n2 10\n", [2, 3, 4, 7, 10, 6]),
        ("no x", "2\n4\n10\n", [2, 3, 4, 7, 10, 6]),
        ("uneven x, with its end repeated", "0 2\n1 4\n3 2\n", [2, 3, 4, 3.5, 3, 2.5])]:
    run = symfd("solve --time 0 --initial - --domain 0:3 --points 6", input=content.encode())
    ok(close(values(run), expected, 1e-14), f"{claim} on a ring", run.said)
run = read(text(LINE), "--points 4")
ok(rows(run.stdout) == LINE and "interpolated" not in run.said, "x on the grid is kept", run.said)
for content, words, said in [
        (text(UNEVEN), "--spacing 1", "uneven x|--points"),
        (text(CENTRES), "--domain 0:3", "--points"),
        (text(UNEVEN), "--points 5 --domain -0.6:6", "0 to 6|does not cover"),
        (text(UNEVEN), "--points 5 --domain 0:7.1", "0 to 6|does not cover"),
        ("0 1\n2 3\n1 0\n6 8\n", "--points 5", "u:3:|turns back")]:
    fails(1, said, read(content, words), "no interpolation")
fails(1, "does not cover", symfd("solve --time 0 --initial - --domain 0:5 --points 6",
                                 input=text(CENTRES).encode()), "a part of a ring")

# Cell centres reach half a step, 0.166, past the first x. Rounding to 0.01 can hide 0.006 more.
THIRDS = "0.00 1\n0.33 1\n0.67 1\n1.00 1\n1.33 1\n"
run = read(THIRDS, "--points 3 --domain -0.172:1")
ok(close(values(run), [1, 1, 1], 0), "a rounded x may fall short by its rounding", run.said)
fails(1, "does not cover", read(THIRDS, "--points 3 --domain -0.185:1"), "but not by thrice that")


# Coefficients, against a plain list of the values that the grid should get.
def diffuse(content, words=""):
    Path("d").write_text(content)
    return read(text(LINE), "--diffusivity-file d " + words + " --time 0.01")


for claim, content, words, expected in [
        ("--columns is for the file before it", TABLE, "--columns x,D", [1, 2, 3, 4]),
        ("a coefficient stays level past its cell centres", "2.25 1\n2.75 5\n3.25 2\n",
         "--points 4", [1, 3, 3.5, 2])]:
    run = diffuse(content, words)
    ok(close(values(run), values(diffuse(text(zip(expected)))), 1e-12) and values(run) != U,
       claim, run.said)

# Missing values in disguise.
for declaration in "NODATA_value -999", "# _FillValue = -999.0", "% missing value: -9.99e2":
    fails(1, "u:3: cell 2 is -999|marker", read(declaration + "\n0 4\n1 -999\n2 7\n"), declaration)
fails(1, "is 7|marker", read("# missing value: 7\n0 4\n1 7\n2 5\n"), "a small marker")
gives(GRID, "a marker that is not used", read("NODATA_value -999\n" + text(MATRIX, " "), TWO))
for error in ("#N/A", "#NV", "#N/D", "#I/T", "#YOK", "#DIV/0!", "#¡VALOR!", "#NOM?", "#Н/Д",
              "#HIÁNYZIK", "#NENÍ_K_DISPOZICI", "Err:502", '"#N/A"', "#N/A "):
    fails(1, "u:2:|not a number", read(f"4\n{error}\n5\n7\n", ONE), error)
for separator in ",;\t ":
    fails(1, "u:3: '#N/A'", read(text(MATRIX[:2] + [["#N/A"] * 3] + MATRIX[2:], separator), TWO),
          f"a row of errors, parted by {separator!r}")
for separator, row in [(",", ",,"), (";", ";;"), ("\t", "\t\t"), (",", '"","",""'), (" ", ""),
                       (" ", "#####"), (" ", "#N/A 5 6")]:
    gives(GRID, f"a row {row!r} in a matrix is warned of",
          read(text(MATRIX[:2] + [[row]] + MATRIX[2:], separator), TWO), "warning: u:3:")
for claim, content in [("double spacing", text(MATRIX).replace("\n", "\n\n")),
                       ("an empty line at the start", "\n" + text(MATRIX)),
                       ("empty rows at the end", text(MATRIX) + ",,\n,,\n"),
                       ("a comment", text(MATRIX[:2] + [["## part 2"]] + MATRIX[2:]))]:
    run = read(content, TWO)
    ok(values(run) == FLAT and "warning" not in run.said, f"no warning of {claim}", run.said)
THOUSANDS = "0;3,125\n1;640\n2;1,500\n"
for content, advised in (THOUSANDS, True), ('0,"3,125"\n1,640\n2,"1,500"\n', False):
    said = read(content, "--quiet").said
    ok(re.search("warning.*thousands", said) and ("--decimal-comma" in said) == advised,
       f"the commas of {content!r} may part thousands", said)
for content, words in (THOUSANDS, "--decimal-comma"), (THOUSANDS.replace("500", "5"), ""):
    run = read(content, words)
    ok(values(run) == [3.125, 640, 1.5] and "warning" not in run.said,
       f"commas that are decimal marks {words}", run.said)
for number in '"3,125.5"', '"3,125,000"', "3\u00a0125", "3'125":
    fails(1, "u:2:|not a number", read(f"0;4\n1;{number}\n2;7\n"), number)

# The summary and the manual.
for content, words, said in [
        (text(LINE), "", "4 points, from x and u"), (text([X, U]), "", "4 points, from a row of x"),
        (text(zip(U)), ONE, "4 points, from a list"), (text(GRID), "", "4 x 3 points, from x, y"),
        (text(MATRIX), TWO, "4 x 3 points, from a matrix"), (npy(MATRIX), TWO, "4 x 3 points")]:
    run = read(content, words)
    ok("u: read " + said in run.said, f"the summary says {said}", run.said)
manual = (SOURCE / "doc/command.md").read_text(encoding="utf-8").split("## Input files")[1]
listed = re.findall(r"^\d\. .*", manual.split("\n## ")[0].replace("`", ""), re.M)
coded = re.findall(r"/\* (\d\. .*?) \*/", " ".join(
    (SOURCE / "src/command/input/layout.c").read_text(encoding="utf-8").split()))
ok(listed and listed == coded, "the manual repeats the rules of lay_out", set(listed) ^ set(coded))
done()
