# make bench. Only this program links LAPACK, FFTW and SUNDIALS.
EXTRA_PROGRAMS += verify/bench/bench
verify_bench_bench_SOURCES = verify/bench/bench.c verify/bench/bench.h verify/bench/command.c \
  verify/bench/cvode.c verify/bench/exact.c verify/bench/family.c verify/bench/memory.c \
  verify/bench/peers.c verify/bench/precision.c verify/bench/problem.c verify/bench/problem.h \
  verify/bench/race.c verify/bench/rate.c verify/bench/relatives.c verify/bench/sine.c \
  verify/bench/steps.c verify/bench/sundials.h verify/bench/targets.c verify/bench/terms.c \
  verify/bench/tridiagonal.c verify/bench/vector.c verify/exact/force.c
verify_bench_bench_CFLAGS = $(AM_CFLAGS) $(NATIVE_CFLAGS)
verify_bench_bench_LDADD = libsymfd.la $(SUNDIALS_LIBS) $(LAPACK_LIBS) $(FFTW_LIBS) $(GSL_LIBS) $(LIBM)
verify_bench_bench_LDFLAGS = -static
EXTRA_DIST += verify/bench/precision.gp
CLEANFILES += verify/bench/bench$(EXEEXT) bench.md precision.dat precision.png

.PHONY: bench
if HAVE_PEERS
bench: verify/bench/bench$(EXEEXT) symfd$(EXEEXT)
	@$(need) gnuplot gnuplot
	verify/bench/bench ./symfd precision.dat >bench.md && cat bench.md
	LC_ALL=C.UTF-8 GNUPLOT_LIB=$(figure_source) gnuplot --default-settings \
	  -e "data = 'precision.dat'; format = 'png'" $(srcdir)/verify/bench/precision.gp >precision.png
else
bench:
	@echo "symfd: the benchmark needs GSL, LAPACK, FFTW and SUNDIALS 6 or 7; install libgsl-dev," \
	  "liblapacke-dev, libfftw3-dev and libsundials-dev and configure again, or run" \
	  "./bootstrap bench" >&2; exit 1
endif
