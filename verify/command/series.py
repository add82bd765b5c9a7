"""The files of --table, as loggers and spreadsheets write them. Python's calendar is the oracle."""
import os
import random
import subprocess
from datetime import datetime, timedelta, timezone

from harness import BUILD, close, done, fails, npy, ok, rows


def read(content, columns="", form=""):
    run = subprocess.run([BUILD / "verify/command/print-series", columns, form],
                         input=content.encode() if isinstance(content, str) else content,
                         capture_output=True, env={**os.environ, "TZ": "EST5EDT"})
    run.said = run.stderr.decode(errors="replace")
    return run


def gives(expected, claim, run, said=""):
    """There is one message, which has the words of `said`, or none."""
    ok(close(sum(rows(run.stdout), []), [x for pair in expected for x in pair], 1e-6)
       and len(run.said.splitlines()) == bool(said)
       and all(word in run.said for word in said.split("|")), claim, run.said + str(run.stdout))


def utc(*fields):
    return datetime(*fields, tzinfo=timezone.utc).timestamp()


PAIRS = [(-1.5, 4.25), (0.5, -2), (3, 7.5)]
for head, form, columns in [
        ("", "{} {}\n", ""), ("", "\t{}\t\t{}\n", ""), ("A rod\nx,D\n", "{},{},\r\n", ""),
        ("depth\tD\n", "{}\t\t{}\n", ""), ("# n D x\n# - W m\n", "7 {1} {0}\n", "x,D"),
        ("\tx\tD, mean\n", "7\t{}\t{}\n", "x,3"), ("x;1999\n", "{};{}\n", "x,1999"),
        ('"TOA5","a",7\n"D","note","x"\n"W","","m"\n', '{1},"a, b",{0}\n', "x,D")]:
    gives(PAIRS, f"{head + form!r}", read(head + "".join(form.format(*p) for p in PAIRS), columns))
gives(PAIRS, "decimal commas", read("-1,5;4,25\n0,5;-2\n3;7,5\n"), "decimal marks")
gives([(0, 1), (2, 1), (2, 5), (3, 5)], "a jump", read("0 1\n2 1\n2 5\n3 5\n"))
gives(PAIRS[1:], "a slip in the first row", read("l.5,4\n0.5,-2\n3,7.5\n"), "warning: f:1:|title")
for head in "u,x", "u,depth", "T,time", "T,Date", "T (K),t (s)", "k,z", "y,x":
    gives(PAIRS, f"{head} has the abscissa last",
          read(head + "".join(f"\n{y},{x}" for x, y in PAIRS)), "note|column 2")
for head, columns in ("depth,T", ""), ("hour,y", ""), ("time,x", ""), ("z,t", ""), ("u,x", "1,2"):
    gives(PAIRS, f"{head} has it first, with columns '{columns}'",
          read(head + "".join(f"\n{x},{y}" for x, y in PAIRS), columns))
gives([(utc(2026, 3, 1, h), h) for h in (6, 7)], "a value may come before its date",
      read("T time\n6 2026-03-01 06:00\n7 2026-03-01 07:00\n"), "note|column 2")
gives([(utc(2026, 3, 1, h), h) for h in (6, 19)], "blanks part a date, its time, and AM or PM",
      read("03/01/26 06:00 AM 6\n03/01/26 07:00 PM 19\n", "", "%m/%d/%y %I:%M %p"))

# Gaps.
for separator in ",;\t ":
    for missing in "", "NaN", '"NAN"', "NA", "#N/A", "#DIV/0!", "null", "-", "-999.0":
        gives([(0, 4), (3, 7)], f"a gap of {missing!r}, parted by {separator!r}",
              read(f"# NODATA -999\n0|4\n1|{missing}\n2|{missing}\n3|7\n".replace("|", separator)),
              "warning: f:3:|2 rows|bridged")
    gives([(1, 4), (2, 7)], f"gaps at the ends, parted by {separator!r}",
          read("t|T\n0|\n1|4\n2|7\n3|\n".replace("|", separator), "t,T"), "f:2:|line 3 to line 4")
HOURS = [0, 1, 2, 5, 6, 7, 9]
gives([(utc(2026, 3, 1, h), h) for h in HOURS], "absent rows",
      read("".join(f"2026-03-01T{h:02}:00,{h}\n" for h in HOURS)), "f:4:|10800 s|3600 s|2 such")
gives([(utc(2026, m, 1), m) for m in range(1, 13)], "months are even enough",
      read("".join(f"2026-{m:02}-01,{m}\n" for m in range(1, 13))))

# Dates.
gives([(utc(2026, 3, 1, 6), 2), (utc(2026, 3, 1, 18), 8)], "a weather file",
      read("Date,Air (°C),Remark\n2026-03-01 06:00,2.0,frost\n2026-03-01 12:00,,sensor off\n"
           "2026-03-01 18:00,8.0,\n", "1,2"), "f:3:|1 row")
PROBE = ('"Plot title: bed"\n"#","Date Time, GMT+01:00","Temp, °C"\n'
         "1,06/27/16 11:30:00 AM,13.5,,\n2,06/27/16 12:00:00 PM,14.5,,\n")
gives([(utc(2016, 6, 27, 11, 30), 13.5), (utc(2016, 6, 27, 12), 14.5)], "a probe's log",
      read(PROBE, "2,3", "%m/%d/%y %I:%M:%S %p"))
for head, form, columns in [
        ("", "{} {},{}\n", ""), ("", "{} {}\t{}\n", ""), ("", "{} {} {}\n", ""),
        ("", '"{} {}" {}\n', ""), ("", "{},{},{}\n", ""), ("", "{} {} {} 80\n", "1,3"),
        ("time T RH\n", "{} {} {} 80\n", "1,2"), ("time T RH\n", "{} {} {} 80\n", "time,T"),
        ("day time T RH\n", "{} {} {} 80\n", "day,T"), ("day;time;T\n", "{};{};{}\n", "day,T")]:
    gives([(utc(2026, 3, 1, h, 30), h) for h in (6, 7)], f"date and time in {head + form!r}",
          read(head + "".join(form.format("2026-03-01", f"0{h}:30", h) for h in (6, 7)), columns))
gives([(utc(2024, 2, 29), 1), (utc(2024, 3, 1), 2)], "24:00 ends a day",
      read("2024-02-29,1\n2024-02-29 24:00,2\n"))
random.seed(1)
for form, iso in [
        ("%Y-%m-%d", True), ("%Y-%m-%dT%H:%M", True), ("%Y-%m-%d %H:%M:%S.%f", True),
        ("%Y-%m-%dT%H:%M:%SZ", True), ("%Y-%m-%d %H:%M:%S%z", True), ("%Y%m%dT%H%M%S", True),
        ("%Y-%m-%dT%H:%M-03:30", True), ("%d.%m.%Y %H:%M", False), ("%Y%m%d%H", False),
        ("%m/%d/%Y %I:%M %p", False), ("%a, %d %b %Y %H:%M:%S %z", False), ("%B %d %Y", False),
        ("%Y %j", False), ("%d/%m/%Y %H:%M:%S.%f", False)]:
    zone = timezone(timedelta(minutes=345))
    texts = [(datetime(year, 1, 1, tzinfo=zone) + timedelta(random.uniform(0, 366))).strftime(form)
             for year in range(1890, 2110, 2)]
    dates = [datetime.strptime(text, form.replace("-03:30", "%z")) for text in texts]
    run = read("".join(f"{text};5\n" for text in texts), "", "" if iso else form)
    ok(close([row[0] for row in rows(run.stdout)],
             [date.replace(tzinfo=date.tzinfo or timezone.utc).timestamp() for date in dates], 1e-6)
       and run.stdout.startswith(b"# dates"), f"two centuries of {form}", run.said)
gives([(utc(1969, 1, 2, 3, 4, 5), 1), (utc(2068, 1, 2, 3, 4, 5) + 0.5, 2)], "%D %T",
      read("01/02/69 03:04:05,1\n01/02/68 03:04:05.5,2\n", "", "%D %T"))
gives([(1.7e9, 1), (1.8e9 + 0.5, 2)], "%s", read("1700000000,1\n1800000000.5,2\n", "", "%s"))

for content, columns, form, said in [
        (PROBE, "2,3", "", "f:3:|--date-format"), ("01-02-03,1\n", "", "", "f:1:|--date-format"),
        ("Mar 1 2026,1\n", "", "", "--date-format"),
        (PROBE, "2,3", "%d/%m/%y %r", "f:3:|not a date"),
        (PROBE, "2,3", "%D", "f:3:|not a date"), (PROBE, "2,3", "%Q", "%Q|not supported"),
        (PROBE, "2,3", "%D %", "not supported"), (PROBE, "2,3", "%D" * 99, "too long"),
        ("2026-02-29,1\n", "", "", "f:1:|does not exist"), ("2100-02-29,1\n", "", "", "not exist"),
        ("31.04.2026,1\n", "", "%d.%m.%Y", "not exist"), ("2026 366,1\n", "", "%Y %j", "f:1:"),
        ("2026-03-01 14:60,1\n", "", "", "nor a date"),
        ("2026-03-01 24:01,1\n", "", "", "not exist"), ("13:00 AM,1\n", "", "%R %p", "not exist"),
        ("2026-03-01,1\n5,2\n", "", "", "f:2:|a number, but line 1"),
        ("2026-03-01 00:00Z,1\n2026-03-01 01:00,2\n", "", "", "f:2:|no zone"),
        ("0 1\n2 3\n1 4\n", "", "", "f:3:|falls"), ("0 1\n2 NA\n1 4\n", "", "", "f:3:|falls"),
        ("0 1\n2 3\n2 4\n2 5\n", "", "", "f:4:|third"), ("0 1\n", "", "", "too few"),
        ("1 1\n1 2\n", "", "", "too few"), ("0,1\n1,2\n", "1,5", "", "column 5 has 0"),
        ("", "", "", "no data"), ("0 1\n1 inf\n", "", "", "f:2:|not finite"),
        ("0 1\n1 wet\n", "", "", "f:2: 'wet'"), ("0,1\n,2\n", "", "", "f:2: cell 1 is empty"),
        ("0 1\n1 2\ntotal 3\n", "", "", "f:3: 'total'"), ("0;1.5\n1;2,5\n", "", "", "decimal mark"),
        ("t,T,RH\n0,1,2\n", "", "", "X,U. They|t, T, RH"), ("t,T\n0,1\n", "t,D", "", "'D'|t, T"),
        ("4,2026-03-01\n", "", "", "f:1: '2026-03-01'|--columns"),
        ("0,1\n", "2", "", "takes two"), ("0 1 2\n1 3\n", "1,2", "", "f:2:|ragged"),
        ("t,T\n0,1\n1,2,5\n", "t,T", "", "f:3:|ragged"), ("t T\n1 0 4\n", "t,T", "", "by number"),
        (npy("<f8", (2, 2), bytes(32)), "", "", ".npy"), ("PK\3\4", "", "", "archive")]:
    fails(1, said, read(content, columns, form), f"a bad table, {content[:30]!r}")
done()
