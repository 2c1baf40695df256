! Single formulas of the paper: the integrated dipoles of integrals.h and the functions of splitting.h.
module dipolar_formulas
    use dipolar_functions
    use dipolar_errors
    use dipolar_arrays
    use dipolar_settings
    implicit none
    private
    public :: dipolar_integral, dipolar_integrate_dipole, dipolar_eikonal_integral, dipolar_splitting_evaluate

    ! regular + [plus]_{x_plus} + endpoint delta(x_plus - x), each by powers of epsilon.
    type :: dipolar_integral
        real(c_double) :: regular(-2:0) = 0, plus(-2:0) = 0, endpoint(-2:0) = 0, x_plus = 1
    end type

contains

    ! The masses are 0 by default, and FF needs no x.
    subroutine dipolar_integrate_dipole(kind, splitting, s, integral, error, mass, spectator_mass, x, options)
        integer, intent(in) :: kind, splitting
        real(c_double), intent(in) :: s
        type(dipolar_integral), intent(out) :: integral
        type(dipolar_error), intent(inout) :: error
        real(c_double), intent(in), optional :: mass, spectator_mass, x
        type(dipolar_options), intent(in), optional :: options
        type(c_integral) :: asked
        type(c_error) :: raw

        if (error%failed()) return
        asked = c_integral(size=c_sizeof(asked), kind=kind, splitting=splitting, s=s)
        if (present(mass)) asked%mass = mass
        if (present(spectator_mass)) asked%spectator_mass = spectator_mass
        if (present(x)) asked%x = x
        call adopt_status(error, c_integrate_dipole(handle_of(options), asked, raw), raw)
        integral = dipolar_integral(asked%regular, asked%plus, asked%endpoint, asked%x_plus)
    end subroutine

    subroutine dipolar_eikonal_integral(mu_j, mu_k, laurent, error)
        real(c_double), intent(in) :: mu_j, mu_k
        real(c_double), intent(out) :: laurent(-2:0)
        type(dipolar_error), intent(inout) :: error
        type(c_error) :: raw
        if (.not. error%failed()) call adopt_status(error, c_eikonal_integral(mu_j, mu_k, laurent, raw), raw)
    end subroutine

    ! At one point or at a list of them. The mass and epsilon are 0 by default.
    subroutine dipolar_splitting_evaluate(function, z, kt2, error, diagonal, tensor, average, mass, epsilon)
        integer, intent(in) :: function
        real(c_double), intent(in), contiguous, target :: z(..), kt2(..)
        type(dipolar_error), intent(inout) :: error
        real(c_double), intent(out), contiguous, target, optional :: diagonal(..), tensor(..), average(..)
        real(c_double), intent(in), optional :: mass, epsilon
        real(c_double), allocatable, target :: all_kt2(:)
        type(batch_shape) :: points
        type(c_splitting_batch) :: batch
        type(c_error) :: raw

        points%events = size(z, kind=c_int64_t)
        batch = c_splitting_batch(size=c_sizeof(batch), count=points%events, function=function)
        if (present(mass)) batch%mass = mass
        if (present(epsilon)) batch%epsilon = epsilon
        call bind_array(points, "z", z, ONE_NUMBER, batch%z, error)
        call bind_number(points, "kt2", kt2, all_kt2, batch%kt2, error)
        call bind_array(points, "diagonal", diagonal, ONE_NUMBER, batch%diagonal, error)
        call bind_array(points, "tensor", tensor, ONE_NUMBER, batch%tensor, error)
        call bind_array(points, "average", average, ONE_NUMBER, batch%average, error)
        if (.not. error%failed() .and. batch%count > 0) call adopt_status(error, c_splitting_evaluate(batch, raw), raw)
    end subroutine
end module
