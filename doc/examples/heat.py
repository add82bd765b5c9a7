import numpy as np
import symfd

x = np.linspace(0, 1, 101)
u = symfd.solve(np.sin(np.pi * x), time=0.1, length=1, diffusivity=1, boundary="fixed",
                tolerance=1e-9)
print("u(1/2) =", u[50])
