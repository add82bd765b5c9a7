# One make for the whole tree: each folder's local.mk adds its part to these lists.
ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -I$(srcdir)/src -D_XOPEN_SOURCE=700
AM_CFLAGS = $(STD_CFLAGS) $(EXACT_CFLAGS) $(OPENMP_CFLAGS) $(WARN_CFLAGS)

EXTRA_DIST = bootstrap CITATION.cff README.md data
CLEANFILES =
EXTRA_PROGRAMS =
check_PROGRAMS =
check_LIBRARIES =
TESTS =

# $(need) PROGRAM PACKAGE stops a recipe that would otherwise fail obscurely.
need = need() { command -v "$$1" >/dev/null || { \
  echo "symfd: this target needs $$1; install $$2, or make it with ./bootstrap" >&2; exit 1; }; }; need

clean-local: clean-fuzz clean-manual clean-python

.DELETE_ON_ERROR:
.PRECIOUS: test-suite.log

include src/local.mk
include src/bindings/local.mk
include verify/local.mk
include doc/local.mk
