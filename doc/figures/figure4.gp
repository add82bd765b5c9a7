width = 7.5; height = 4.2; load 'style.gp'
@angles
set ylabel 'phase error, φ − η sin θ'
set xzeroaxis
set multiplot layout 1, 2 margins 0.1, 0.98, 0.12, 0.8 spacing 0.135
set key at screen 0.28, 0.99 center top vertical maxrows 3 samplen 2.5
names = 'A2C RW2 A2 1A 1B RW1A RW1B LW'
plot [][-0.25:0.5] for [i = 1:8] data index named(word(names, i)) linetype i title word(names, i)

# Each composition is a thick line, and as many short steps of A2C a thin one of the same colour.
set key at screen 0.77, 0.99
names = 'A2C RW2 A2 FR S4 Y6'
plot [][-0.011:0.006] \
    for [i = 1:6] data index named(word(names, i)) linetype i title word(names, i), \
    for [i = 4:6] data index named(sprintf('%d×A2C', 2 * i - 5)) with linespoints linetype i linewidth 0.7 \
        dashtype solid pointinterval 12 title sprintf('%d×A2C', 2 * i - 5)
unset multiplot
