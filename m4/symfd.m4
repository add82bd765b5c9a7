# SYMFD_FLAG(VARIABLE, FLAGS, [PROGRAM])
# Substitutes VARIABLE: FLAGS if the compiler takes them without a word, and nothing otherwise.
AC_DEFUN([SYMFD_FLAG], [
  AC_MSG_CHECKING([for $1])
  symfd_saved=$CFLAGS
  CFLAGS="$CFLAGS $2 -Werror"
  AC_COMPILE_IFELSE([AC_LANG_SOURCE([m4_default([$3], [[int main(void) { return 0; }]])])],
    [$1="$2"], [$1=])
  CFLAGS=$symfd_saved
  AC_MSG_RESULT([${$1:-none}])
  AC_SUBST([$1])
])

# SYMFD_LIBRARY(NAME, HEADER, FUNCTION, LIBS)
# Sets the conditional HAVE_NAME, and NAME_LIBS unless the user has. Nothing is added to LIBS, so
# that only the programs that ask for the library link it.
AC_DEFUN([SYMFD_LIBRARY], [
  AC_ARG_VAR([$1_LIBS], [linker flags for $1 (default: $4)])
  : "${$1_LIBS:=$4}"
  symfd_saved=$LIBS
  symfd_found=no
  LIBS="$$1_LIBS $LIBS"
  AC_CHECK_HEADER([$2], [AC_CHECK_FUNC([$3], [symfd_found=yes])])
  LIBS=$symfd_saved
  AM_CONDITIONAL([HAVE_$1], [test $symfd_found = yes])
])
