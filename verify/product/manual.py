"""The manual's commands run as typed, and its listings are the files that are tested."""
import math
import os
import re
import subprocess

from harness import BUILD, SOURCE, close, done, ok

os.symlink(SOURCE / "data", "data")
os.symlink(BUILD, "build")
os.environ["PATH"] = f"{BUILD}:{os.environ['PATH']}"

for page in [SOURCE / "README.md", *sorted(SOURCE.glob("doc/*.md"))]:
    text = page.read_text(encoding="utf-8")
    for command in re.findall(r"^(?:build/)?symfd (?:solve|gain) -(?:.*[\\|]\n)*.*", text,
                              re.M):
        run = subprocess.run(command, shell=True, capture_output=True, stdin=subprocess.DEVNULL)
        ok(run.returncode == 0 and b"warning" not in run.stderr,
           f"{page.name}: {command[:60]}", run.stderr)
    links = re.findall(r"\]\((?!http)([^)#]+)", text)
    if links:
        ok(all((page.parent / link).exists() for link in links), f"the links of {page.name}", links)

library = (SOURCE / "doc/library.md").read_text(encoding="utf-8")
for name in "heat.c", "heat.py", "heat.f90":
    ok((SOURCE / "doc/examples" / name).read_text() in library, f"library.md lists {name}")
functions = set(re.findall(r"(symfd_\w+)\(", (SOURCE / "src/symfd.h").read_text()))
missing = [name for name in functions - {"symfd_rule", "symfd_monitor"} if name not in library]
ok(len(functions) > 30 and not missing, "library.md names every function", missing)

# Central differences damp sin(pi x) at this rate, and the example asks for 1e-9.
rate = 4 * 100**2 * math.sin(math.pi / 200)**2
said = subprocess.run(BUILD / "doc/examples/heat", capture_output=True, text=True).stdout
ok(close([float(said.split()[2])], [math.exp(-0.1 * rate)], 1e-9), "heat.c is right", said)
done()
