width = 7.5; height = 3.6; load 'style.gp'
rings = 'seamless periodic'
stats data index named('periodic trace') every ::0::0 using 2 nooutput
variance = 0.5**2 + 2 * 0.1 * 10
pulse(x) = 0.5 / sqrt(variance) * exp(-x**2 / (2 * variance))
set key at screen 0.53, 0.99 center top vertical maxrows 1
set multiplot layout 1, 2 margins 0.1, 0.98, 0.14, 0.88 spacing 0.12
set xlabel 'x'
set ylabel 'u(x, 10)'
plot [0:10] for [i = 1:2] data index named(word(rings, i).' u') linetype i \
        title word('"seamless ring" "the paper’s ring"', i), \
    '+' using 1:(pulse($1 - 5) + pulse($1 + 5) + pulse($1 - 15)) every 16 with points \
        linestyle 9 pointtype 6 title 'continuum'
unset key
set xlabel 't'
set ylabel '|relative change in mass|'
set logscale y
set format y '10^{%T}'
set ytics 1e-16, 1e4
# A change of exactly 0 is drawn at 1e-16.
plot [0:10][5e-17:1] for [i = 1:2] data index named(word(rings, i).' trace') \
    using 1:(change = abs($2 / STATS_mean - 1), change > 1e-16 ? change : 1e-16) linetype i
unset multiplot
