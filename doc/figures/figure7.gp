width = 7.5; height = 4.2; load 'style.gp'
names = 'AD2C RW2 FR RW1A RW1B A/D T4'
stats data index named('AD2C') every ::0::0 using 2 nooutput
set xlabel 't'
set ylabel 'change in mass (%)'
set key at screen 0.53, 0.99 center top vertical maxrows 2
set multiplot layout 1, 2 margins 0.1, 0.98, 0.12, 0.8 spacing 0.135
do for [from in '1 6'] {
    set title from eq '1' ? 'all seven' : 'A/D and T4, magnified'
    plot for [i = from + 0:7] data index named(word(names, i)) \
        using 1:(100 * ($2 / STATS_mean - 1)) linetype i title word(names, i)
    unset key
}
unset multiplot
