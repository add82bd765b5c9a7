width = 6; height = 3.6; load 'style.gp'
names = 'AD2C RW1A A/D'
set xlabel 'x'
set ylabel 'u(x, t)'
set yrange [0:0.7]
set label 't = 2' at 7, 0.66 center
set label 't = 8, past the seam' at 3, 0.42 center
plot for [t in '2 8'] for [i = 1:3] data index named(word(names, i).' '.t) linetype i \
    title t eq '2' ? word(names, i) : ''
