width = 7.5; height = 4.2; load 'style.gp'
names = 'RW1A A2C FR S4 Y6 3×A2C 5×A2C 7×A2C'
statistic = '⟨⟨x⟩⟩'; digits = 6; bottom = 4.9; top = 5.005
least = 1e-9; most = 1; shortest = 0.009; longest = 0.22
load 'convergence.gp'
