! The structs of the C headers, member for member: c_batch is dipolar_batch. Those that the caller fills in start
! as zeros.
module dipolar_structs
    use, intrinsic :: iso_c_binding
    use dipolar_constants
    implicit none

    type, bind(C) :: c_error
        integer(c_int) :: status
        character(kind=c_char) :: message(DIPOLAR_MESSAGE_SIZE)
    end type

    type, bind(C) :: c_label
        character(kind=c_char) :: text(DIPOLAR_LABEL_SIZE)
    end type

    type, bind(C) :: c_process
        type(c_ptr) :: name
        integer(c_int) :: legs, incoming
        type(c_ptr) :: flavours, masses, colours
    end type

    type, bind(C) :: c_dipole
        integer(c_int) :: kind, splitting, emitter, emitted, spectator
        type(c_ptr) :: born
        integer(c_int) :: born_index, born_emitter, born_spectator
        real(c_double) :: casimir, symmetry
    end type

    type, bind(C) :: c_engine_settings
        integer(c_size_t) :: size = 0
        integer(c_int) :: backend = 0, instruction_set = 0, threads = 0, device = 0
        integer(c_int64_t) :: staging_bytes = 0
        integer(c_int) :: specialise = 0, reserved = 0
    end type

    type, bind(C) :: c_engine_info
        integer(c_int) :: backend
        type(c_ptr) :: name, hardware
        integer(c_int) :: threads, simulated
        type(c_ptr) :: fallback
        integer(c_int) :: device, compute_capability, multiprocessors, driver_version, runtime_version
        integer(c_int64_t) :: device_bytes
        integer(c_int) :: specialised
        type(c_ptr) :: note
    end type

    type, bind(C) :: c_generator
        integer(c_size_t) :: size = 0
        real(c_double) :: sqrt_s = 0
        integer(c_int64_t) :: seed = 0, first_event = 0
    end type

    ! Sums over a batch. This one needs no translation, so programs use it as it is.
    type, bind(C) :: dipolar_totals
        integer(c_int64_t) :: events(0:DIPOLAR_EVENT_STATUS_LIMIT - 1) = 0
        real(c_double) :: real = 0, sum = 0, weight = 0
    end type

    type, bind(C) :: c_batch
        integer(c_size_t) :: size = 0
        integer(c_int64_t) :: count = 0
        integer(c_int) :: layout = 0, input_memory = 0, output_memory = 0
        type(c_ptr) :: momenta = c_null_ptr, generator = c_null_ptr, alpha_s = c_null_ptr
        type(c_ptr) :: status = c_null_ptr, event = c_null_ptr, mapped = c_null_ptr, variables = c_null_ptr
        type(c_ptr) :: scalar = c_null_ptr, tensor = c_null_ptr, vector = c_null_ptr, average = c_null_ptr
        type(c_ptr) :: value = c_null_ptr, real = c_null_ptr, sum = c_null_ptr, weight = c_null_ptr
        type(c_ptr) :: totals = c_null_ptr
    end type

    type, bind(C) :: c_points
        integer(c_int) :: legs, incoming
        type(c_ptr) :: flavours
        integer(c_int64_t) :: count
        type(c_ptr) :: momenta, alpha_s, stream
    end type

    type, bind(C) :: c_born_request
        type(c_ptr) :: points
        integer(c_int) :: born, emitter, spectator
        type(c_ptr) :: vector, colour, spin
    end type

    type, bind(C) :: c_provider
        integer(c_size_t) :: size = 0
        type(c_ptr) :: user = c_null_ptr
        type(c_funptr) :: born = c_null_funptr, real = c_null_funptr, vanishes = c_null_funptr
    end type

    type, bind(C) :: c_operator_settings
        integer(c_size_t) :: size = 0
        integer(c_int) :: scheme = 0, convention = 0, regularisation = 0, prefactor = 0
    end type

    type, bind(C) :: c_operators_info
        integer(c_int) :: channels
        type(c_ptr) :: borns
        integer(c_int) :: has_borns
        type(c_ptr) :: shortfall
        integer(c_int) :: pairs, incoming_pairs
        type(c_ptr) :: emitter, spectator
        integer(c_int) :: thresholds
        type(c_ptr) :: threshold_pair, threshold_flavour
        integer(c_int) :: has_one_loop
        type(c_ptr) :: caution
    end type

    type, bind(C) :: c_operator_batch
        integer(c_size_t) :: size = 0
        integer(c_int64_t) :: count = 0
        integer(c_int) :: layout = 0, input_memory = 0, output_memory = 0
        type(c_ptr) :: momenta = c_null_ptr, generator = c_null_ptr, alpha_s = c_null_ptr
        type(c_ptr) :: mu_r = c_null_ptr, mu_f = c_null_ptr, x = c_null_ptr
        type(c_ptr) :: fractions = c_null_ptr, random = c_null_ptr, correlators = c_null_ptr
        type(c_ptr) :: status = c_null_ptr, event = c_null_ptr, born = c_null_ptr, pair_born = c_null_ptr
        type(c_ptr) :: i = c_null_ptr, pair_i = c_null_ptr, p = c_null_ptr, pair_p = c_null_ptr
        type(c_ptr) :: k = c_null_ptr, pair_k = c_null_ptr
        type(c_ptr) :: threshold_k = c_null_ptr, pair_threshold_k = c_null_ptr, x_plus = c_null_ptr
        type(c_ptr) :: weights = c_null_ptr, slopes = c_null_ptr, shifted_fractions = c_null_ptr
        type(c_ptr) :: one_loop = c_null_ptr
    end type

    type, bind(C) :: c_integral
        integer(c_size_t) :: size = 0
        integer(c_int) :: kind = 0, splitting = 0
        real(c_double) :: mass = 0, spectator_mass = 0, s = 0, x = 0
        real(c_double) :: regular(3) = 0, plus(3) = 0, endpoint(3) = 0, x_plus = 0
    end type

    type, bind(C) :: c_splitting_batch
        integer(c_size_t) :: size = 0
        integer(c_int64_t) :: count = 0
        integer(c_int) :: function = 0
        real(c_double) :: mass = 0, epsilon = 0
        type(c_ptr) :: z = c_null_ptr, kt2 = c_null_ptr
        type(c_ptr) :: diagonal = c_null_ptr, tensor = c_null_ptr, average = c_null_ptr
    end type

    type, bind(C) :: c_limit_settings
        integer(c_size_t) :: size = 0
        real(c_double) :: sqrt_s = 0
        integer(c_int64_t) :: seed = 0
        real(c_double) :: step = 0, allowed = 0
    end type

    type, bind(C) :: c_limit
        integer(c_int) :: region, emitted, partner
    end type

    type, bind(C) :: c_limit_curve
        type(c_limit) :: limit
        type(c_ptr) :: name
        integer(c_int) :: verdict
        real(c_double) :: offset, uncertainty
        integer(c_int) :: dipoles, removed
        integer(c_int64_t) :: event
        integer(c_int) :: points
        type(c_ptr) :: lambda, remainder
    end type

    type, bind(C) :: c_limit_report
        type(c_ptr) :: process
        integer(c_int) :: passed
        real(c_double) :: allowed
        integer(c_int) :: count
        type(c_ptr) :: curves
    end type
end module
