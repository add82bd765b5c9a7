# The mathematics: the claims of the paper, and of what symfd adds to it.
check_LIBRARIES += verify/libsupport.a

if HAVE_GSL
verify_libsupport_a_SOURCES = \
  verify/support/formulas.c verify/support/formulas.h verify/support/matrix.c \
  verify/support/matrix.h verify/support/measure.c verify/support/measure.h \
  verify/support/problem.c verify/support/problem.h
check_PROGRAMS += verify/beyond/steps.test
else
verify_libsupport_a_SOURCES =
verify_libsupport_a_DEPENDENCIES = need-gsl
endif

.PHONY: need-gsl
need-gsl:
	@echo "symfd: the tests need GSL, the GNU Scientific Library; install libgsl-dev and" \
	  "configure again, or run ./bootstrap check" >&2; exit 1
