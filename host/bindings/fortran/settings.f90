! The physics settings from which plans and operators are made.
module dipolar_settings
    use dipolar_functions
    use dipolar_errors
    use dipolar_providers
    implicit none
    private
    public :: dipolar_options, handle_of, copy_options

    ! Starts as the defaults, with no call. Plans and operators keep their own copy.
    type :: dipolar_options
        private
        type(c_ptr) :: handle = c_null_ptr
        type(procedures) :: provider
    contains
        procedure :: set, get, set_mass, mass, split_heavy, set_amplitudes, exclude_s_channel_w, set_provider
        procedure :: exclude_s_channel, exclude_t_channel, caution, destroy
    end type

contains

    ! Whether a setting can be made. The library's options come into being with the first.
    logical function is_ready(options, error)
        class(dipolar_options), intent(inout) :: options
        type(dipolar_error), intent(inout) :: error
        type(c_error) :: raw
        if (.not. (error%failed() .or. c_associated(options%handle))) &
            call adopt_status(error, c_options_copy(c_null_ptr, options%handle, raw), raw)
        is_ready = .not. error%failed()
    end function

    ! `parameter` is DIPOLAR_ALPHA_S, DIPOLAR_KAPPA and so on.
    subroutine set(options, parameter, value, error)
        class(dipolar_options), intent(inout) :: options
        integer, intent(in) :: parameter
        real(c_double), intent(in) :: value
        type(dipolar_error), intent(inout) :: error
        type(c_error) :: raw
        if (is_ready(options, error)) &
            call adopt_status(error, c_options_set(options%handle, parameter, value, raw), raw)
    end subroutine

    real(c_double) function get(options, parameter)
        class(dipolar_options), intent(in) :: options
        integer, intent(in) :: parameter
        get = c_options_get(options%handle, parameter)
    end function

    subroutine set_mass(options, code, mass, error)
        class(dipolar_options), intent(inout) :: options
        integer, intent(in) :: code
        real(c_double), intent(in) :: mass
        type(dipolar_error), intent(inout) :: error
        type(c_error) :: raw
        if (is_ready(options, error)) &
            call adopt_status(error, c_options_set_mass(options%handle, code, mass, raw), raw)
    end subroutine

    real(c_double) function mass(options, code)
        class(dipolar_options), intent(in) :: options
        integer, intent(in) :: code
        mass = c_options_mass(options%handle, code)
    end function

    ! A warning on options that are seldom meant; otherwise "".
    function caution(options) result(text)
        class(dipolar_options), intent(in) :: options
        character(:), allocatable :: text
        call copy_text(c_options_caution(options%handle), text)
    end function

    subroutine split_heavy(options, code, error)
        class(dipolar_options), intent(inout) :: options
        integer, intent(in) :: code
        type(dipolar_error), intent(inout) :: error
        type(c_error) :: raw
        if (is_ready(options, error)) call adopt_status(error, c_options_split_heavy(options%handle, code, raw), raw)
    end subroutine

    ! Chooses among the built-in amplitudes, in place of any provider.
    subroutine set_amplitudes(options, amplitudes, error)
        class(dipolar_options), intent(inout) :: options
        integer, intent(in) :: amplitudes
        type(dipolar_error), intent(inout) :: error
        type(c_error) :: raw
        if (is_ready(options, error)) &
            call adopt_status(error, c_options_set_amplitudes(options%handle, amplitudes, raw), raw)
        if (.not. error%failed()) options%provider = procedures()
    end subroutine

    ! `particles` holds names between blanks or commas, as in "w+ w-".
    subroutine exclude_s_channel(options, particles, error)
        class(dipolar_options), intent(inout) :: options
        character(*), intent(in) :: particles
        type(dipolar_error), intent(inout) :: error
        type(c_error) :: raw
        if (is_ready(options, error)) &
            call adopt_status(error, c_options_exclude_s_channel(options%handle, terminated(particles), raw), raw)
    end subroutine

    subroutine exclude_t_channel(options, particles, error)
        class(dipolar_options), intent(inout) :: options
        character(*), intent(in) :: particles
        type(dipolar_error), intent(inout) :: error
        type(c_error) :: raw
        if (is_ready(options, error)) &
            call adopt_status(error, c_options_exclude_t_channel(options%handle, terminated(particles), raw), raw)
    end subroutine

    subroutine exclude_s_channel_w(options, excluded, error)
        class(dipolar_options), intent(inout) :: options
        logical, intent(in) :: excluded
        type(dipolar_error), intent(inout) :: error
        type(c_error) :: raw
        if (is_ready(options, error)) &
            call adopt_status(error, c_options_exclude_s_channel_w(options%handle, merge(1, 0, excluded), raw), raw)
    end subroutine

    ! Takes the amplitudes from these procedures. One that is internal to another lasts only as long as its host.
    subroutine set_provider(options, born, real, vanishes)
        class(dipolar_options), intent(inout) :: options
        procedure(born_procedure) :: born
        procedure(real_procedure), optional :: real
        procedure(vanishes_procedure), optional :: vanishes
        options%provider = procedures()
        options%provider%born => born
        if (present(real)) options%provider%real => real
        if (present(vanishes)) options%provider%vanishes => vanishes
    end subroutine

    ! Back to the defaults.
    subroutine destroy(options)
        class(dipolar_options), intent(inout) :: options
        call c_options_destroy(options%handle)
        options%handle = c_null_ptr
        options%provider = procedures()
    end subroutine

    type(c_ptr) function handle_of(options)
        type(dipolar_options), intent(in), optional :: options
        handle_of = c_null_ptr
        if (present(options)) handle_of = options%handle
    end function

    ! The library's options for one plan, to be destroyed once it is made. Any provider calls the procedures in
    ! `kept`, which the plan owns, so that `options` need not outlive it.
    subroutine copy_options(options, copy, kept, error)
        type(dipolar_options), intent(in), optional :: options
        type(c_ptr), intent(out) :: copy
        type(procedures), pointer, intent(out) :: kept
        type(dipolar_error), intent(inout) :: error
        type(c_error) :: raw
        integer :: outcome

        kept => null()
        call adopt_status(error, c_options_copy(handle_of(options), copy, raw), raw)
        if (error%failed() .or. .not. present(options)) return
        if (.not. associated(options%provider%born)) return
        allocate (kept, source=options%provider, stat=outcome)
        if (outcome == 0) call adopt_status(error, c_options_set_provider(copy, provider_calling(kept), raw), raw)
        if (outcome /= 0) call fail(error, DIPOLAR_ERROR_MEMORY, "out of memory")
    end subroutine
end module
