width = 7.5; height = 4.2; load 'style.gp'
names = 'Euler 12×Euler D2S 6×D2S T4 T6'
statistic = '⟨|x|⟩'; digits = 8; bottom = 0.889; top = 0.8925
least = 1e-13; most = 1e-3; shortest = 0.002; longest = 0.125
load 'convergence.gp'
