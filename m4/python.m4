# SYMFD_PYTHON sets PYTHON, pythondir and the conditional PYTHON_MODULE. It prefers a Python that has
# NumPy, and a folder under the prefix that this Python already searches.
AC_DEFUN([SYMFD_PYTHON], [
AC_ARG_VAR([PYTHON], [the Python, 3.9 or later, for which to install the module; or no])
AC_ARG_VAR([pythondir], [where to install the Python module])
AC_MSG_CHECKING([for Python 3.9 or later])
symfd_wanted=$PYTHON
PYTHON=no
for symfd_module in numpy sys; do
  for symfd_python in ${symfd_wanted:-python3 /usr/bin/python3}; do
    AS_IF([test "$PYTHON" = no && "$symfd_python" -c \
      "import sys, $symfd_module; sys.exit(sys.version_info < (3, 9))" 2>/dev/null],
      [PYTHON=$symfd_python])
  done
done
AC_MSG_RESULT([$PYTHON])
AS_IF([test "$PYTHON" != no && test -z "$pythondir"], [pythondir='${prefix}/'`"$PYTHON" -c '
import os, site, sys
prefix = sys.argv.pop().replace("NONE", "/usr/local")
folders = (os.path.relpath(folder, prefix) for folder in site.getsitepackages())
print(next((folder for folder in folders if folder.startswith("lib")),
           "lib/python{}.{}/site-packages".format(*sys.version_info)))' "$prefix"`])
AM_CONDITIONAL([PYTHON_MODULE], [test "$PYTHON" != no && test "$enable_shared" = yes])
AM_COND_IF([PYTHON_MODULE], [], [AS_IF([test "$symfd_wanted" != no],
  [AC_MSG_NOTICE([the Python module is left out: it needs Python 3.9 and the shared library])])])
])
