"""--table: measured series in formulas, and the hints that lead to it."""
import math
import random
from pathlib import Path

from harness import close, done, fails, ok, symfd, values

TOL = 1e-6  # the default, a share of the largest value met
TANK = "solve --profile 0 --domain 0:1 --points 5 --diffusivity 1 --boundary closed "
ROD = "solve --profile 0 --domain 0:1 --points 11 --diffusivity 1 --time 1 "


def table(name, pairs):
    Path(name).write_text("".join(f"{x!r},{y!r}\n" for x, y in pairs))
    return pairs


def area(pairs):
    return math.fsum((b - a) * (p + q) / 2 for (a, p), (b, q) in zip(pairs, pairs[1:]))


def fills(words, source, expected, claim):
    """An even source raises a closed rod by its integral."""
    run = symfd(TANK + words, "--source", source)
    ok(close(values(run)[-5:], [expected] * 5, TOL * abs(expected)), claim,
       run.said + str(run.stdout))


def value_of(words, x):
    return values(symfd(TANK + "--time 0 " + words, "--profile", f"f({x})"))[:1]


# Spikes far shorter than the spacing of any samples, whatever the table's argument.
spiky = table("spiky.csv", [(0, 0), (1234.5, 0), (1234.5001, 7e4), (1234.5002, 0), (5000, 0),
                            (5000, 3e4), (5000.0001, 3e4), (5000.0001, 0), (8760, 0)])
SPIKY = "--table f=spiky.csv --time "
fills(SPIKY + "8760", "f(t)", area(spiky), "a spike and a pulse of 1e-8 of the run are not missed")
fills(SPIKY + "8760*3600", "2*f(t/3600)", 7200 * area(spiky), "nor in a table of hours")
fills(SPIKY + "8760", "f(8760-t)", area(spiky), "nor in one that is read backwards")
fills(SPIKY + "26280", "f(mod(t,8760))", 3 * area(spiky), "nor in one that repeats")
fills(SPIKY + "9000", "t<8000 ? f(t) : 0", area(spiky), "a table need cover only where it is used")
fills(SPIKY + "8760 --scheme exact --steps 3", "f(t)", area(spiky), "given steps see them too")
fills(SPIKY + "8760 --times 1234.5001,5000", "f(t)", area(spiky), "and so does a run with --times")
fills(SPIKY + "0", "1+f(t)", 0, "a run of no time takes data in t")
DAY = "--table f=day.csv --time "
table("day.csv", [(0, 1), (1, 1), (1, 0), (86400, 0)])
fills(DAY + "30*86400", "f(mod(t,86400))", 30, "nor a pulse at the start of each period")
fills(DAY + "30*86400", "f(86400-mod(t,86400))", 30, "or at its end")
fills(DAY + "86400+2", "f(mod(t,86400))", 2, "or just before the run ends")
fills(DAY + "86400", "f(mod(t+86399.75,86400))", 1, "or just after it starts")
table("tenth.csv", [(0, 1), (1e-5, 1), (1e-5, 0), (0.1, 0)])
fills("--table f=tenth.csv --time 29.95", "f(mod(t,0.1))", 300e-5, "or in a period that is rounded")
peak = table("peak.csv", [(0, 0), (500, 0), (500.001, 1000), (500.002, 0), (1000, 0)])
fills("--table f=peak.csv --time 1000", "f(500.001+min(400,abs(t-333.3)))", area(peak),
      "nor a spike in which the argument turns back")
table("clock.csv", [(0, 0), (1, 1000), (2, 8760)])
fills(SPIKY + "2 --table g=clock.csv", "f(g(t))", area(spiky) / 7760, "one table may call another")
run = symfd(TANK + SPIKY + "8000 --diffusivity 0 --sample points", "--source", "f(t+700*x)")
ok(close(values(run), [area(spiky)] * 5, TOL * area(spiky)),
   "a spike that reaches each point at its own time is not missed", run.said)

heater = table("heater.csv", [(0, 0), (10, 0), (10, 1), (11, 1), (11, 0), (168, 0)])
for source in "f(t)*(abs(x-0.505)<0.002)", "abs(x-0.505)<0.002 ? f(t) : 0":
    run = symfd(TANK + "--table f=heater.csv --time 168", "--source", source)
    ok(close(values(run), [0.004] * 5, TOL * 0.02),  # the heated cell stays below 0.004/dx
       f"a thin heater that is on for an hour in a week is not missed: {source}", run.said)

# A wall that follows noisy data, against each sine mode's closed form.
rng, points, rate = random.Random(3), 12, 0.02
noisy = table("noisy.csv", [(k + rng.random() / 2 * (0 < k < 600), rng.uniform(-5, 20))
                            for k in range(601)])
n, end = points - 1, noisy[-1][1]
expected = [end * (1 - j / n) for j in range(points)]
for m in range(1, n):
    decay = 4 * rate * n * n * math.sin(math.pi * m / (2 * n))**2
    lag = -noisy[0][1]  # of the mode behind the straight line, which starts at 0
    for (a, p), (b, q) in zip(noisy, noisy[1:]):
        lag = lag * math.exp(-decay * (b - a)) + (q - p) / (b - a) * math.expm1(
            -decay * (b - a)) / decay
    share = lag / n / math.tan(math.pi * m / (2 * n))
    expected = [u + share * math.sin(math.pi * m * j / n) for j, u in enumerate(expected)]
run = symfd(f"solve --profile 0 --domain 0:1 --points {points} --diffusivity {rate} --time 600 "
            "--table air=noisy.csv --boundary fixed=air(t):fixed=0")
ok(close(values(run), expected, TOL * 20), "a wall follows 600 uneven rows of noise", run.said)
TRACED = ROD + "--time 600 --table air=noisy.csv --boundary fixed=air(t) --trace trace "
ok("--scheme exact and a --dt" in symfd(TRACED).said, "a trace that skips rows gets a note")
for words in "--scheme exact --dt 1", "--time 100":
    run = symfd(TRACED + words)
    ok(run.returncode == 0 and "note" not in run.said, f"but not with {words}", run.said)

# A continued run has a clock of its own.
table("ramp.csv", [(0, 0), (10, 10)])
symfd(TANK + "--table f=ramp.csv --source f(t) --time 4 --output first.txt")
run = symfd("solve --initial first.txt --boundary closed --table f=ramp.csv --time 6 "
            "--source f(t+4)")
ok(close(values(run), [50] * 5, TOL * 50) and "t = 4, but the clock starts again" in run.said,
   "a continued run says that its clock starts again, and may add to t", run.said)

# A table in x: the steady state of layers is linear in the resistance.
table("layers.csv", [(0, 2), (0.33, 2), (0.33, 0.1), (0.71, 0.1), (0.71, 5), (1, 5)])
resistance = [min(x, 0.33) / 2 + min(max(x - 0.33, 0), 0.38) / 0.1 + max(x - 0.71, 0) / 5
              for x in (j / 10 for j in range(11))]
run = symfd(ROD + "--table k=layers.csv --diffusivity k(x) --boundary fixed=0:fixed=1 --time 1e3")
ok(close(values(run), [r / resistance[-1] for r in resistance], TOL),
   "a conductivity from a table has its joints between the points", run.said)
ok(value_of("--table f=layers.csv", 0.33) == [0.1], "at a jump, a table has the later value")
table("short.csv", [(0, 1), (0.3, 4)])
run = symfd("solve --domain 0:0.1*3 --points 4 --time 0 --boundary closed --table f=short.csv "
            "--profile f(x) --spacing f(x)/f(x)")
ok(close(values(run), [1, 2, 3, 4], 1e-14), "a grid may miss a table's end by rounding", run.said)
run = symfd(TANK + "--table f=short.csv --time 0.3 --scheme fr --diffusivity 0 --velocity 1e-30 "
            "--boundary seamless --steps 3 --source f(t)")
ok(run.returncode == 0, "a composition may step a little outside the table", run.said)

# Dates.
Path("weather.csv").write_text("Date,Air,Remark\n2026-03-01 00:00,4.0,\n"
                               "2026-03-01 06:00,2.0,frost\n"
                               "2026-03-01 12:00,,off\n2026-03-01 18:00,8.0,\n"
                               "2026-03-02 00:00,5.0,\n")
Path("probe.csv").write_text('"#","Date Time","Temp"\n1,02/28/26 11:30:00 PM,13.5\n'
                             "2,03/01/26 12:00:00 AM,14.5\n3,03/01/26 01:00:00 AM,12.5\n")
WEATHER = "--table f=weather.csv --columns 1,2 "
PROBE = "=probe.csv --columns 2,3"
DATED = ["--date-format", "%m/%d/%y %I:%M:%S %p"]
ok(value_of(WEATHER, 10800) + value_of(WEATHER, 43200) == [3, 5], "a gap is bridged")
run = symfd(TANK + WEATHER + "--time 0 --profile g(-900)+100*g(1800) --table g" + PROBE, *DATED)
ok(values(run)[:1] == [14 + 1350] and run.said.count("warning") == 1
   and "first row of weather.csv, 2026-03-01 00:00:00" in run.said,
   "dates count from the first dated table, and the summary says so", run.said)
ok(f"date-format {DATED[1]}\n".encode() in run.stdout, "the header records a format of dates")
run = symfd(TANK + WEATHER + "--time 1 --source f(t)")
ok(b"# table f=weather.csv\n# table-columns 1,2\n" in run.stdout, "the header records a table")
Path("late.csv").write_text("2026-03-01,\n2026-03-02,1\n2026-03-04,3\n")
ok(value_of("--table f=late.csv", 2 * 86400) == [2], "the first row counts, even with no value")
fails(1, "--date-format", symfd(TANK + "--time 1 --table g" + PROBE))
Path("zoned.csv").write_text("2026-03-01T01:00+01:00,1\n2026-03-02T01:00+01:00,3\n")
ZONED = "--table g=zoned.csv "
ok("2026-03-01 00:00:00 UTC" in symfd(ROD + ZONED).said, "an origin with a zone is given in UTC")
for words in ZONED + WEATHER, WEATHER + ZONED:
    fails(1, "zoned.csv have a zone|weather.csv have none", symfd(ROD + words))

# Refusals, before the run starts.
fails(1, "f(86401)|weather.csv|0 to 86400", symfd(TANK + WEATHER + "--time 86401 --source f(t)"))
fails(1, "f(86401)", symfd(TANK + WEATHER + "--time 0 --profile f(86401)"))
fails(1, "f(-1)", symfd(ROD + WEATHER + "--boundary robin=(1,max(f(t-1),0))"))
fails(1, "short.csv", symfd(TANK + "--table f=short.csv --time 1 --source f(t*(1-t)*2)>0"))
fails(1, "f(0.4)", symfd(ROD + "--table f=short.csv --boundary closed --capacity f(x)"))
fails(1, "short.csv", symfd(ROD + "--table f=short.csv --boundary closed --spacing f(x)"))
table("falls.csv", [(0, 1), (2, 1), (1, 1)])
fails(1, "falls.csv:3", symfd(ROD + "--table f=falls.csv"))
fails(1, "cannot read none.csv", symfd(ROD + "--table f=none.csv"))
for name in "sin", "t", "pi", "f=short.csv --table f":
    fails(2, "already has a meaning", symfd(ROD + f"--table {name}=short.csv"))
for name in "2f", "a-b":
    fails(2, "cannot name", symfd(ROD + f"--table {name}=short.csv"))
fails(2, "NAME=FILE", symfd(ROD + "--table short.csv"))
fails(2, "after the --table", symfd(ROD + "--date-format %Y"))
fails(2, "at most 16", symfd(ROD + "".join(f" --table f{k}=short.csv" for k in range(17))))

# What was probably meant.
fails(2, "file|--table data=log.csv|data(t)", symfd(ROD + "--boundary fixed=log.csv"))
fails(2, "--diffusivity-file|data(x)", symfd(ROD + "--diffusivity 2026/d.txt"))
fails(2, "--initial", symfd(ROD + "--profile u.npy"))
fails(2, "uses u|linear|--decay K|robin=(H,U)", symfd(ROD + "--source u*(1-u)"))
fails(2, "uses u", symfd(ROD + "--boundary flux=5*(20-u)"))
fails(2, "no function air|--table air=FILE", symfd(ROD + "--boundary fixed=1+air(t)"))
fails(2, "write f(t)", symfd(ROD + "--table f=short.csv --boundary fixed=f"))
done()
