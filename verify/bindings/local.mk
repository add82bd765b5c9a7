# The modules for Python and Fortran.
TESTS += verify/bindings/python.sh verify/bindings/fortran.py
EXTRA_DIST += verify/bindings/python.sh verify/bindings/python-module.py \
  verify/bindings/fortran.py verify/bindings/calls.f90 verify/bindings/declared.py \
  verify/tools/with-numpy.sh
check_SCRIPTS += symfd.f90 $(noinst_DATA)
