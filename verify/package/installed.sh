#!/bin/sh
# Usage: installed.sh SRCDIR BINDIR LIBDIR MANDIR PYTHONDIR
#
# Tries the installed package from an empty folder. PYTHONDIR is empty if there is no such module.
set -eu
source=$1 bin=$2 lib=$3 man=$4 python=$5
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export LC_ALL=C PKG_CONFIG_PATH="$lib/pkgconfig" LD_LIBRARY_PATH="$lib"
count=0

check() {
    claim=$1
    shift
    count=$((count + 1))
    if ! "$@"; then
        echo "not ok $count - $claim"
        exit 1
    fi
    echo "ok $count - $claim"
}

# Each example prints "u(1/2) = VALUE", for sin(pi x) under central differences on 100 cells.
is_right() {
    "$@" | awk '{ error = $3 - exp(-4000 * sin(atan2(0, -1) / 200)^2) }
        END { exit !(NR == 1 && $3 ~ /^0\./ && error^2 < 1e-18) }'
}

builds() {
    file=$1 options=$2
    shift 2
    # shellcheck disable=SC2046,SC2086 # lists of words
    "$@" -Wall -Wextra -Werror "$source/doc/examples/$file" -x none \
        $(pkg-config $options --cflags --libs symfd) -lm -o heat && is_right ./heat
}

symbols() { nm "$@" | awk 'NF == 3 && $2 != "A" { print $3 }' | sort -u; }

exports_the_header() {
    grep -v '^typedef' "$source/src/symfd.h" | grep -o 'symfd_[a-z_]*(' | tr -d '(' | sort -u >declared
    symbols -D --defined-only "$lib/libsymfd.so.1" | cmp - declared
}

keeps_to_its_prefix() {
    symbols -g --defined-only "$lib/libsymfd.a" >defined && [ -s defined ] && ! grep -v ^symfd_ defined
}

check "the command solves and plots" "$bin/symfd" solve --profile sine --domain 0:1 --points 32 \
    --diffusivity 1 --time 0.01 --quiet --output u.csv --plot u.png
check "the plot is there" test -s u.png
check "the man page is there" test -s "$man/man1/symfd.1"
check "the shared library exports just what the header declares" exports_the_header
check "the static library defines only symfd_ symbols" keeps_to_its_prefix
check "the example builds as C" builds heat.c "" cc -std=c11 -pedantic
check "the example builds as C, statically" builds heat.c --static cc -static -w
check "the example builds as C++" builds heat.c "" c++ -pedantic -x c++
check "the Fortran module calls the library" builds heat.f90 "" gfortran -std=f2018 \
    "$(pkg-config --variable=includedir symfd)/symfd.f90"
unset LD_LIBRARY_PATH
[ -z "$python" ] || check "the Python module finds the library, and calls it" is_right \
    env PYTHONPATH="$python" sh "$source/verify/tools/with-numpy.sh" "$source/doc/examples/heat.py"
echo "1..$count"
