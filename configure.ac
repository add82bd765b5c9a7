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

SYMFD_FLAG([STD_CFLAGS], [-std=c11])
SYMFD_FLAG([EXACT_CFLAGS], [-ffp-contract=off])
SYMFD_FLAG([WARN_CFLAGS], [-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
  -Wmissing-prototypes -Wcast-qual -Wformat=2 -Wundef -Wvla -Wno-missing-field-initializers])

# Only verify/ needs GSL, and it says so when GSL is missing.
SYMFD_LIBRARY([GSL], [gsl/gsl_linalg.h], [gsl_linalg_exponential_ss], [-lgsl -lgslcblas -lm])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
