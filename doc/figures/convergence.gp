# Figures 3 and 6: a statistic against dt, and its distance from the limit, with a fitted power for
# each of `names`. A fit takes the points whose distance is between `least` and `most`.
stats data index named('limit') using 2 nooutput
limit = STATS_mean
count = words(names)
array slope[count]; array offset[count]; array first[count]; array last[count]
fitted(value) = abs(value - limit) > least && abs(value - limit) < most
do for [i = 1:count] {
    stats data index named(word(names, i)) \
        using (fitted($2) ? log($1) : NaN):(log(abs($2 - limit))) nooutput
    slope[i] = STATS_slope; offset[i] = STATS_intercept
    first[i] = exp(STATS_min_x); last[i] = exp(STATS_max_x)
}

set xlabel 'Δt'
set key at screen 0.53, 0.99 center top vertical maxrows 2 samplen 2.5 width -1
set multiplot layout 1, 2 margins 0.125, 0.98, 0.12, 0.84 spacing 0.13
set ylabel statistic
set label 1 sprintf('limit %.'.digits.'f', limit) at graph 1, 1.02 right
plot [0:*][bottom:top] limit linestyle 9 notitle, \
    for [i = 1:count] data index named(word(names, i)) with linespoints linetype i linewidth 1 \
        title sprintf('%s, n = %.2f', word(names, i), slope[i])
unset key
unset label 1
set logscale xy
set format y '10^{%T}'
set ylabel '|'.statistic.' − limit|, and fits ∝ Δt^n'
set samples 2000
plot [shortest:longest][least / 100:*] \
    for [i = 1:count] data index named(word(names, i)) using 1:(abs($2 - limit)) \
        with points linetype i, \
    for [i = 1:count] x >= first[i] && x <= last[i] ? exp(offset[i]) * x**slope[i] : NaN \
        linetype i linewidth 1
unset multiplot
