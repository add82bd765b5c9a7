#!/usr/bin/env bash
# Figure 7: the mass of a pulse that goes four times round the paper's ring.
source "$(dirname "$0")/common.sh"

for scheme in RW1A RW1B RW2 AD2C A/D T4 FR; do
    block $scheme
    solve --profile gaussian:center=5,width=0.5 --domain 0:10 --points 200 --velocity 1 \
        --diffusivity 0.005 --time 40 --dt 1/30 --scheme $scheme --output /dev/null --trace -
done
