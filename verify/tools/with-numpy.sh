#!/bin/sh
# Usage: with-numpy.sh ARGUMENT...
#
# Runs the first Python that has NumPy: a distribution's package serves only its own.
for python in "${PYTHON:-python3}" python3 /usr/bin/python3; do
    if "$python" -c 'import numpy' 2>/dev/null; then
        exec "$python" -B "$@"
    fi
done
echo "symfd: this test needs NumPy; install python3-numpy, or run it with ./bootstrap" >&2
exit 1
