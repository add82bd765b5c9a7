# Each figure's script prints its data as named gnuplot blocks, using the symfd on the PATH.
# shellcheck shell=bash
set -euo pipefail
export LC_ALL=C

block() { printf '\n\n# [%s]\n' "$1"; }

# The figures exaggerate errors on purpose, so the command's warnings are shown only if it fails.
solve() {
    local said
    { said=$(symfd solve --quiet "$@" 2>&1 >&3) || { echo "$said" >&2 && return 1; }; } 3>&1
}
