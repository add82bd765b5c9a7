AC_PREREQ([2.69])
AC_INIT([symfd], m4_esyscmd_s([sed -n 's/^#define SYMFD_VERSION "\(.*\)"/\1/p' src/symfd.h]))
AC_CONFIG_SRCDIR([src/symfd.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_AWK
: "${AR_FLAGS=cr}" "${ARFLAGS=cr}" # the default, cru, draws a warning from ar
AC_SUBST([ARFLAGS])
AC_SYS_LARGEFILE
LT_INIT
LT_LIB_M

AC_COMPILE_IFELSE([AC_LANG_SOURCE([[
#if defined __FAST_MATH__ || (defined __FINITE_MATH_ONLY__ && __FINITE_MATH_ONLY__)
#error
#endif
int main(void) { return 0; }]])], [],
  [AC_MSG_ERROR([symfd tests for NaN and infinity: build it without -ffast-math, -Ofast or -ffinite-math-only])])

SYMFD_FLAG([STD_CFLAGS], [-std=c11])
SYMFD_FLAG([EXACT_CFLAGS], [-ffp-contract=off])
SYMFD_FLAG([WARN_CFLAGS], [-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
  -Wmissing-prototypes -Wcast-qual -Wformat=2 -Wundef -Wvla -Wno-missing-field-initializers])

# The library must run in a thread of 128 KB. Sanitizers and unoptimised builds pad the frames.
AS_CASE([" $CC $CFLAGS "], [*" -fsanitize="*], [], [*" -O"[[23]]" "*],
  [SYMFD_FLAG([FRAME_CFLAGS], [-Wframe-larger-than=24576])])

# The tuned kernels need GCC's vector types. Each is compiled for its own processor.
SYMFD_FLAG([TUNED_CFLAGS], [-ffp-contract=fast -ftree-vectorize],
  [[typedef double pair __attribute__((vector_size(16))); pair twice(pair x) { return 2 * x; }]])
m4_define([symfd_x86], [[int usable(void) { return __builtin_cpu_supports("avx512f"); }]])
SYMFD_FLAG([AVX2_CFLAGS], [-mavx2 -mfma], [symfd_x86])
SYMFD_FLAG([AVX512_CFLAGS], [-mavx512f -mfma], [symfd_x86])
AM_CONDITIONAL([PORTABLE], [test -n "$TUNED_CFLAGS"])
AM_CONDITIONAL([AVX2], [test -n "$TUNED_CFLAGS" && test -n "$AVX2_CFLAGS"])
AM_CONDITIONAL([AVX512], [test -n "$TUNED_CFLAGS" && test -n "$AVX512_CFLAGS"])
AC_OPENMP
SYMFD_PYTHON

# Only the command's formulas need muparser.
AC_ARG_WITH([muparser], [AS_HELP_STRING([--without-muparser], [build a command that takes no formulas])])
AS_IF([test "$with_muparser" = no], [AM_CONDITIONAL([HAVE_MUPARSER], [false])],
  [SYMFD_LIBRARY([MUPARSER], [muParserDLL.h], [mupDefineFunUserData1], [-lmuparser])])
AM_COND_IF([HAVE_MUPARSER], [], [AS_CASE([$with_muparser], [no], [],
  [""], [AC_MSG_WARN([muparser 2.3.3 or later was not found: the command will take numbers and files, but no formulas])],
  [AC_MSG_ERROR([--with-muparser was given, but muparser 2.3.3 or later was not found])])])

# Only verify/ needs GSL, and it says so when GSL is missing.
SYMFD_LIBRARY([GSL], [gsl/gsl_linalg.h], [gsl_linalg_exponential_ss], [-lgsl -lgslcblas -lm])

# Only the benchmark needs these. SUNDIALS 7 has one more library than 6.
SYMFD_LIBRARY([LAPACK], [lapack.h], [dpttrs_], [-llapack])
SYMFD_LIBRARY([FFTW], [fftw3.h], [fftw_execute], [-lfftw3 -lm])
AC_CHECK_HEADER([sundials/sundials_core.h],
  [: "${SUNDIALS_LIBS:=-lsundials_cvode -lsundials_sunlinsolklu -lsundials_core}"])
SYMFD_LIBRARY([SUNDIALS], [cvode/cvode.h], [SUNContext_Create],
  [-lsundials_cvode -lsundials_sunlinsolklu])
AM_CONDITIONAL([HAVE_PEERS],
  [test -z "$HAVE_GSL_TRUE$HAVE_LAPACK_TRUE$HAVE_FFTW_TRUE$HAVE_SUNDIALS_TRUE"])
SYMFD_FLAG([NATIVE_CFLAGS], [-march=native -mprefer-vector-width=512 -ffp-contract=fast -ftree-vectorize])

AC_CONFIG_FILES([Makefile symfd.pc:src/symfd.pc.in])
AC_OUTPUT
