#!/usr/bin/env python3
"""A scheme of the user's own: --rule, --backward-rule and --substeps, in every subcommand."""
import csv
import sys
from pathlib import Path

from harness import SOURCE, close, done, fails, ok, rows, symfd, values

sys.path.insert(0, str(SOURCE / "verify/port"))
import symfd_port as port  # noqa: E402

SAULYEV = "gamma=(1-r)/(1+r); beta=(1-gamma)/2"
MATCHED = ("s=eta/(1+sqrt(1+eta^2)); w=(1-s^2)^2/(1+3*s^2); gamma=(1-w*r)/(1+w*r);"
           "beta=(1-gamma)/2+(1+gamma)/2*s")
RW1A = "w=2/(2+eta*(3+eta)); gamma=(1-w*r)/(1+w*r); beta=(1-gamma+eta)/(2+eta)"
RW1B = "w=2/(2-eta*(3-eta)); gamma=(1-w*r)/(1+w*r); beta=(1-gamma+gamma*eta)/(2-eta)"
FIRST_ORDER = "gamma=1/(1+2*r); beta=(1-gamma)/2"
START = [0.83, -0.41, 0.17, 1, -0.69, 0.05, -0.94]
Path("start").write_text("\n".join(map(str, START)))
ROUND_OFF = 1e-13  # a few roundings in each of up to 20 sweeps, with weights below 5


def solved(ends, eta, *options):
    return symfd(f"solve --initial start --domain 0:{6 if ends == 'fixed' else 7} --boundary {ends}"
                 f" --diffusivity 0.6 --velocity {eta} --time 1 --steps 1", *options)


def by_port(name, ends, eta, u=START, part=1):
    case = {"points": [7], "boundary": [ends, ends], "r": [0.6 * part], "eta": [eta * part]}
    return port.step(name, port.Grid(case), u)


for ends in "periodic", "seamless", "fixed":
    for name, eta, options in [
        ("d2s", 0, ["--rule", SAULYEV]),
        ("d1as", 0, ["--rule", "beta=r/(1+r); lambda=beta", "--scheme", "own-forward"]),
        ("d1bs", 0, ["--rule", "beta=r/(1+r); lambda=beta; gamma=1-2*beta;", "--scheme",
                     "own-backward"]),
        ("t6", 0.4, ["--rule", MATCHED, "--scheme", "t6:own"]),
        ("t6", 0.4, ["--rule", MATCHED, "--substeps", "3,1,2"]),
        ("rw2", -0.4, ["--rule", RW1A, "--backward-rule", RW1B]),
    ]:
        run = solved(ends, eta, *options)
        ok(close(values(run), by_port(name, ends, eta), ROUND_OFF),
           f"{options[-1][:30]} is the port's {name}, {ends}", run.said)

twice = by_port("ad2c", "periodic", 0.4, by_port("ad2c", "periodic", 0.4, part=1 / 2), 1 / 2)
five = START
for _ in range(5):
    five = by_port("ad2c", "periodic", 0.4, five, 1 / 5)
run = solved("periodic", 0.4, "--substeps", "2,5")
ok(close(values(run), [(25 * a - 4 * b) / 21 for a, b in zip(five, twice)], ROUND_OFF),
   "--substeps 2,5 has the weights of (2.42)")
ok(b"2,5" in run.stdout and SAULYEV.encode() in solved("fixed", 0, "--rule", SAULYEV).stdout,
   "the output records the substeps, and the rule")
ok(len(values(solved("fixed", 0, "--rule", SAULYEV.replace("; ", ";\n")))) == 7,
   "a line break in a rule stays within the comment")


def report(*options):
    return symfd("analyse", *options).stdout.decode().splitlines()


for options, first, order in [
    (["--rule", FIRST_ORDER], "own has order 1, not 2", 1),
    (["--rule", FIRST_ORDER, "--scheme", "t6:own"], "t6:own has order 1, not 6", 1),
    (["--rule", "gamma=exp(-r); beta=(1-gamma)/2"], "does not converge", 0),
    (["--rule", "gamma=1-2*r+2*r^2; beta=(1-gamma)/2"], "own is not symmetric", 2),
    (["--rule", "gamma=(1-r)/(1+r)+1e-3*r^2; beta=(1-gamma)/2"], "own has order 1, not 2", 1),
    (["--scheme", "d2s", "--substeps", "50,51"], "symfd", 4),
    (["--rule", SAULYEV, "--substeps", "999,1000"], "symfd", 4),
    (["--rule", MATCHED, "--substeps", "1,2,4"], "symfd", 6),
    (["--rule", RW1A, "--backward-rule", RW1B], "symfd", 2),
    (["--weights", "1/(2-2^(1/3)),1-2/(2-2^(1/3)),1/(2-2^(1/3))"], "symfd", 4),
]:
    lines = report(*options)
    ok(lines and first in lines[0] and f"order {order}" in lines,
       f"analyse {' '.join(options)[-40:]} finds order {order}, and opens with '{first}'", lines)
ok("stable_r inf" in report("--scheme", "d2s", "--substeps", "999,1000"),
   "the round-off of large weights is not taken for growth")
lines = report("--rule", "p=sqrt(r^2-eta^2/4); gamma=exp(-2*r); s=exp(-r)*sinh(p)/p;"
               "beta=(r+eta/2)*s; lambda=(r-eta/2)*s")
ok("unitary -" in lines and "undefined" in lines[lines.index("stable_eta 1") + 1],
   "where (4.10) takes the root of a negative number, analyse says so", lines)
ok(symfd("analyze --r 1").stdout == symfd("analyse --r 1").stdout != b"", "analyze is analyse")
for name in "ad2c", "d2s", "a1as", "t16":
    run = symfd(f"analyse --scheme {name} --plot {name}.svg")
    picture = Path(f"{name}.svg").read_text() if run.returncode == 0 else ""
    ok(all(label in picture for label in ("|g|", "phase error", "stable", "error of one step"))
       and not run.said, f"the figure of {name} has its four panels", run.said)

for rule, words in [
    ("gamma=(1-r)/(1+x); beta=r", "\"x\"|character 10|gamma"), ("gamma=1-2*r", "two or three"),
    ("beta=gamma*r; gamma=1", "gamma|names before"), ("gamma=1-r; beta", "'beta'|NAME=FORMULA"),
    ("gamma=1-r; gamma=r", "gamma already"), ("r=1; beta=r; gamma=r", "r already"),
    ("alpha=1; beta=r; gamma=r", "alpha cannot"), ("2w=r", "'2w'"),
    ("gamma=1; beta=0", "neither r nor eta"), ("gamma=(1-r; beta=r", "gamma"),
    ("gamma=1-2*r; beta=r; lamda=2*r", "nothing uses lamda"),
]:
    fails(2, words, symfd("analyse --rule", rule))
fails(1, "r = 0.6|eta = 0|not real", solved("periodic", 0, "--rule", "beta=sqrt(-r); gamma=1"))
fails(1, "r = 0.5, eta = 0", symfd("analyse --rule", "beta=sqrt(-r); gamma=1"))
fails(1, "no real step|r = ", symfd("analyse --rule", "beta=r; lambda=r; gamma=-0.5"))
fails(2, "takes no velocity", solved("periodic", 0.4, "--rule", SAULYEV),
      "a rule without eta, in a flow")
fails(2, "does not name it", symfd("analyse --scheme d2s --rule", SAULYEV))
TOO_FAST = "gamma=(1-2*r)/(1+2*r); beta=(1-gamma)/2"
fails(1, "does not converge", symfd("solve --initial start --diffusivity 1 --domain 0:7 --time 1 "
                                    "--rule", TOO_FAST))
ok("does not converge" in solved("fixed", 0, "--rule", TOO_FAST).said
   and "converge" not in solved("fixed", -0.4, "--rule", MATCHED).said,
   "given steps warn of a rule that solves another equation, and of no other")
fails(2, "needs --rule", symfd("analyse --backward-rule", SAULYEV))
fails(2, "--rule defines own", symfd("analyse --scheme own"))
fails(2, "name a scheme", symfd("analyse --scheme exact"))
fails(2, "2 comes twice", symfd("gain --substeps 2,1,2"))
fails(2, "substeps", symfd("gain --substeps 0,1"))
fails(2, "symmetric", symfd("gain --scheme d1a --substeps 1,2"))
fails(2, "--weights|--substeps", symfd("gain --weights 1 --substeps 1,2"))

run = symfd("gain --scheme fr --r 1 --eta 0.66")
ok(rows(run.stdout) and "warning" in run.said and "each point" in run.said
   and not symfd("gain --scheme fr --r 0.1 --eta 0.66").said,
   "gain warns of a carry that solve would refuse, and only then", run.said)

PROBLEM = "compare --profile sine --domain 0:8 --points 8 --diffusivity 0.5 --time 1 --steps 16,32"
run = symfd(PROBLEM + " --scheme d2s --weights 1/(2-2^(1/3)),1-2/(2-2^(1/3)),1/(2-2^(1/3))"
            " --output table.csv")
table = list(csv.DictReader(Path("table.csv").open())) if run.returncode == 0 else []
ok(len(table) == 2 and abs(float(table[1]["order"]) - 4) <= 0.15,
   "compare takes --weights, and writes CSV", (run.said, table))
text = symfd(PROBLEM, "--scheme", "own", "--rule", FIRST_ORDER).stdout.decode()
ok(abs(float(text.splitlines()[-1].split()[3]) - 1) <= 0.15
   and all(words in text for words in (FIRST_ORDER, "diffusivity", "periodic")),
   "compare takes --rule, and records its problem", text)
run = symfd(PROBLEM + " --scheme own,d2s --rule", SAULYEV)
errors = [line.split()[2] for line in run.stdout.decode().splitlines() if line[0] != "#"]
ok(len(errors) == 4 and errors[:2] == errors[2:], "Saul'yev's rule errs as d2s does", run.said)
done()
