! Particles, processes and dipoles, as copies of what plan.h describes.
module dipolar_processes
    use dipolar_functions
    use dipolar_errors
    implicit none
    private
    public :: dipolar_process, dipolar_dipole, dipolar_particle_code, dipolar_particle_label, dipolar_kind_name
    public :: dipolar_splitting_name, copy_process, copy_dipole, integers_at, reals_at

    type :: dipolar_process
        character(:), allocatable :: name
        integer :: legs = 0, incoming = 0
        integer, allocatable :: flavours(:)  ! PDG codes.
        real(c_double), allocatable :: masses(:)
        integer, allocatable :: colours(:)  ! 1, 3, -3 or 8.
    end type

    type :: dipolar_dipole
        integer :: kind, splitting
        integer :: channel                      ! Of the real process.
        integer :: emitter, emitted, spectator  ! Legs of the real process.
        type(dipolar_process) :: born           ! The real's legs without `emitted`.
        integer :: born_index                   ! Numbers the channel's distinct Borns.
        integer :: born_emitter, born_spectator
        real(c_double) :: casimir   ! T_e^2 of the Born's emitter.
        real(c_double) :: symmetry  ! The real's factor for identical final particles over the Born's.
    end type

contains

    ! The PDG code for a MadGraph name, or for a code written out; 0 after a failure.
    integer function dipolar_particle_code(name, error) result(code)
        character(*), intent(in) :: name
        type(dipolar_error), intent(inout) :: error
        type(c_error) :: raw
        call adopt_status(error, c_particle_code(terminated(name), code, raw), raw)
        if (error%failed()) code = 0
    end function

    function dipolar_particle_label(code) result(text)
        integer, intent(in) :: code
        character(:), allocatable :: text
        type(c_label) :: label
        label = c_particle_label(code)
        call copy_characters(label%text, text)
    end function

    function dipolar_kind_name(kind) result(text)
        integer, intent(in) :: kind
        character(:), allocatable :: text
        call copy_text(c_kind_name(kind), text)
    end function

    function dipolar_splitting_name(splitting) result(text)
        integer, intent(in) :: splitting
        character(:), allocatable :: text
        call copy_text(c_splitting_name(splitting), text)
    end function

    function integers_at(address, count) result(copy)
        type(c_ptr), intent(in) :: address
        integer, intent(in) :: count
        integer :: copy(count)
        integer(c_int), pointer :: original(:)
        if (count == 0) return
        call c_f_pointer(address, original, [count])
        copy = original
    end function

    function reals_at(address, count) result(copy)
        type(c_ptr), intent(in) :: address
        integer, intent(in) :: count
        real(c_double) :: copy(count)
        real(c_double), pointer :: original(:)
        if (count == 0) return
        call c_f_pointer(address, original, [count])
        copy = original
    end function

    subroutine copy_process(address, process)
        type(c_ptr), intent(in) :: address
        type(dipolar_process), intent(out) :: process
        type(c_process), pointer :: raw
        call c_f_pointer(address, raw)
        call copy_text(raw%name, process%name)
        process%legs = raw%legs
        process%incoming = raw%incoming
        process%flavours = integers_at(raw%flavours, raw%legs)
        process%masses = reals_at(raw%masses, raw%legs)
        process%colours = integers_at(raw%colours, raw%legs)
    end subroutine

    subroutine copy_dipole(address, channel, dipole)
        type(c_ptr), intent(in) :: address
        integer, intent(in) :: channel
        type(dipolar_dipole), intent(out) :: dipole
        type(c_dipole), pointer :: raw
        call c_f_pointer(address, raw)
        dipole%channel = channel
        dipole%kind = raw%kind
        dipole%splitting = raw%splitting
        dipole%emitter = raw%emitter + 1
        dipole%emitted = raw%emitted + 1
        dipole%spectator = raw%spectator + 1
        call copy_process(raw%born, dipole%born)
        dipole%born_index = raw%born_index + 1
        dipole%born_emitter = raw%born_emitter + 1
        dipole%born_spectator = raw%born_spectator + 1
        dipole%casimir = raw%casimir
        dipole%symmetry = raw%symmetry
    end subroutine
end module
