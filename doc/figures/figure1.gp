width = 7.5; height = 3.6; load 'style.gp'
@angles
set ylabel 'g(θ)'
set xzeroaxis
set key at screen 0.5, 0.99 center top vertical maxrows 1
set multiplot layout 1, 2 margins 0.1, 0.98, 0.14, 0.82 spacing 0.1
do for [r in '0.3 2'] {
    set title 'r = '.r
    set yrange [r eq '2' ? -1 : -0.25 : 1]
    plot data index named('cn '.r) using 1:6 linestyle 9 title 'exact', \
        for [i = 1:4] data index named(word('d2s d2 cn euler', i).' '.r) using 1:2 \
            linetype i title word('D2S D2 CN Euler', i)
    unset key
}
unset multiplot
