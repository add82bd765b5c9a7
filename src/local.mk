problem_sources = \
  src/problem/grid.c src/problem/grid.h src/problem/message.c src/problem/message.h \
  src/problem/patches.c src/problem/problem.c src/problem/problem.h src/problem/rate.c \
  src/problem/survey.c src/problem/system.c src/problem/system.h \
  src/problem/constants.h src/problem/inflow.c
method_sources = \
  src/method/capacity.c src/method/catalogue.c src/method/catalogue.h src/method/classical.c \
  src/method/compose.c src/method/exponent.c src/method/flux.c src/method/gain.c src/method/line.h src/method/method.h \
  src/method/names.c src/method/rules.c src/method/step.c src/method/sweep.c src/method/wall.h
tuned_sources = \
  src/tuned/dispatch.c src/tuned/ends.c src/tuned/halving.c src/tuned/lattice.c \
  src/tuned/lattice.h src/tuned/pass.h src/tuned/recurrence.c \
  src/tuned/subnormals.c src/tuned/threads.c src/tuned/traps.c src/tuned/tuned.h
step_sources = \
  src/step/accuracy.c src/step/blow-up.c src/step/constants.h src/step/growth.c src/step/job.h \
  src/step/local.c src/step/passes.c src/step/refusals.c src/step/stability.c src/step/stages.c \
  src/step/stages.h src/step/stepper.c
exact_sources = \
  src/exact/aggregation.c src/exact/choice.c src/exact/choice.h src/exact/steps.c src/exact/tolerance.c \
  src/exact/balance.c src/exact/balance.h src/exact/steady.c \
  src/exact/boxes.c src/exact/boxes.h src/exact/islands.c \
  src/exact/iteration.c src/exact/iteration.h \
  src/exact/constants.h src/exact/elimination.c \
  src/exact/engine.h src/exact/exact.h src/exact/fit.c src/exact/fit.h src/exact/krylov.c \
  src/exact/magnification.c src/exact/march.c src/exact/march.h src/exact/multigrid.c \
  src/exact/network.c src/exact/network.h src/exact/powers.c src/exact/projection.c \
  src/exact/projection.h src/exact/resolvent.c src/exact/resolvent.h src/exact/series.c \
  src/exact/series.h src/exact/weights.c src/exact/weights.h src/exact/windows.c
api_sources = \
  src/api/constants.h src/api/scheme.c src/api/search.c src/api/solve.c src/api/solver.c \
  src/api/solver.h src/api/steady.c src/api/steps.c src/api/terms.c
library_sources = $(problem_sources) $(method_sources) $(tuned_sources) $(step_sources) \
  $(exact_sources) $(api_sources)

noinst_HEADERS = src/tuned/cycle.h src/tuned/rows.h \
  src/tuned/blocks.h src/tuned/patches.h src/tuned/bundle.h src/tuned/kernel.h src/tuned/scan.h \
  src/tuned/stencil.h src/tuned/vector.h src/tuned/wavefront.h
noinst_LTLIBRARIES =
if PORTABLE
AM_CPPFLAGS += -DSYMFD_PORTABLE
noinst_LTLIBRARIES += libportable.la
libportable_la_SOURCES = src/tuned/portable.c
libportable_la_CFLAGS = $(libsymfd_la_CFLAGS) $(TUNED_CFLAGS)
endif
if AVX2
AM_CPPFLAGS += -DSYMFD_AVX2
noinst_LTLIBRARIES += libavx2.la
libavx2_la_SOURCES = src/tuned/avx2.c
libavx2_la_CFLAGS = $(libsymfd_la_CFLAGS) $(TUNED_CFLAGS) $(AVX2_CFLAGS)
endif
if AVX512
AM_CPPFLAGS += -DSYMFD_AVX512
noinst_LTLIBRARIES += libavx512.la
libavx512_la_SOURCES = src/tuned/avx512.c
libavx512_la_CFLAGS = $(libsymfd_la_CFLAGS) $(TUNED_CFLAGS) $(AVX512_CFLAGS)
endif

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = symfd.pc
include_HEADERS = src/symfd.h
lib_LTLIBRARIES = libsymfd.la
libsymfd_la_SOURCES = $(library_sources)
libsymfd_la_CFLAGS = $(AM_CFLAGS) $(FRAME_CFLAGS)
libsymfd_la_LIBADD = $(noinst_LTLIBRARIES) $(LIBM)
libsymfd_la_LDFLAGS = -version-info 3:0:2 -no-undefined \
  -export-symbols-regex '^symfd_(version$$|status_|catalogue_|scheme_|solver_)'

# The command links the library statically, so that build/symfd is a program and no wrapper.
input_sources = \
  src/command/input/cells.c src/command/input/columns.c src/command/input/coordinates.c \
  src/command/input/dates.c src/command/input/series.c \
  src/command/input/head.c src/command/input/input.c src/command/input/input.h \
  src/command/input/layout.c src/command/input/lines.c src/command/input/npy.c \
  src/command/input/rows.c src/command/input/table.c src/command/input/text.h \
  src/command/output/output.c src/command/output/output.h src/command/report.c \
  src/command/report.h
command_sources = \
  $(input_sources) src/command/command.h src/command/compare.c src/command/gain.c \
  src/command/main.c src/command/numbers.c src/command/options.c src/command/options.h \
  src/command/keys.h src/command/settle.c \
  src/command/refine.c src/command/solve/boundary.c src/command/solve/coarse.c \
  src/command/schemes.c src/command/words.c src/command/analyse/analyse.c \
  src/command/analyse/analysis.h src/command/analyse/figure.c src/command/analyse/limits.c \
  src/command/analyse/steps.c \
  src/command/formula/features.c src/command/formula/means.c src/command/formula/means.h \
  src/command/formula/breaks.c src/command/formula/hints.c src/command/formula/tables.c \
  src/command/formula/tables.h src/command/problem/sampling.c \
  src/command/formula/functions.c src/command/formula/product.c src/command/formula/product.h \
  src/command/formula/rule.c src/command/formula/rule.h src/command/formula/formula.c \
  src/command/formula/formula.h src/command/output/formats.c src/command/output/gnuplot.c \
  src/command/output/measures.c src/command/output/plot.c src/command/output/plot.h \
  src/command/output/results.h src/command/output/panels.h src/command/output/axes.c \
  src/command/output/curves.c src/command/output/cut.c src/command/output/maps.c \
  src/command/problem/grading.c \
  src/command/problem/interpolate.c src/command/problem/problem.c src/command/problem/problem.h \
  src/command/problem/profile.c src/command/problem/run.h src/command/problem/setup.c \
  src/command/problem/terms.c src/command/solve/check.c src/command/solve/record.c \
  src/command/solve/record.h src/command/solve/solve.c src/command/solve/summary.c \
  src/command/solve/readings.c src/command/solve/warnings.c
bin_PROGRAMS = symfd
symfd_SOURCES = $(command_sources)
symfd_LDADD = libsymfd.la $(LIBM)
symfd_LDFLAGS = -static
if HAVE_MUPARSER
symfd_SOURCES += src/command/formula/muparser.c
symfd_LDADD += $(MUPARSER_LIBS)
else
symfd_SOURCES += src/command/formula/no-muparser.c
endif
