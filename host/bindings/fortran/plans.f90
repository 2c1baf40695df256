! A plan is a real-emission process, analysed into its dipoles; or several flavour channels of one, as in
! channels.h. Threads may share it.
module dipolar_plans
    use dipolar_functions
    use dipolar_errors
    use dipolar_arrays
    use dipolar_engines
    use dipolar_providers
    use dipolar_settings
    use dipolar_processes
    implicit none
    private
    public :: dipolar_plan, dipolar_limit_curve, dipolar_verdict_name

    ! The components are for reading. An assignment makes another name for the same plan: destroy only one.
    type :: dipolar_plan
        type(dipolar_process) :: process  ! The first channel.
        type(dipolar_process), allocatable :: channels(:)
        type(dipolar_dipole), allocatable :: dipoles(:)  ! Those of one channel after those of another.
        logical :: has_borns = .false., has_real = .false.
        integer :: amplitudes = DIPOLAR_AMPLITUDES_NONE
        character(:), allocatable :: shortfall  ! Why the built-in amplitudes fall short; otherwise "".
        character(:), allocatable :: caution    ! A warning on the diagrams that are left out; otherwise "".
        type(c_ptr) :: handle = c_null_ptr           ! The dipolar_plan of the first channel.
        type(c_ptr) :: channels_handle = c_null_ptr  ! The dipolar_channels that own it, if there are any.
        type(procedures), pointer, private :: provider => null()
    contains
        generic :: create => create_from_text, create_from_codes, create_from_table
        procedure :: evaluate, generate, explain, test_limits, destroy
        procedure, private :: create_from_text, create_from_codes, create_from_table
    end type

    ! One path into one limit, as in limits.h.
    type :: dipolar_limit_curve
        character(:), allocatable :: name
        integer :: verdict
        real(c_double) :: offset, uncertainty  ! Of sum / real - 1, extrapolated to lambda = 0.
        real(c_double), allocatable :: lambda(:), remainder(:)
    end type

contains

    ! A process written as in MadGraph, "g g > t t~ g", or several with commas between them.
    subroutine create_from_text(plan, process, error, options)
        class(dipolar_plan), intent(inout) :: plan
        character(*), intent(in) :: process
        type(dipolar_error), intent(inout) :: error
        type(dipolar_options), intent(in), optional :: options
        type(c_ptr) :: copy
        type(c_error) :: raw

        if (error%failed()) return
        call plan%destroy()
        call copy_options(options, copy, plan%provider, error)
        if (.not. error%failed()) then
            if (index(process, ",") == 0) then
                call adopt_status(error, c_plan_parse(terminated(process), copy, plan%handle, raw), raw)
            else
                call adopt_status(error, c_channels_parse(terminated(process), copy, plan%channels_handle, raw), raw)
            end if
        end if
        call complete(plan, copy, error)
    end subroutine

    ! PDG codes, of which the first one or two are `incoming`.
    subroutine create_from_codes(plan, flavours, incoming, error, options)
        class(dipolar_plan), intent(inout) :: plan
        integer, intent(in) :: flavours(:), incoming
        type(dipolar_error), intent(inout) :: error
        type(dipolar_options), intent(in), optional :: options
        type(c_ptr) :: copy
        type(c_error) :: raw

        if (error%failed()) return
        call plan%destroy()
        call copy_options(options, copy, plan%provider, error)
        if (.not. error%failed()) &
            call adopt_status(error, c_plan_create(size(flavours), incoming, flavours, copy, plan%handle, raw), raw)
        call complete(plan, copy, error)
    end subroutine

    ! PDG codes, flavours(legs, channels).
    subroutine create_from_table(plan, flavours, incoming, error, options)
        class(dipolar_plan), intent(inout) :: plan
        integer, intent(in) :: flavours(:, :), incoming
        type(dipolar_error), intent(inout) :: error
        type(dipolar_options), intent(in), optional :: options
        type(c_ptr) :: copy
        type(c_error) :: raw

        if (error%failed()) return
        call plan%destroy()
        call copy_options(options, copy, plan%provider, error)
        if (.not. error%failed()) &
            call adopt_status(error, c_channels_create(size(flavours, 2), size(flavours, 1), incoming, flavours, &
                                                       copy, plan%channels_handle, raw), raw)
        call complete(plan, copy, error)
    end subroutine

    subroutine complete(plan, options, error)
        type(dipolar_plan), intent(inout) :: plan
        type(c_ptr), intent(in) :: options
        type(dipolar_error), intent(in) :: error
        type(c_ptr) :: handles(DIPOLAR_MAX_REAL_CHANNELS)
        integer :: channel, channels

        call c_options_destroy(options)
        if (error%failed()) then
            call plan%destroy()
        else if (c_associated(plan%channels_handle)) then
            channels = c_channels_count(plan%channels_handle)
            do channel = 1, channels
                handles(channel) = c_channels_plan(plan%channels_handle, channel - 1)
            end do
            plan%handle = handles(1)
            call describe(plan, handles(:channels))
        else
            call describe(plan, [plan%handle])
        end if
    end subroutine

    subroutine describe(plan, handles)
        type(dipolar_plan), intent(inout) :: plan
        type(c_ptr), intent(in) :: handles(:)
        integer :: counts(size(handles)), channel, d

        plan%has_borns = .true.
        plan%has_real = .true.
        plan%shortfall = ""
        plan%caution = ""
        allocate (plan%channels(size(handles)))
        do channel = 1, size(handles)
            call copy_process(c_plan_process(handles(channel)), plan%channels(channel))
            counts(channel) = c_plan_dipole_count(handles(channel))
            if (c_plan_has_borns(handles(channel)) == 0) plan%has_borns = .false.
            if (c_plan_has_real(handles(channel)) == 0) plan%has_real = .false.
            if (plan%shortfall == "") call copy_text(c_plan_shortfall(handles(channel)), plan%shortfall)
            if (plan%caution == "") call copy_text(c_plan_caution(handles(channel)), plan%caution)
        end do
        plan%process = plan%channels(1)
        plan%amplitudes = c_plan_amplitudes(plan%handle)
        allocate (plan%dipoles(sum(counts)))
        do channel = 1, size(handles)
            do d = 1, counts(channel)
                call copy_dipole(c_plan_dipole(handles(channel), d - 1), channel, &
                                 plan%dipoles(sum(counts(:channel - 1)) + d))
            end do
        end do
    end subroutine

    subroutine destroy(plan)
        class(dipolar_plan), intent(inout) :: plan
        if (c_associated(plan%channels_handle)) then
            call c_channels_destroy(plan%channels_handle)
        else
            call c_plan_destroy(plan%handle)
        end if
        if (associated(plan%provider)) deallocate (plan%provider)
        call forget(plan)
    end subroutine

    subroutine forget(plan)
        type(dipolar_plan), intent(out) :: plan
        plan%handle = c_null_ptr
    end subroutine

    ! Whether a call can go ahead.
    logical function is_ready(plan, error)
        type(dipolar_plan), intent(in) :: plan
        type(dipolar_error), intent(inout) :: error
        if (.not. c_associated(plan%handle)) call fail(error, DIPOLAR_ERROR_ARGUMENT, "the plan has not been created")
        is_ready = .not. error%failed()
    end function

    ! The arguments are the members of dipolar_batch. These shapes leave out the events' index, which comes last,
    ! or with layout=DIPOLAR_EVENTS_LAST first.
    recursive subroutine evaluate(plan, engine, p, error, alpha_s, status, event, mapped, variables, scalar, &
                                  tensor, vector, average, value, real, sum, weight, totals, layout)
        class(dipolar_plan), intent(in) :: plan
        type(dipolar_engine), intent(in) :: engine
        real(c_double), intent(in), contiguous, target :: p(..)  ! (0:3, legs)
        type(dipolar_error), intent(inout) :: error
        real(c_double), intent(in), contiguous, target, optional :: alpha_s(..)  ! Or one for all events.
        integer, intent(out), contiguous, target, optional :: status(..)
        real(c_double), intent(out), contiguous, target, optional :: &
            event(..), &                                      ! (0:3, legs)
            mapped(..), &                                     ! (0:3, legs - 1, dipoles)
            variables(..), &                                  ! (2, dipoles)
            scalar(..), tensor(..), average(..), value(..), & ! (dipoles)
            vector(..), &                                     ! (0:3, dipoles)
            real(..), sum(..), weight(..)                     ! (channels)
        type(dipolar_totals), intent(out), target, optional :: totals
        integer, intent(in), optional :: layout

        real(c_double), allocatable, target :: couplings(:)
        integer(c_int8_t), allocatable, target :: bytes(:)
        type(batch_shape) :: events
        type(c_batch) :: batch
        type(c_error) :: raw

        if (is_ready(plan, error)) then
            events = shape_of_batch(p, layout)
            batch = c_batch(size=c_sizeof(batch), count=events%events, layout=events%layout)
            associate (legs => plan%process%legs, dipoles => size(plan%dipoles), channels => size(plan%channels))
                call bind_array(events, "p", p, [4, legs], batch%momenta, error)
                call bind_number(events, "alpha_s", alpha_s, couplings, batch%alpha_s, error)
                call bind_array(events, "event", event, [4, legs], batch%event, error)
                call bind_array(events, "mapped", mapped, [4, legs - 1, dipoles], batch%mapped, error)
                call bind_array(events, "variables", variables, [2, dipoles], batch%variables, error)
                call bind_array(events, "scalar", scalar, [dipoles], batch%scalar, error)
                call bind_array(events, "tensor", tensor, [dipoles], batch%tensor, error)
                call bind_array(events, "vector", vector, [4, dipoles], batch%vector, error)
                call bind_array(events, "average", average, [dipoles], batch%average, error)
                call bind_array(events, "value", value, [dipoles], batch%value, error)
                call bind_array(events, "real", real, [channels], batch%real, error)
                call bind_array(events, "sum", sum, [channels], batch%sum, error)
                call bind_array(events, "weight", weight, [channels], batch%weight, error)
            end associate
            call bind_status(events, status, bytes, batch%status, error)
            if (present(totals)) batch%totals = c_loc(totals)
        end if
        if (.not. error%failed() .and. batch%count > 0) then
            if (c_associated(plan%channels_handle)) then
                call adopt_status(error, c_channels_evaluate(engine%handle, plan%channels_handle, batch, raw), raw)
            else
                call adopt_status(error, c_evaluate(engine%handle, plan%handle, batch, raw), raw)
            end if
        end if
        call copy_status(bytes, status)
    end subroutine

    ! Fills p with the events of a dipolar_generator. A decay needs no sqrt_s; the seed is 1 by default.
    subroutine generate(plan, engine, p, error, sqrt_s, seed, first_event, layout)
        class(dipolar_plan), intent(in) :: plan
        type(dipolar_engine), intent(in) :: engine
        real(c_double), intent(out), contiguous, target :: p(..)
        type(dipolar_error), intent(inout) :: error
        real(c_double), intent(in), optional :: sqrt_s
        integer, intent(in), optional :: seed, layout
        integer(c_int64_t), intent(in), optional :: first_event
        type(c_generator), target :: generator
        type(batch_shape) :: events
        type(c_batch) :: batch
        type(c_error) :: raw

        if (.not. is_ready(plan, error)) return
        generator = describe_generator(sqrt_s, seed, first_event)
        events = shape_of_batch(p, layout)
        batch = c_batch(size=c_sizeof(batch), count=events%events, layout=events%layout, generator=c_loc(generator))
        call bind_array(events, "p", p, [4, plan%process%legs], batch%event, error)
        if (.not. error%failed()) call adopt_status(error, c_evaluate(engine%handle, plan%handle, batch, raw), raw)
    end subroutine

    ! Says in one line why an event, p(0:3, legs), got its status.
    function explain(plan, p, status) result(text)
        class(dipolar_plan), intent(in) :: plan
        real(c_double), intent(in), contiguous, target :: p(:, :)
        integer, intent(in) :: status
        character(:), allocatable :: text
        character(kind=c_char) :: characters(DIPOLAR_MESSAGE_SIZE)
        type(dipolar_error) :: error
        type(c_ptr) :: momenta

        if (is_ready(plan, error)) call bind_array(batch_shape(), "p", p, [4, plan%process%legs], momenta, error)
        if (error%failed()) then
            text = error%message
        else
            call c_explain(plan%handle, momenta, status, characters, size(characters, kind=c_size_t))
            call copy_characters(characters, text)
        end if
    end function

    ! Walks into every singular limit, as dipolar_test_limits does. `plot` names an SVG file for the curves.
    subroutine test_limits(plan, engine, passed, error, curves, plot, sqrt_s, seed, step, allowed)
        class(dipolar_plan), intent(in) :: plan
        type(dipolar_engine), intent(in) :: engine
        logical, intent(out) :: passed
        type(dipolar_error), intent(inout) :: error
        type(dipolar_limit_curve), allocatable, intent(out), optional :: curves(:)
        character(*), intent(in), optional :: plot
        real(c_double), intent(in), optional :: sqrt_s, step, allowed
        integer, intent(in), optional :: seed
        type(c_limit_settings) :: settings
        type(c_limit_report), pointer :: report
        type(c_ptr) :: address
        type(c_error) :: raw

        passed = .false.
        if (c_associated(plan%channels_handle)) &
            call fail(error, DIPOLAR_ERROR_ARGUMENT, "the limits are tested on the plan of one process at a time")
        if (.not. is_ready(plan, error)) return
        settings = c_limit_settings(size=c_sizeof(settings), seed=1)
        if (present(sqrt_s)) settings%sqrt_s = sqrt_s
        if (present(seed)) settings%seed = seed
        if (present(step)) settings%step = step
        if (present(allowed)) settings%allowed = allowed
        call adopt_status(error, c_test_limits(engine%handle, plan%handle, settings, address, raw), raw)
        if (error%failed()) return

        call c_f_pointer(address, report)
        passed = report%passed /= 0
        if (present(curves)) call copy_curves(report, curves)
        if (present(plot)) call adopt_status(error, c_limit_report_plot(address, terminated(plot), raw), raw)
        call c_limit_report_destroy(address)
    end subroutine

    subroutine copy_curves(report, curves)
        type(c_limit_report), intent(in) :: report
        type(dipolar_limit_curve), allocatable, intent(out) :: curves(:)
        type(c_ptr), pointer :: addresses(:)
        type(c_limit_curve), pointer :: raw
        integer :: n

        allocate (curves(report%count))
        if (report%count > 0) call c_f_pointer(report%curves, addresses, [report%count])
        do n = 1, report%count
            call c_f_pointer(addresses(n), raw)
            call copy_text(raw%name, curves(n)%name)
            curves(n)%verdict = raw%verdict
            curves(n)%offset = raw%offset
            curves(n)%uncertainty = raw%uncertainty
            curves(n)%lambda = reals_at(raw%lambda, raw%points)
            curves(n)%remainder = reals_at(raw%remainder, raw%points)
        end do
    end subroutine

    function dipolar_verdict_name(verdict) result(text)
        integer, intent(in) :: verdict
        character(:), allocatable :: text
        call copy_text(c_verdict_name(verdict), text)
    end function
end module
