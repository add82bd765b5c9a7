# The command's tests. Their harness.py also serves the Python tests of the other folders.
command_tests = verify/command/advice.py verify/command/command.py verify/command/compare.py \
  verify/command/end-to-end.py verify/command/formulas.py verify/command/input.py \
  verify/command/measured.py verify/command/output.py verify/command/problems.py \
  verify/command/tables.py verify/command/exact.py verify/command/times.py \
  verify/command/graded.py verify/command/analyse.py verify/command/rules.py \
  verify/command/means.py verify/command/grid.py verify/command/series.py \
  verify/command/lookup.py verify/command/steady.py verify/command/plots.py \
  verify/command/products.py
TESTS += $(command_tests)
EXTRA_DIST += $(command_tests) verify/command/harness.py verify/command/model.py \
  verify/command/faults.c
check_SCRIPTS = need-programs

# The command as it is built without muparser, which formulas.py runs.
EXTRA_PROGRAMS += verify/command/symfd-bare
verify_command_symfd_bare_SOURCES = $(command_sources) src/command/formula/no-muparser.c
verify_command_symfd_bare_LDADD = libsymfd.la $(LIBM)
CLEANFILES += verify/command/symfd-bare$(EXEEXT)
check_SCRIPTS += verify/command/symfd-bare$(EXEEXT)

# The dense exponential, for model.py.
EXTRA_PROGRAMS += verify/command/expm
verify_command_expm_LDADD = verify/libsupport.a verify/libtap.a $(LIBM)
CLEANFILES += verify/command/expm$(EXEEXT)
check_SCRIPTS += verify/command/expm$(EXEEXT)

# The reader of tables, for series.py.
EXTRA_PROGRAMS += verify/command/print-series
verify_command_print_series_SOURCES = verify/command/print-series.c $(input_sources)
verify_command_print_series_LDADD = $(LIBM)
CLEANFILES += verify/command/print-series$(EXEEXT)
check_SCRIPTS += verify/command/print-series$(EXEEXT)

.PHONY: need-programs
need-programs:
	@$(need) python3 python3; $(need) gnuplot gnuplot
if !HAVE_MUPARSER
	@echo "symfd: the tests need muparser; install libmuparser-dev and configure again," \
	  "or run ./bootstrap check" >&2; exit 1
endif
