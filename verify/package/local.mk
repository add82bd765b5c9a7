# The package as a user meets it: its build, its manual and its installation.
package_tests = verify/package/build.py verify/package/figures.py verify/package/manual.py \
  verify/package/time-limit.py
TESTS += $(package_tests)
EXTRA_DIST += $(package_tests) verify/package/installed.sh

# The manual's example, which manual.py runs.
EXTRA_PROGRAMS += doc/examples/heat
doc_examples_heat_LDADD = libsymfd.la $(LIBM)
CLEANFILES += doc/examples/heat$(EXEEXT)
check_SCRIPTS += doc/examples/heat$(EXEEXT)

installcheck-local: need-programs
	@$(need) pkg-config pkg-config; $(need) c++ g++; $(need) gfortran gfortran
	PYTHON='$(PYTHON)' $(SHELL) $(srcdir)/verify/package/installed.sh '$(abs_srcdir)' '$(bindir)' \
	  '$(libdir)' '$(mandir)' '$(if $(noinst_DATA),$(pythondir))'
