# The rows that doc/examples/complex-bonds.c prints.
width = 7.5; height = 3.6; load 'style.gp'
rows(name) = "< sed -n 's/^".name." //p' '".data."'"
set multiplot layout 1, 2 margins 0.11, 0.98, 0.15, 0.8 spacing 0.12
set key at screen 0.29, 0.99 center top vertical maxrows 2 samplen 2.5 width 0
set logscale xy
set format y '10^{%T}'
set ytics 1e-10, 100
set xtics (0.003, 0.01, 0.03, 0.1, 0.3) # gnuplot 6 would space them evenly
set xlabel 'Δt'
set ylabel 'largest error'
plot [2e-3:0.3][5e-11:1] rows('error') using 1:2 with linespoints linetype 1 title 'D2S', \
    rows('error') using 1:3 with linespoints linetype 2 title 'complex weights'
set key at screen 0.78, 0.99
unset logscale
set format y '%g'
set xtics autofreq
set ytics 0.5
set xlabel 'x'
set ylabel 'u'
plot [-6:6][-1:1] for [i = 1:2] rows('packet') using 1:(column(i + 1)) every 2 with points \
        linetype i pointsize 0.7 title word('"Re u" "Im u"', i), \
    for [i = 1:2] rows('packet') using 1:(column(i + 3)) linestyle 9 \
        title (i == 1 ? 'closed form' : '')
unset multiplot
