# make bench. Only this program links LAPACK and FFTW.
EXTRA_PROGRAMS += verify/bench/bench
verify_bench_bench_SOURCES = verify/bench/bench.c verify/bench/bench.h verify/bench/peers.c \
  verify/bench/precision.c verify/bench/steps.c
verify_bench_bench_CFLAGS = $(AM_CFLAGS) $(NATIVE_CFLAGS)
verify_bench_bench_LDADD = libsymfd.la $(LAPACK_LIBS) $(FFTW_LIBS) $(GSL_LIBS) $(LIBM)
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
	@echo "symfd: the benchmark needs GSL, LAPACK and FFTW; install libgsl-dev, liblapacke-dev" \
	  "and libfftw3-dev and configure again, or run ./bootstrap bench" >&2; exit 1
endif
