# Figures 3 and 6: a statistic against dt, with a power law a + b dt^n for each NAME:n of `schemes`.
# a is the limit, and b is fitted to all the points, on linear axes.
stats data index named('limit') using 2 nooutput
limit = STATS_mean
count = words(schemes)
array b[count]; array misfit[count]; array last[count]
name(i) = (entry = word(schemes, i), entry[1:strstrt(entry, ':') - 1])
n(i) = (entry = word(schemes, i), real(entry[strstrt(entry, ':') + 1:*]))
law(i, dt) = dt <= last[i] ? b[i] * dt**n(i) : NaN
worst = 0; next = 0 # the largest errors of the two worst schemes
do for [i = 1:count] {
    block = named(name(i))
    stats data index block using ($1**n(i)):($2 - limit) nooutput
    b[i] = STATS_sumxy / STATS_sumsq_x
    stats data index block using 1:(abs($2 - limit)) nooutput
    last[i] = STATS_max_x; largest = STATS_max_y
    next = max(next, min(worst, largest)); worst = max(worst, largest)
    stats data index block using (abs($2 - limit - law(i, $1))) nooutput
    misfit[i] = 100 * STATS_max / largest
}
stats data using 1:($2 == limit ? NaN : abs($2 - limit)) name 'size' nooutput
stats data using ($2 - limit) nooutput
# The worst scheme may leave the linear panel, so as not to flatten the others.
reach = count > 1 ? 3 * next : worst
bottom = max(STATS_min, -reach); top = min(STATS_max, reach); margin = (top - bottom) / 20

set xlabel 'Δt'
set key at screen 0.5, 0.99 center top vertical maxrows 3 samplen 2.5 width -3
set multiplot layout 1, 2 margins 0.135, 0.97, 0.12, 0.8 spacing 0.13
set ylabel statistic
set title sprintf('limit %.'.digits.'f', limit) offset 0, -0.5
set xtics tic(size_max_x)
plot [0:1.05 * size_max_x][limit + bottom - margin:limit + top + margin] limit linestyle 9 notitle, \
    for [i = 1:count] data index named(name(i)) with points linetype i notitle, \
    for [i = 1:count] limit + law(i, x) linetype i linewidth 1 notitle, \
    for [i = 1:count] keyentry with linespoints linetype i linewidth 1 \
        title sprintf('%s: n = %g, misfit %.0f %%', name(i), n(i), misfit[i])
unset key
set title 'the same points and fits, on log axes'
set logscale xy
# On a short log axis, gnuplot 6 spaces the tics evenly unless they are given as a list.
set xtics (); set ytics ()
set for [k = -9:9] xtics add (10.0**k)
set for [k = -9:9] for [m = 2:9] xtics add (m * 10.0**k 1)
set for [k = -30:30:size_max_y > 1e6 * size_min_y ? 2 : 1] ytics add (10.0**k)
set format y '10^{%T}'
set ylabel '|'.statistic.' − limit|'
plot [size_min_x / 1.15:size_max_x * 1.15][size_min_y / 3:size_max_y * 3] \
    for [i = 1:count] data index named(name(i)) using 1:(abs($2 - limit)) with points linetype i, \
    for [i = 1:count] abs(law(i, x)) linetype i linewidth 1
unset multiplot
