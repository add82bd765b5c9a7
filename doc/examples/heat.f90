program heat
  use symfd
  implicit none
  type(c_ptr) :: solver
  real(c_double) :: u(0:100)
  integer :: j

  u = [(sin(acos(-1d0) * j / 100), j = 0, 100)]
  if (symfd_solver_alloc(solver, 1_c_size_t, shape(u, c_size_t), [1d0]) /= SYMFD_OK) error stop
  call check(symfd_solver_set_scheme_name(solver, 't6' // c_null_char))
  call check(symfd_solver_set_boundary(solver, 0_c_size_t, SYMFD_FIXED, SYMFD_FIXED))
  call check(symfd_solver_set_diffusivity(solver, 1d0))
  call check(symfd_solver_solve(solver, u, time=0.1d0, tolerance=1d-9))
  call symfd_solver_free(solver)
  print '(a, f15.12)', 'u(1/2) =', u(50)
contains
  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status /= SYMFD_OK) error stop symfd_string(symfd_solver_message(solver))
  end subroutine
end program
