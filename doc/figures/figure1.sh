#!/usr/bin/env bash
# Figure 1: the gains of the diffusion schemes.
source "$(dirname "$0")/common.sh"

for r in 0.3 2; do
    for scheme in euler cn d2 d2s; do
        block "$scheme $r"
        symfd gain --scheme $scheme --r $r
    done
done
