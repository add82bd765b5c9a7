#!/usr/bin/env bash
# Figure 4: phase errors at eta = 0.7. Rows are theta and the phase less eta sin(theta).
source "$(dirname "$0")/common.sh"

# series NAME SCHEME SUBSTEPS
series() {
    block "$1"
    symfd gain --scheme "$2" --eta "0.7/$3" |
        awk -v n="$3" '!/^#/ { print $1, n * $5 - 0.7 * sin($1) }'
}

series 1A a1a 1
series 1B a1b 1
for scheme in A2 RW1A RW1B RW2 A2C LW FR S4 Y6; do
    series $scheme $scheme 1
done
for n in 3 5 7; do
    series "$n×A2C" a2c $n
done
