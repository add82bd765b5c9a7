"""A figure follows a changed parameter, or says why it cannot."""
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from harness import BUILD, SOURCE, done, ok

os.environ["PATH"] = f"{BUILD}:{os.environ['PATH']}"
shutil.copytree(SOURCE / "doc/figures", "figures", copy_function=shutil.copyfile)
os.chmod("figures", 0o755)


def redraw(name, **changes):
    """Edits the script as the manual says, and draws it as make does."""
    script = (SOURCE / f"doc/figures/{name}.sh").read_text("utf-8")
    for key, value in changes.items():
        script, count = re.subn(rf"(?<=\s){key}=('.*'|\S+)", f"{key}='{value}'", script)
        assert count == 1, f"{key} is set {count} times in {name}.sh"
    Path(f"figures/{name}.sh").write_text(script, "utf-8")
    return subprocess.run(f"bash figures/{name}.sh >data && bash figures/draw.sh {name} data svg",
                          shell=True, capture_output=True, encoding="utf-8")


def curves(svg):
    """How many of the curves have five points or more inside their panel."""
    groups = [ElementTree.tostring(group, "unicode") for group in ElementTree.fromstring(svg).iter()
              if group.get("id", "").startswith("gnuplot_plot_")]
    return sum(len(set(re.findall(r"(?:\bL|translate\()([\d.]+),", group))) >= 5
               for group in groups)


def follows(name, count, words, **changes):
    run = redraw(name, **changes)
    found = curves(run.stdout) if run.returncode == 0 else 0
    ok(found == count and words in run.stdout, f"{name} with {changes} shows its {count} curves",
       f"{found} curves\n{run.stderr}")


def refuses(name, words, **changes):
    run = redraw(name, **changes)
    ok(run.returncode != 0 and words in run.stderr, f"{name} with {changes} fails: {words}",
       run.stderr)


follows("figure1", 3 * 5, "r = 1/8", rs="1/8 1 5")
follows("figure2", 2 * 4, "u(x, 2)", sigma=1.5, time=2)
follows("figure3", 1 + 4 * 2, "T4: n = 4", sigma=1, schemes="12×Euler:1 T4:4")
follows("figure4", 8 + 2 * 9, "η = 0.3", eta=0.3)
follows("figure5", 7 * 2, "u(x, 5)", time=5, points=200)
follows("figure6", 1 + 4 * 2, "A2C: n = 2", center=-2, time=4, points=200, schemes="A2C:2 RW1A:1")
follows("figure7", 7 + 2, "D = 0.02", diffusivity=0.02, time=10)
follows("figure8", 2 * 3, "D = 0.5, t = 1", diffusivity=0.5, times="1 7")
follows("seamless", 3 + 2, "u(x, 6)", time=6)
follows("refinement", 2 * 2 + 1, "t = 0.02", time=0.02, levels=5)
ticks = re.findall(r">\s*(0\.\d+)<", redraw("figure3", schemes="D2S:2").stdout.split("limit|")[0]
                   .split(">limit ")[-1])
ok(ticks == ["0.01", "0.1"], "figure3's log axis of dt has a label for each decade", ticks)
refuses("figure7", "cannot draw FR", diffusivity=0.5)
refuses("figure4", "is not a number", eta="big")
refuses("figure4", "cannot draw figure4", eta=0)
done()
