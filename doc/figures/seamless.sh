#!/usr/bin/env bash
# The run of Figure 8 on the paper's ring and on the seamless one.
source "$(dirname "$0")/common.sh"

for ring in periodic seamless; do
    run=(--profile 'gaussian:center=5,width=0.5' --domain 0:10 --points 200 --velocity 1
        --diffusivity 0.1 --time 10 --dt 1/30 --scheme ad2c --boundary "$ring")
    block "$ring u"
    solve "${run[@]}"
    block "$ring trace"
    solve "${run[@]}" --output /dev/null --trace -
done
