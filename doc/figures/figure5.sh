#!/usr/bin/env bash
# Figure 5: the plateau (3.40), five times round the ring at eta = 0.8.
source "$(dirname "$0")/common.sh"

for scheme in A2 A2S A2C RW2 RW1B LW; do
    block $scheme
    solve --profile plateau --domain -10:10 --points 800 --velocity 1 --time 100 --dt 0.02 \
        --scheme $scheme
done
