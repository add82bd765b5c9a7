"""What symfd.h declares, read without the help of either module."""
import re

from harness import SOURCE

HEADER = re.sub(r"/\*.*?\*/", "", (SOURCE / "src/symfd.h").read_text(), flags=re.S)
ENUMERATORS = {name: int(value) for name, value in re.findall(r"(SYMFD_\w+) = (\d+)", HEADER)}
assert len(ENUMERATORS) == sum(body.count("SYMFD_") for body in re.findall(r"{[^{}]*}", HEADER))
CALLBACKS = set(re.findall(r"typedef \w+ (symfd_\w+)\(", HEADER))

# For each function and callback, the C types of its result and its arguments.
PROTOTYPES = {
    name: [result.strip(), *(re.sub(r"\w+$", "", argument).strip()
                             for argument in arguments.split(",") if argument != "void")]
    for result, name, arguments in re.findall(r"(\w+ \*?)(symfd_\w+)\(([^)]*)\)", HEADER)}
assert len(PROTOTYPES) == HEADER.count("(")
