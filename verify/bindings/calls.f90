! Each kind of callback and of argument in the Fortran module, against closed forms.
module callbacks
  use symfd
  implicit none
  integer :: heard = 0
  real(c_double) :: seen(0:1) = 0
contains
  subroutine saulyev(r, eta, context, c) bind(c)
    real(c_double), value :: r, eta
    type(c_ptr), value :: context
    type(symfd_coefficients), intent(out) :: c
    c = symfd_coefficients(alpha=1 / (1 + r), beta=r / (1 + r), gamma=(1 - r) / (1 + r), &
                           lambda=r / (1 + r))
  end subroutine

  integer(c_int) function ramp(context, time, values) bind(c)
    type(c_ptr), value :: context
    real(c_double), value :: time
    real(c_double), intent(out) :: values(*)
    real(c_double), pointer :: slope
    call c_f_pointer(context, slope)
    values(1) = slope * time
    ramp = 0
  end function

  integer(c_int) function watch(context, index, u, steps) bind(c)
    type(c_ptr), value :: context
    integer(c_size_t), value :: index, steps
    real(c_double), intent(in) :: u(*)
    seen(index) = u(12)
    watch = 0
  end function

  integer(c_int) function halt(context, done, steps, expected) bind(c)
    type(c_ptr), value :: context
    integer(c_size_t), value :: done, steps
    real(c_double), value :: expected
    heard = int(steps)
    halt = 1
  end function
end module

program calls
  use callbacks
  implicit none
  type(c_ptr) :: scheme, solver
  real(c_double) :: re, im, estimate = -1, u(3, 4) = 2
  real(c_double), target :: slope = 6
  complex(c_double) :: z = exp((0, 0.9d0))

  call must(symfd_scheme_alloc_rule(scheme, forward=saulyev, context=c_null_ptr))
  call must(symfd_scheme_gain(scheme, 0.3d0, 0d0, 0.9d0, re, im))
  if (.not. abs(cmplx(re, im, c_double) - (0.7d0 + 0.3d0 * z) / (1.3d0 - 0.3d0 / z)) < 1d-14) &
    error stop 'the gain of a rule'
  call symfd_scheme_free(scheme)

  ! Under the source 6 t, u = 2 + 3 t^2.
  call must(symfd_solver_alloc(solver, 2_c_size_t, [4_c_size_t, 3_c_size_t], [2d0, 5d0]))
  call must(symfd_solver_set_source_product(solver, function=ramp, context=c_loc(slope)))
  call must(symfd_solver_set_scheme_name(solver, 'exact' // c_null_char))
  call must(symfd_solver_solve_through(solver, u, 2_c_size_t, [0.5d0, 2d0], 1d-10, watch, &
                                       c_null_ptr, estimate))
  if (.not. (all(abs(u - 14) < 14d-10) .and. all(abs(seen - [2.75d0, 14d0]) < 14d-10) &
             .and. estimate >= 0)) error stop 'a source and an observer'

  call must(symfd_solver_set_monitor(solver, halt, c_null_ptr))
  call must(symfd_solver_set_scheme_name(solver, 'd2s' // c_null_char))
  if (symfd_solver_run(solver, u, 1d0, 7_c_size_t) /= SYMFD_STOPPED .or. heard /= 7) &
    error stop 'a monitor'
  if (symfd_string(symfd_solver_message(solver)) /= 'the monitor stopped the run' &
      .or. len(symfd_string(c_null_ptr)) /= 0) error stop 'a string'
  call symfd_solver_free(solver)
contains
  subroutine must(status)
    integer(c_int), intent(in) :: status
    if (status /= SYMFD_OK) error stop symfd_string(symfd_status_message(status))
  end subroutine
end program
