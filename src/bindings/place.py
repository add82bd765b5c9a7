"""Usage: place.py FOLDER LIBRARY [LIBRARY...] <symfd.py

Prints the module as it should stand in FOLDER. It looks for the first library by a relative path,
so the two can be staged or moved together, and then for the others as they are written.
"""
import sys
from os.path import basename, dirname, join, realpath, relpath

folder, library, *others = sys.argv[1:]
places = [join(relpath(realpath(dirname(library)), realpath(folder)), basename(library)), *others]
for line in sys.stdin:
    sys.stdout.write(f"_PLACES = {places!a}\n" if line.startswith("_PLACES = ") else line)
