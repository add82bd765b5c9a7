program heat
  use, intrinsic :: iso_c_binding
  implicit none
  interface
    integer(c_int) function symfd_solver_alloc(solver, axes, points, lengths) bind(c)
      import; type(c_ptr) :: solver; integer(c_size_t), value :: axes
      integer(c_size_t) :: points(*); real(c_double) :: lengths(*)
    end function
    integer(c_int) function symfd_solver_set_boundary(solver, axis, low, high) bind(c)
      import; type(c_ptr), value :: solver; integer(c_size_t), value :: axis
      integer(c_int), value :: low, high
    end function
    integer(c_int) function symfd_solver_set_diffusivity(solver, d) bind(c)
      import; type(c_ptr), value :: solver; real(c_double), value :: d
    end function
    integer(c_int) function symfd_solver_run(solver, u, time, steps) bind(c)
      import; type(c_ptr), value :: solver; real(c_double) :: u(*)
      real(c_double), value :: time; integer(c_size_t), value :: steps
    end function
    subroutine symfd_solver_free(solver) bind(c)
      import; type(c_ptr), value :: solver
    end subroutine
  end interface
  integer(c_int), parameter :: fixed = 2
  type(c_ptr) :: solver
  real(c_double) :: u(0:100)
  integer :: j

  u = [(sin(acos(-1d0) * j / 100), j = 0, 100)]
  if (symfd_solver_alloc(solver, 1_c_size_t, [101_c_size_t], [1d0]) /= 0) error stop
  if (symfd_solver_set_boundary(solver, 0_c_size_t, fixed, fixed) /= 0) error stop
  if (symfd_solver_set_diffusivity(solver, 1d0) /= 0) error stop
  if (symfd_solver_run(solver, u, 0.1d0, 1000000_c_size_t) /= 0) error stop
  call symfd_solver_free(solver)
  print '(a, f15.12)', 'u(1/2) =', u(50)
end program
