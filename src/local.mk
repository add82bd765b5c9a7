# In reading order: the manual weaves these.
method_sources = \
  src/method/method.h src/method/rules.c src/method/line.h src/method/sweep.c src/method/gain.c \
  src/method/compose.c src/method/step.c src/method/wall.h src/method/flux.c \
  src/method/classical.c src/method/catalogue.h src/method/catalogue.c
solver_sources = \
  src/solver/accuracy.c src/solver/grid.c src/solver/pass.h src/solver/prepare.c src/solver/run.c \
  src/solver/scheme.c src/solver/solver.c src/solver/solver.h src/solver/stability.c \
  src/solver/status.c src/solver/tolerance.c

include_HEADERS = src/symfd.h
lib_LTLIBRARIES = libsymfd.la
libsymfd_la_SOURCES = $(method_sources) $(solver_sources)
libsymfd_la_LIBADD = $(LIBM)
libsymfd_la_LDFLAGS = -version-info 1:0:0 -no-undefined \
  -export-symbols-regex '^symfd_(version$$|status_|catalogue_|scheme_|solver_)'
