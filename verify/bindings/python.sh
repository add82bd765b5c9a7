#!/bin/sh
# Runs python-module.py on the module of the build tree, if there is one.
if [ ! -f "${builddir:?}/python/symfd.py" ]; then
    echo "1..0 # SKIP this build has no Python module"
    exit
fi
export PYTHONPATH="$builddir/python:$PYTHONPATH"
exec sh "${srcdir:?}/verify/tools/with-numpy.sh" "$srcdir/verify/bindings/python-module.py"
