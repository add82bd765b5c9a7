#!/usr/bin/env bash
# Figure 2: a Gaussian diffused in ten steps of r = 5.
source "$(dirname "$0")/common.sh"

for scheme in d1a d1b d2 d1as d1bs d2s; do
    block $scheme
    solve --profile gaussian:width=0.5 --domain -6:6 --points 120 --diffusivity 0.5 \
        --time 1 --dt 0.1 --scheme $scheme
done
