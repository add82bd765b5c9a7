#!/bin/sh
# Every equation, figure and erratum is named by a passing test. This reads the other tests' logs.
exec python3 "${srcdir:?}/verify/tools/report.py" coverage "$srcdir" "${builddir:?}"
