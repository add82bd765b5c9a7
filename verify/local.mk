# Every test speaks TAP. A program NAME.test is built from NAME.c; NAME.sh and NAME.py are scripts.
AM_CPPFLAGS += -I$(srcdir)/verify
TEST_EXTENSIONS = .test .sh .py
TEST_LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/verify/tools/driver.sh \
  $(AM_V_P) $(top_srcdir)/build-aux/tap-driver.sh
limited = python3 -B $(top_srcdir)/verify/tools/limit.py
TEST_LOG_COMPILER = $(limited)
SH_LOG_DRIVER = $(TEST_LOG_DRIVER)
SH_LOG_COMPILER = $(limited) $(SHELL)
PY_LOG_DRIVER = $(TEST_LOG_DRIVER)
PY_LOG_COMPILER = $(limited) python3 -B
AM_TESTS_ENVIRONMENT = export srcdir='$(abs_srcdir)' builddir='$(abs_builddir)' CC='$(CC)' \
  AWK='$(AWK)' PYTHON='$(PYTHON)' PYTHONPATH='$(abs_srcdir)/verify/command';
TESTS += $(check_PROGRAMS)

check_LIBRARIES += verify/libtap.a
verify_libtap_a_SOURCES = verify/support/tap.c verify/support/tap.h

# What a test links, unless it says otherwise.
LDADD = verify/libsupport.a verify/libtap.a libsymfd.la $(GSL_LIBS) $(LIBM)

check_PROGRAMS += verify/tuned/kernels.test verify/tuned/wavefront.test
verify_tuned_wavefront_test_SOURCES = verify/tuned/wavefront.c verify/exact/force.c
check_PROGRAMS += verify/tuned/multigrid.test
verify_tuned_multigrid_test_LDFLAGS = -static

include verify/claims.mk
include verify/proof/local.mk
include verify/api/local.mk
include verify/command/local.mk
include verify/bindings/local.mk
include verify/package/local.mk
include verify/released/local.mk
include verify/port/local.mk
include verify/bench/local.mk
include verify/fuzz/local.mk

# These take most of the time, and none tests a claim of the paper. make check SLOW=1 runs them too.
slow_tests = $(addprefix verify/,api/clock api/meddling api/memory api/tolerance api/traps \
  exact/steady tuned/wavefront port/port package/figures package/manual released/released \
  $(addprefix command/,advice analyse end-to-end formulas graded lookup means measured plots \
  problems products rules steady times))
$(if $(SLOW),,$(slow_tests:=.log)): limited = echo '1..0 \# SKIP it needs SLOW=1:'

# The verdict comes last, since it reads the other logs and ends with the summary.
TESTS += verify/paper/verdict.sh
verify/paper/verdict.log: $(filter-out verify/paper/verdict.log,$(TEST_LOGS)) $(claims:.test=.log)
EXTRA_DIST += verify/paper/verdict.sh verify/tools/driver.sh verify/tools/limit.py
