# The modules for other languages. Making them needs no Fortran compiler, and no NumPy.
EXTRA_DIST += src/bindings/fortran.awk src/bindings/place.py src/bindings/symfd.py
CLEANFILES += symfd.f90 python/symfd.py

# A compiled module serves only one compiler, so the source is installed.
nodist_include_HEADERS = symfd.f90
symfd.f90: $(srcdir)/src/bindings/fortran.awk $(srcdir)/src/symfd.h
	$(AM_V_GEN)$(AWK) -f $^ >$@

if PYTHON_MODULE
# $(place) FOLDER LIBRARY... prints the Python module. In its arguments, $dlname is the library's file.
place = . ./libsymfd.la && <$(srcdir)/src/bindings/symfd.py $(PYTHON) $(srcdir)/src/bindings/place.py

# This copy uses the library of the build tree.
noinst_DATA = python/symfd.py
python/symfd.py: src/bindings/symfd.py src/bindings/place.py libsymfd.la
	$(AM_V_GEN)$(MKDIR_P) python && $(place) python ".libs/$$dlname" >$@

install-data-local: libsymfd.la
	$(MKDIR_P) '$(DESTDIR)$(pythondir)'
	module=$$($(place) '$(DESTDIR)$(pythondir)' "$(DESTDIR)$(libdir)/$$dlname" \
	  "$(libdir)/$$dlname") && rm -f '$(DESTDIR)$(pythondir)/symfd.py' && umask 022 && \
	  printf '%s\n' "$$module" >'$(DESTDIR)$(pythondir)/symfd.py'

uninstall-local:
	rm -f '$(DESTDIR)$(pythondir)/symfd.py' '$(DESTDIR)$(pythondir)'/__pycache__/symfd.*.pyc
endif

.PHONY: clean-python
clean-python:
	rm -rf python/__pycache__
