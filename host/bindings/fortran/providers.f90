! Amplitudes from the caller's procedures. provider.h has their normalisation.
module dipolar_providers
    use dipolar_structs
    implicit none
    private
    public :: dipolar_points, dipolar_born_request, born_procedure, real_procedure, vanishes_procedure
    public :: procedures, provider_calling

    ! Points of one process. The arrays last only as long as the call.
    type :: dipolar_points
        integer :: legs, incoming, count
        integer(c_int), pointer, contiguous :: flavours(:) => null()  ! (legs)
        real(c_double), pointer, contiguous :: p(:, :, :) => null()   ! (0:3, legs, count)
        real(c_double), pointer, contiguous :: alpha_s(:) => null()   ! (count)
        logical :: failed = .false.                                   ! Set it to fail the library's call.
    end type

    ! The correlators that one dipole, or one pair of the operators, needs.
    type, extends(dipolar_points) :: dipolar_born_request
        integer :: born                ! The dipole's born_index, or the channel.
        integer :: emitter, spectator  ! Legs of the Born.
        real(c_double), pointer, contiguous :: colour(:) => null()  ! (count), to be filled with <T_e.T_s>.
        ! These two are associated only if the emitter is a gluon.
        real(c_double), pointer, contiguous :: vector(:, :) => null()  ! (0:3, count)
        real(c_double), pointer, contiguous :: spin(:) => null()  ! (count), for v_mu v_nu <mu|T_e.T_s|nu>.
    end type

    abstract interface
        subroutine born_procedure(request)
            import
            type(dipolar_born_request), intent(inout) :: request
        end subroutine
        subroutine real_procedure(points, squared)
            import
            type(dipolar_points), intent(inout) :: points
            real(c_double), intent(out) :: squared(:)
        end subroutine
        logical function vanishes_procedure(flavours, incoming)
            integer, intent(in) :: flavours(:), incoming
        end function
    end interface

    type :: procedures
        procedure(born_procedure), pointer, nopass :: born => null()
        procedure(real_procedure), pointer, nopass :: real => null()
        procedure(vanishes_procedure), pointer, nopass :: vanishes => null()
    end type

contains

    ! `chosen` must stay where it is for as long as the provider is used.
    type(c_provider) function provider_calling(chosen) result(provider)
        type(procedures), intent(in), target :: chosen
        provider = c_provider(user=c_loc(chosen), born=c_funloc(call_born))
        provider%size = c_sizeof(provider)
        if (associated(chosen%real)) provider%real = c_funloc(call_real)
        if (associated(chosen%vanishes)) provider%vanishes = c_funloc(call_vanishes)
    end function

    subroutine view_points(raw, points)
        type(c_points), intent(in) :: raw
        type(dipolar_points), intent(inout) :: points
        real(c_double), pointer, contiguous :: p(:, :, :)
        points%legs = raw%legs
        points%incoming = raw%incoming
        points%count = int(raw%count)
        call c_f_pointer(raw%flavours, points%flavours, [points%legs])
        call c_f_pointer(raw%alpha_s, points%alpha_s, [points%count])
        call c_f_pointer(raw%momenta, p, [4, points%legs, points%count])
        points%p(0:, 1:, 1:) => p
    end subroutine

    ! A provider may itself call Dipolar, on another engine; hence `recursive`, here and in the two `evaluate`.
    recursive integer(c_int) function call_born(user, raw) bind(C, name="")
        type(c_ptr), value :: user
        type(c_born_request), intent(in) :: raw
        type(procedures), pointer :: chosen
        type(c_points), pointer :: points
        type(dipolar_born_request) :: request
        real(c_double), pointer, contiguous :: vector(:, :)

        call c_f_pointer(user, chosen)
        call c_f_pointer(raw%points, points)
        call view_points(points, request%dipolar_points)
        request%born = raw%born + 1
        request%emitter = raw%emitter + 1
        request%spectator = raw%spectator + 1
        call c_f_pointer(raw%colour, request%colour, [request%count])
        if (c_associated(raw%vector)) then
            call c_f_pointer(raw%spin, request%spin, [request%count])
            call c_f_pointer(raw%vector, vector, [4, request%count])
            request%vector(0:, 1:) => vector
        end if
        call chosen%born(request)
        call_born = merge(1, 0, request%failed)
    end function

    recursive integer(c_int) function call_real(user, raw, squared) bind(C, name="")
        type(c_ptr), value :: user
        type(c_points), intent(in) :: raw
        real(c_double), intent(inout) :: squared(raw%count)
        type(procedures), pointer :: chosen
        type(dipolar_points) :: points

        call c_f_pointer(user, chosen)
        call view_points(raw, points)
        call chosen%real(points, squared)
        call_real = merge(1, 0, points%failed)
    end function

    recursive integer(c_int) function call_vanishes(user, legs, incoming, flavours) bind(C, name="")
        type(c_ptr), value :: user
        integer(c_int), value :: legs, incoming
        integer(c_int), intent(in) :: flavours(legs)
        type(procedures), pointer :: chosen

        call c_f_pointer(user, chosen)
        call_vanishes = merge(1, 0, chosen%vanishes(flavours, incoming))
    end function
end module
