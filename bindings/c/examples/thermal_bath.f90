! The sine transform of the Bose function 1 / (exp(x / T) - 1), as in the correlations of a thermal
! bath, checked against its closed form. That formula divides by zero at x = 0 and overflows far
! out, yet the program may trap both:
!
!   gfortran -ffpe-trap=invalid,zero,overflow thermal_bath.f90 $(pkg-config --libs oscil-c)

! The part of oscil.h that the program uses. Any other call is declared in the same way.
module oscil
  use, intrinsic :: iso_c_binding
  implicit none

  type, bind(c) :: oscil_amplitude
    integer(c_int64_t) :: opaque(24)
  end type

  type, bind(c) :: oscil_weight
    integer(c_int64_t) :: opaque(16)
  end type

  type, bind(c) :: oscil_options
    integer(c_int64_t) :: header
    real(c_double) :: rel_tol, abs_tol
    integer(c_size_t) :: max_evaluations, min_evaluations
    type(c_ptr) :: breakpoints
    integer(c_size_t) :: breakpoint_count
    type(c_ptr) :: poles
    integer(c_size_t) :: pole_count
    real(c_double) :: noise, reach
    integer(c_int) :: find_lines, abel
  end type

  type, bind(c) :: oscil_result
    real(c_double) :: value, imag, error, where
    integer(c_size_t) :: evaluations
    integer(c_int) :: status
    integer(c_int64_t) :: reserved(6)
  end type

  interface
    type(oscil_amplitude) function oscil_function(f, params) bind(c)
      import
      type(c_funptr), value :: f
      type(c_ptr), value :: params
    end function

    type(oscil_weight) function oscil_sin_weight(omega, delta) bind(c)
      import
      real(c_double), value :: omega, delta
    end function

    integer(c_int) function oscil_default_options(options, size) bind(c)
      import
      type(oscil_options), intent(out) :: options
      integer(c_size_t), value :: size
    end function

    integer(c_int) function oscil_integrate(f, w, a, b, options, result) bind(c)
      import
      type(oscil_amplitude), value :: f
      type(oscil_weight), value :: w
      real(c_double), value :: a, b
      type(oscil_options), intent(in) :: options
      type(oscil_result), intent(out) :: result
    end function

    integer(c_int) function oscil_make_transform(f, a, b, options, t) bind(c)
      import
      type(oscil_amplitude), value :: f
      real(c_double), value :: a, b
      type(oscil_options), intent(in) :: options
      type(c_ptr), intent(out) :: t
    end function

    integer(c_int) function oscil_transform_sweep(t, w, omegas, count, out, out_length, options, &
                                                  error) bind(c)
      import
      type(c_ptr), value :: t, options
      type(oscil_weight), value :: w
      real(c_double), intent(in) :: omegas(*)
      integer(c_size_t), value :: count, out_length
      real(c_double), intent(out) :: out(*), error
    end function

    subroutine oscil_free_transform(t) bind(c)
      import
      type(c_ptr), value :: t
    end subroutine

    type(c_ptr) function oscil_message() bind(c)
      import
    end function

    integer(c_size_t) function strlen(text) bind(c)
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  ! oscil_message as a string of Fortran.
  function message()
    character(:), allocatable :: message
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(oscil_message(), letters, [strlen(oscil_message())])
    message = transfer(letters, repeat(' ', size(letters)))
  end function
end module

module bath
  use, intrinsic :: iso_c_binding
  implicit none
  real(c_double), parameter :: pi = acos(-1.0_c_double)

contains

  ! Fortran passes by reference, so C's params arrives as the temperature itself.
  real(c_double) function bose(x, temperature) bind(c)
    real(c_double), value :: x
    real(c_double), intent(in) :: temperature
    bose = 1 / (exp(x / temperature) - 1)
  end function

  elemental real(c_double) function closed_form(time, temperature)
    real(c_double), intent(in) :: time, temperature
    closed_form = pi * temperature / (2 * tanh(pi * temperature * time)) - 1 / (2 * time)
  end function
end module

program thermal_bath
  use, intrinsic :: ieee_arithmetic
  use oscil
  use bath
  implicit none

  real(c_double), parameter :: zero = 0, one = 1
  real(c_double), parameter :: times(4) = [0.5_c_double, 2.0_c_double, 10.0_c_double, 100.0_c_double]
  integer(c_size_t), parameter :: n = size(times)
  real(c_double), target :: temperature = 1.5_c_double
  real(c_double) :: infinity, nan, values(n), error
  logical :: traps_before(size(ieee_usual)), traps_after(size(ieee_usual))
  type(oscil_amplitude) :: f
  type(oscil_options) :: options
  type(oscil_result) :: r
  type(c_ptr) :: t

  infinity = ieee_value(one, ieee_positive_inf)
  nan = ieee_value(one, ieee_quiet_nan)
  call ieee_get_halting_mode(ieee_usual, traps_before)
  print '(a, l2)', 'traps are on:', all(traps_before)

  f = oscil_function(c_funloc(bose), c_loc(temperature))
  call require(oscil_default_options(options, c_sizeof(options)))
  options%rel_tol = 1e-8_c_double

  ! One integral. After a failure its value may be NaN, so look at the status first.
  call require(oscil_integrate(f, oscil_sin_weight(times(2), zero), zero, infinity, options, r))
  print '(f15.12, a, es8.1, a, i0, a)', r%value, ' +-', r%error, ' from ', r%evaluations, ' samples'
  if (abs(r%value - closed_form(times(2), temperature)) > r%error) error stop 'wrong integral'

  ! Many times from one sampling.
  call require(oscil_make_transform(f, zero, infinity, options, t))
  call require(oscil_transform_sweep(t, oscil_sin_weight(one, zero), times, n, values, n, &
                                     c_null_ptr, error))
  call oscil_free_transform(t)
  print '(4f15.12, a, es8.1)', values, ' +-', error
  if (any(abs(values - closed_form(times, temperature)) > error)) error stop 'wrong sweep'

  ! A NaN gets a message, and springs no trap.
  if (oscil_integrate(f, oscil_sin_weight(one, zero), zero, nan, options, r) >= 0) &
    error stop 'a NaN was taken for a limit'
  print '(a)', message()

  call ieee_get_halting_mode(ieee_usual, traps_after)
  if (any(traps_after .neqv. traps_before)) error stop 'the traps have changed'

contains

  subroutine require(status)
    integer(c_int), intent(in) :: status
    if (status == 0) return
    print '(a)', message()
    error stop
  end subroutine
end program
