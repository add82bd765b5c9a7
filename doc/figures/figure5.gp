width = 7.5; height = 4.6; load 'style.gp'
names = 'A2 A2S A2C RW2 RW1B LW'
set xrange [-8:8]
set yrange [-0.3:1.3]
set xtics 4
set ytics 0.5
set key at screen 0.5, 0.99 center top vertical maxrows 1
set multiplot layout 2, 3 margins 0.1, 0.98, 0.11, 0.92 spacing 0.06, 0.08
do for [i = 1:6] {
    set label 1 word(names, i) at graph 0.04, 0.93
    set xlabel i > 3 ? 'x' : ''
    set ylabel i % 3 == 1 ? 'u(x, 100)' : ''
    plot exp(-(x / 2)**6) linestyle 9 dashtype (5, 5) title 'exact', \
        data index named(word(names, i)) linetype 1 title 'after five laps'
    unset key
}
unset multiplot
