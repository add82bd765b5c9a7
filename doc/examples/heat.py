from ctypes import CDLL, byref, c_char_p, c_double, c_size_t, c_void_p
from math import pi, sin

lib = CDLL("libsymfd.so.1")
lib.symfd_solver_message.restype = c_char_p
FIXED = 2
solver = c_void_p()
u = (c_double * 101)(*(sin(pi * j / 100) for j in range(101)))
if (lib.symfd_solver_alloc(byref(solver), c_size_t(1), byref(c_size_t(101)), byref(c_double(1)))
        or lib.symfd_solver_set_scheme_name(solver, b"t6")
        or lib.symfd_solver_set_boundary(solver, c_size_t(0), FIXED, FIXED)
        or lib.symfd_solver_set_diffusivity(solver, c_double(1))
        or lib.symfd_solver_solve(solver, u, c_double(0.1), c_double(1e-9), None, None)):
    raise RuntimeError(lib.symfd_solver_message(solver))
lib.symfd_solver_free(solver)
print("u(1/2) =", u[50])
