width = 7.5; height = 3.6; load 'style.gp'
variance = 0.5**2 + 2 * 0.5 * 1 # the initial one, plus 2Dt
continuum(x) = 0.5 / sqrt(variance) * exp(-x**2 / (2 * variance))
set xlabel 'x'
set ylabel 'u(x, 1)'
set xrange [-4:4]
set yrange [0:0.8]
set key at screen 0.5, 0.99 center top vertical maxrows 1
set multiplot layout 1, 2 margins 0.1, 0.98, 0.14, 0.82 spacing 0.1
do for [k = 1:2] {
    set title k == 1 ? 'exponential coefficients (2.11)' : 'Saul’yev’s coefficients (2.33)'
    plot continuum(x) linestyle 9 title 'continuum', \
        for [i = 1:3] data index named(word('d2 d1a d1b', i).(k == 1 ? '' : 's')) \
            linetype i title word('"second order" 1A 1B', i)
    unset key
}
unset multiplot
