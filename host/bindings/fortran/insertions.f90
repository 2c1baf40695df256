! The insertion operators I, P and K. operators.h says what each array holds.
module dipolar_insertions
    use dipolar_functions
    use dipolar_errors
    use dipolar_arrays
    use dipolar_engines
    use dipolar_providers
    use dipolar_settings
    use dipolar_processes
    implicit none
    private

    ! The components are for reading. An assignment makes another name for the same operators: destroy only one.
    type, public :: dipolar_operators
        type(dipolar_process), allocatable :: borns(:)  ! (channels)
        logical :: has_borns = .false., has_one_loop = .false.
        character(:), allocatable :: shortfall  ! Why the built-in amplitudes fall short; otherwise "".
        character(:), allocatable :: caution    ! A warning on the diagrams that are left out; otherwise "".
        integer :: channels = 0, pairs = 0, incoming_pairs = 0, thresholds = 0
        integer, allocatable :: emitter(:), spectator(:)                 ! (pairs)
        integer, allocatable :: threshold_pair(:), threshold_flavour(:)  ! (thresholds)
        type(c_ptr) :: handle = c_null_ptr
        type(procedures), pointer, private :: provider => null()
    contains
        generic :: create => create_from_text, create_from_codes
        procedure :: evaluate, generate, explain, destroy
        procedure, private :: create_from_text, create_from_codes
    end type

contains

    type(c_operator_settings) function settings_of(scheme, convention, regularisation, prefactor) result(settings)
        integer, intent(in), optional :: scheme, convention, regularisation, prefactor
        settings = c_operator_settings(size=c_sizeof(settings))
        if (present(scheme)) settings%scheme = scheme
        if (present(convention)) settings%convention = convention
        if (present(regularisation)) settings%regularisation = regularisation
        if (present(prefactor)) settings%prefactor = prefactor
    end function

    ! With commas between the channels: "g g > t t~, u u~ > t t~".
    subroutine create_from_text(operators, borns, error, options, scheme, convention, regularisation, prefactor)
        class(dipolar_operators), intent(inout) :: operators
        character(*), intent(in) :: borns
        type(dipolar_error), intent(inout) :: error
        type(dipolar_options), intent(in), optional :: options
        integer, intent(in), optional :: scheme, convention, regularisation, prefactor
        type(c_operator_settings) :: settings
        type(c_ptr) :: copy
        type(c_error) :: raw

        if (error%failed()) return
        call operators%destroy()
        settings = settings_of(scheme, convention, regularisation, prefactor)
        call copy_options(options, copy, operators%provider, error)
        if (.not. error%failed()) &
            call adopt_status(error, c_operators_parse(terminated(borns), copy, settings, operators%handle, raw), raw)
        call complete(operators, copy, error)
    end subroutine

    ! PDG codes, flavours(legs, channels).
    subroutine create_from_codes(operators, flavours, incoming, error, options, scheme, convention, regularisation, &
                                 prefactor)
        class(dipolar_operators), intent(inout) :: operators
        integer, intent(in) :: flavours(:, :), incoming
        type(dipolar_error), intent(inout) :: error
        type(dipolar_options), intent(in), optional :: options
        integer, intent(in), optional :: scheme, convention, regularisation, prefactor
        type(c_operator_settings) :: settings
        type(c_ptr) :: copy
        type(c_error) :: raw

        if (error%failed()) return
        call operators%destroy()
        settings = settings_of(scheme, convention, regularisation, prefactor)
        call copy_options(options, copy, operators%provider, error)
        if (.not. error%failed()) &
            call adopt_status(error, c_operators_create(size(flavours, 2), size(flavours, 1), incoming, flavours, &
                                                        copy, settings, operators%handle, raw), raw)
        call complete(operators, copy, error)
    end subroutine

    subroutine complete(operators, options, error)
        type(dipolar_operators), intent(inout) :: operators
        type(c_ptr), intent(in) :: options
        type(dipolar_error), intent(in) :: error
        type(c_operators_info), pointer :: info
        type(c_ptr), pointer :: borns(:)
        integer :: channel

        call c_options_destroy(options)
        if (error%failed()) then
            call operators%destroy()
            return
        end if
        call c_f_pointer(c_operators_describe(operators%handle), info)
        call c_f_pointer(info%borns, borns, [info%channels])
        allocate (operators%borns(info%channels))
        do channel = 1, info%channels
            call copy_process(borns(channel), operators%borns(channel))
        end do
        operators%has_borns = info%has_borns /= 0
        operators%has_one_loop = info%has_one_loop /= 0
        call copy_text(info%shortfall, operators%shortfall)
        call copy_text(info%caution, operators%caution)
        operators%channels = info%channels
        operators%pairs = info%pairs
        operators%incoming_pairs = info%incoming_pairs
        operators%thresholds = info%thresholds
        operators%emitter = integers_at(info%emitter, info%pairs) + 1
        operators%spectator = integers_at(info%spectator, info%pairs) + 1
        operators%threshold_pair = integers_at(info%threshold_pair, info%thresholds) + 1
        operators%threshold_flavour = integers_at(info%threshold_flavour, info%thresholds)
    end subroutine

    subroutine destroy(operators)
        class(dipolar_operators), intent(inout) :: operators
        call c_operators_destroy(operators%handle)
        if (associated(operators%provider)) deallocate (operators%provider)
        call forget(operators)
    end subroutine

    subroutine forget(operators)
        type(dipolar_operators), intent(out) :: operators
        operators%handle = c_null_ptr
    end subroutine

    ! Whether a call can go ahead.
    logical function is_ready(operators, error)
        type(dipolar_operators), intent(in) :: operators
        type(dipolar_error), intent(inout) :: error
        if (.not. c_associated(operators%handle)) &
            call fail(error, DIPOLAR_ERROR_ARGUMENT, "the operators have not been created")
        is_ready = .not. error%failed()
    end function

    ! The arguments are the members of dipolar_operator_batch, but the momenta are p, and so the operators are
    ! i_operator, p_operator and k_operator. These shapes leave out the events' index, which comes last, or with
    ! layout=DIPOLAR_EVENTS_LAST first.
    recursive subroutine evaluate(operators, engine, p, error, alpha_s, mu_r, mu_f, x, fractions, random, &
                                  correlators, status, event, born, pair_born, i_operator, pair_i, p_operator, &
                                  pair_p, k_operator, pair_k, threshold_k, pair_threshold_k, x_plus, weights, &
                                  slopes, shifted_fractions, one_loop, layout)
        class(dipolar_operators), intent(in) :: operators
        type(dipolar_engine), intent(in) :: engine
        real(c_double), intent(in), contiguous, target :: p(..)  ! (0:3, legs)
        type(dipolar_error), intent(inout) :: error
        real(c_double), intent(in), contiguous, target, optional :: &
            alpha_s(..), mu_r(..), mu_f(..), x(..), &  ! Or one for all events.
            fractions(..), &                           ! (incoming)
            random(..), &
            correlators(..)                            ! (pairs, channels)
        integer, intent(out), contiguous, target, optional :: status(..)
        real(c_double), intent(out), contiguous, target, optional :: &
            event(..), &                               ! (0:3, legs)
            born(..), &                                ! (channels)
            pair_born(..), &                           ! (pairs, channels)
            i_operator(..), one_loop(..), &            ! (-2:0, channels)
            pair_i(..), &                              ! (-2:0, pairs, channels)
            p_operator(..), k_operator(..), &          ! (0:3, 0:1, incoming, channels): pieces, parents
            pair_p(..), pair_k(..), &                  ! (0:3, 0:1, incoming_pairs, channels)
            threshold_k(..), pair_threshold_k(..), &   ! (0:3, thresholds, channels)
            x_plus(..), &                              ! (thresholds)
            weights(..), slopes(..), &                 ! (2, 0:1, incoming, channels)
            shifted_fractions(..)                      ! (incoming)
        integer, intent(in), optional :: layout

        real(c_double), allocatable, target :: all_alpha_s(:), all_mu_r(:), all_mu_f(:), all_x(:)
        integer(c_int8_t), allocatable, target :: bytes(:)
        type(batch_shape) :: events
        type(c_operator_batch) :: batch
        type(c_error) :: raw

        if (is_ready(operators, error)) then
            events = shape_of_batch(p, layout)
            batch = c_operator_batch(size=c_sizeof(batch), count=events%events, layout=events%layout)
            associate (legs => operators%borns(1)%legs, incoming => operators%borns(1)%incoming, &
                       channels => operators%channels, pairs => operators%pairs, &
                       incoming_pairs => operators%incoming_pairs, thresholds => operators%thresholds)
                call bind_array(events, "p", p, [4, legs], batch%momenta, error)
                call bind_number(events, "alpha_s", alpha_s, all_alpha_s, batch%alpha_s, error)
                call bind_number(events, "mu_r", mu_r, all_mu_r, batch%mu_r, error)
                call bind_number(events, "mu_f", mu_f, all_mu_f, batch%mu_f, error)
                call bind_number(events, "x", x, all_x, batch%x, error)
                call bind_array(events, "fractions", fractions, [incoming], batch%fractions, error)
                call bind_array(events, "random", random, ONE_NUMBER, batch%random, error)
                call bind_array(events, "correlators", correlators, [pairs, channels], batch%correlators, error)

                call bind_array(events, "event", event, [4, legs], batch%event, error)
                call bind_array(events, "born", born, [channels], batch%born, error)
                call bind_array(events, "pair_born", pair_born, [pairs, channels], batch%pair_born, error)
                call bind_array(events, "i_operator", i_operator, [3, channels], batch%i, error)
                call bind_array(events, "pair_i", pair_i, [3, pairs, channels], batch%pair_i, error)
                call bind_array(events, "p_operator", p_operator, [4, 2, incoming, channels], batch%p, error)
                call bind_array(events, "pair_p", pair_p, [4, 2, incoming_pairs, channels], batch%pair_p, error)
                call bind_array(events, "k_operator", k_operator, [4, 2, incoming, channels], batch%k, error)
                call bind_array(events, "pair_k", pair_k, [4, 2, incoming_pairs, channels], batch%pair_k, error)
                call bind_array(events, "threshold_k", threshold_k, [4, thresholds, channels], batch%threshold_k, &
                                error)
                call bind_array(events, "pair_threshold_k", pair_threshold_k, [4, thresholds, channels], &
                                batch%pair_threshold_k, error)
                call bind_array(events, "x_plus", x_plus, [thresholds], batch%x_plus, error)
                call bind_array(events, "weights", weights, [2, 2, incoming, channels], batch%weights, error)
                call bind_array(events, "slopes", slopes, [2, 2, incoming, channels], batch%slopes, error)
                call bind_array(events, "shifted_fractions", shifted_fractions, [incoming], &
                                batch%shifted_fractions, error)
                call bind_array(events, "one_loop", one_loop, [3, channels], batch%one_loop, error)
            end associate
            call bind_status(events, status, bytes, batch%status, error)
            if (.not. error%failed() .and. batch%count > 0) &
                call adopt_status(error, c_operators_evaluate(engine%handle, operators%handle, batch, raw), raw)
        end if
        call copy_status(bytes, status)
    end subroutine

    ! Fills p with Born points, as a plan's `generate` does.
    subroutine generate(operators, engine, p, error, sqrt_s, seed, first_event, layout)
        class(dipolar_operators), intent(in) :: operators
        type(dipolar_engine), intent(in) :: engine
        real(c_double), intent(out), contiguous, target :: p(..)
        type(dipolar_error), intent(inout) :: error
        real(c_double), intent(in), optional :: sqrt_s
        integer, intent(in), optional :: seed, layout
        integer(c_int64_t), intent(in), optional :: first_event
        type(c_generator), target :: generator
        type(batch_shape) :: events
        type(c_operator_batch) :: batch
        type(c_error) :: raw

        if (.not. is_ready(operators, error)) return
        generator = describe_generator(sqrt_s, seed, first_event)
        events = shape_of_batch(p, layout)
        batch = c_operator_batch(size=c_sizeof(batch), count=events%events, layout=events%layout, &
                                 generator=c_loc(generator))
        call bind_array(events, "p", p, [4, operators%borns(1)%legs], batch%event, error)
        if (.not. error%failed()) &
            call adopt_status(error, c_operators_evaluate(engine%handle, operators%handle, batch, raw), raw)
    end subroutine

    ! Says in one line why an event, p(0:3, legs) with those numbers, got its status.
    function explain(operators, p, status, alpha_s, mu_r, mu_f, x, fractions, random) result(text)
        class(dipolar_operators), intent(in) :: operators
        real(c_double), intent(in), contiguous, target :: p(:, :)
        integer, intent(in) :: status
        real(c_double), intent(in), target, optional :: alpha_s, mu_r, mu_f, x, random
        real(c_double), intent(in), contiguous, target, optional :: fractions(:)
        character(:), allocatable :: text
        character(kind=c_char) :: characters(DIPOLAR_MESSAGE_SIZE)
        integer(c_int8_t), target :: byte
        type(dipolar_error) :: error
        type(c_operator_batch) :: batch

        byte = int(status, c_int8_t)
        batch = c_operator_batch(size=c_sizeof(batch), count=1, status=c_loc(byte))
        if (present(alpha_s)) batch%alpha_s = c_loc(alpha_s)
        if (present(mu_r)) batch%mu_r = c_loc(mu_r)
        if (present(mu_f)) batch%mu_f = c_loc(mu_f)
        if (present(x)) batch%x = c_loc(x)
        if (present(random)) batch%random = c_loc(random)
        if (is_ready(operators, error)) then
            call bind_array(batch_shape(), "p", p, [4, operators%borns(1)%legs], batch%momenta, error)
            ! gfortran 12 reads an absent array when it passes it on as one of assumed rank.
            if (present(fractions)) call bind_array(batch_shape(), "fractions", fractions, &
                                                    [operators%borns(1)%incoming], batch%fractions, error)
        end if
        if (error%failed()) then
            text = error%message
        else
            call c_operators_explain(operators%handle, batch, 0_c_int64_t, characters, size(characters, kind=c_size_t))
            call copy_characters(characters, text)
        end if
    end function
end module
