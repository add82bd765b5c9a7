#!/bin/sh
# Usage: driver.sh VERBOSE TAP-DRIVER OPTION... -- TEST
#
# Runs a test through Automake's TAP driver. Unless VERBOSE is a command that succeeds, it prints
# one line for the test, and then whatever the test said besides "ok" and rows of numbers.
verbose=$1
shift
if $verbose; then
    driver=$1
    shift
    exec sh "$driver" --comments "$@"
fi

for word; do
    case ${option-} in
    --test-name) name=$word ;;
    --log-file) log=$word ;;
    --trs-file) results=$word ;;
    esac
    option=$word
done
sh "$@" >/dev/null || exit

# One write, so that tests which run in parallel do not mix their lines.
printf '%s\n' "$(awk -v name="$name" '
    NR == FNR {
        if ($1 == ":test-result:")
            count[$2 == "PASS" || $2 == "SKIP" ? $2 : "FAIL"]++
        next
    }
    /^1\.\.0 # SKIP / { why = $0; sub(/^1\.\.0 # SKIP /, "", why); sub(/:.*/, "", why) }
    /^[a-z0-9-]+( [-+.e0-9]+)+$/ { next }
    !/^(ok |1\.\.|PASS: |SKIP: |FAIL: )/ { sub(/^# ?/, ""); said = said "\n    " $0 }
    END {
        printf "%s %-38s %4d passed", count["FAIL"] ? "FAIL" : "ok  ", name, count["PASS"]
        if (count["FAIL"]) printf ", %d failed", count["FAIL"]
        if (count["SKIP"]) printf ", %s", why ? "skipped: " why : count["SKIP"] " skipped"
        print said
    }' "$results" "$log")"
