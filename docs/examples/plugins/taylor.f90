! The family (x - 1/2)**k / k!, whose parameters are the derivatives at the centre, as a plugin:
!   gfortran -shared -fPIC taylor.f90 -o taylor.so
module taylor_plugin
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: ensmap_plugin_entry

  ! The two structs and two constants of ensmap/plugin.h.
  type, bind(c) :: ensmap_family
    integer(c_int64_t) :: size
    type(c_ptr) :: name, description
    type(c_funptr) :: measure, fill
    type(c_ptr) :: data
  end type
  type, bind(c) :: ensmap_plugin
    integer(c_int64_t) :: size, abi_version, n_families
    type(c_ptr) :: families
  end type
  integer(c_int64_t), parameter :: abi_version = 1
  integer(c_int32_t), parameter :: shape_line = 1

  character(kind=c_char, len=7), target, save :: name = 'Taylor'//c_null_char
  type(ensmap_family), target, save :: family
  type(ensmap_plugin), target, save :: plugin

contains

  integer(c_int32_t) function measure(data, shape, n, n_functions, degree) bind(c, name='')
    type(c_ptr), value :: data
    integer(c_int32_t), value :: shape
    integer(c_int64_t), value :: n
    integer(c_int64_t), intent(out) :: n_functions, degree
    n_functions = n
    degree = n - 1
    measure = merge(0, 1, shape == shape_line .and. n <= 13)
  end function

  ! A column here is one function. Whole numbers over whole numbers keep the table exact.
  integer(c_int32_t) function fill(data, shape, n, n_functions, n_monomials, exponents, &
                                   coefficients, corrections, denominators) bind(c, name='')
    type(c_ptr), value :: data
    integer(c_int32_t), value :: shape
    integer(c_int64_t), value :: n, n_functions, n_monomials
    integer(c_int64_t), intent(in) :: exponents(3, n_monomials)
    real(c_double), intent(inout), dimension(n_monomials, n_functions) :: coefficients, corrections, denominators
    integer(c_int64_t) :: k
    coefficients(1, 1) = 1
    do k = 1, n - 1  ! Multiply by (2 x - 1) / (2 k).
      coefficients(:, k + 1) = 2*eoshift(coefficients(:, k), -1) - coefficients(:, k)
      denominators(:, k + 1) = 2*k*denominators(:, k)
    end do
    fill = 0
  end function

  type(c_ptr) function ensmap_plugin_entry() bind(c, name='ensmap_plugin_entry')
    family = ensmap_family(c_sizeof(family), c_loc(name), c_null_ptr, c_funloc(measure), c_funloc(fill), c_null_ptr)
    plugin = ensmap_plugin(c_sizeof(plugin), abi_version, 1, c_loc(family))
    ensmap_plugin_entry = c_loc(plugin)
  end function

end module
