#!/usr/bin/env bash
# Figure 8: a pulse before and after it crosses the seam, at r = 4/3.
source "$(dirname "$0")/common.sh"

for time in 2 8; do
    for scheme in RW1A AD2C A/D; do
        block "$scheme $time"
        solve --profile gaussian:center=5,width=0.5 --domain 0:10 --points 200 --velocity 1 \
            --diffusivity 0.1 --time $time --dt 1/30 --scheme $scheme
    done
done
