"""The Fortran module has all of the header, and calls the library."""
import os
import re
import shutil
import subprocess

from declared import ENUMERATORS, PROTOTYPES
from harness import BUILD, SOURCE, done, ok, skip

module = (BUILD / "symfd.f90").read_text()
found = {name: int(value) for name, value in re.findall(r"parameter :: (\w+) = (\d+)", module)}
lacking = ENUMERATORS.items() - found.items()
ok(not lacking, "the module has every enumerator, with its value", lacking)

found = {name: [" value :: " in line for line in re.findall(r".* :: (?!symfd_).*", body)]
         for name, body in re.findall(r"(\w+)\(.*\) bind\(c\)\n((?: {6}.*\n)*)", module)}
lacking = [name for name, (_, *arguments) in PROTOTYPES.items() if found.get(name) != [
    bool(re.fullmatch(r"[^*]*|.*(void|scheme|solver) \*", kind)) for kind in arguments]]
ok(not lacking, "and every function, with numbers and handles passed by value", lacking)

run = subprocess.run([os.environ["AWK"], "-f", SOURCE / "src/bindings/fortran.awk"], text=True,
                     input="int symfd_new(float x);\n", capture_output=True)
ok(run.returncode and "float x" in run.stderr, "a type that has no translation stops the build",
   run.stderr)

claim, libraries = "rules, functions, observers, monitors and strings work", BUILD / ".libs"
if shutil.which("gfortran") and (libraries / "libsymfd.so").exists():
    run = subprocess.run(["gfortran", "-std=f2018", BUILD / "symfd.f90",
                          SOURCE / "verify/bindings/calls.f90", f"-L{libraries}", "-lsymfd",
                          f"-Wl,-rpath,{libraries}"], capture_output=True, text=True)
    run = run if run.returncode else subprocess.run("./a.out", capture_output=True, text=True)
    ok(run.returncode == 0, claim, run.stderr)
else:
    skip(claim, "needs gfortran and the shared library")
done()
