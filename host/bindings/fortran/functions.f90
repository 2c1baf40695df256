! The functions of the C headers: c_evaluate is dipolar_evaluate. A program may call them, with the `handle` of a
! plan or an engine, for what the module dipolar leaves out, such as arrays in device memory.
module dipolar_functions
    use dipolar_structs
    implicit none

    interface
        type(c_ptr) function c_version() bind(C, name="dipolar_version")
            import
        end function
        type(c_ptr) function c_event_status_name(status) bind(C, name="dipolar_event_status_name")
            import
            integer(c_int), value :: status
        end function
        integer(c_int) function c_particle_code(name, code, error) bind(C, name="dipolar_particle_code")
            import
            character(kind=c_char), intent(in) :: name(*)
            integer(c_int), intent(out) :: code
            type(c_error), intent(inout) :: error
        end function
        type(c_ptr) function c_particle_name(code) bind(C, name="dipolar_particle_name")
            import
            integer(c_int), value :: code
        end function
        type(c_label) function c_particle_label(code) bind(C, name="dipolar_particle_label")
            import
            integer(c_int), value :: code
        end function
        integer(c_int) function c_options_copy(original, copy, error) bind(C, name="dipolar_options_copy")
            import
            type(c_ptr), value :: original
            type(c_ptr), intent(out) :: copy
            type(c_error), intent(inout) :: error
        end function
        subroutine c_options_destroy(options) bind(C, name="dipolar_options_destroy")
            import
            type(c_ptr), value :: options
        end subroutine
        integer(c_int) function c_options_set(options, parameter, value, error) bind(C, name="dipolar_options_set")
            import
            type(c_ptr), value :: options
            integer(c_int), value :: parameter
            real(c_double), value :: value
            type(c_error), intent(inout) :: error
        end function
        real(c_double) function c_options_get(options, parameter) bind(C, name="dipolar_options_get")
            import
            type(c_ptr), value :: options
            integer(c_int), value :: parameter
        end function
        integer(c_int) function c_options_set_mass(options, code, mass, error) &
                bind(C, name="dipolar_options_set_mass")
            import
            type(c_ptr), value :: options
            integer(c_int), value :: code
            real(c_double), value :: mass
            type(c_error), intent(inout) :: error
        end function
        real(c_double) function c_options_mass(options, code) bind(C, name="dipolar_options_mass")
            import
            type(c_ptr), value :: options
            integer(c_int), value :: code
        end function
        integer(c_int) function c_options_split_heavy(options, code, error) &
                bind(C, name="dipolar_options_split_heavy")
            import
            type(c_ptr), value :: options
            integer(c_int), value :: code
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_options_set_amplitudes(options, amplitudes, error) &
                bind(C, name="dipolar_options_set_amplitudes")
            import
            type(c_ptr), value :: options
            integer(c_int), value :: amplitudes
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_options_exclude_s_channel(options, particles, error) &
                bind(C, name="dipolar_options_exclude_s_channel")
            import
            type(c_ptr), value :: options
            character(kind=c_char), intent(in) :: particles(*)
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_options_exclude_t_channel(options, particles, error) &
                bind(C, name="dipolar_options_exclude_t_channel")
            import
            type(c_ptr), value :: options
            character(kind=c_char), intent(in) :: particles(*)
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_options_exclude_s_channel_w(options, excluded, error) &
                bind(C, name="dipolar_options_exclude_s_channel_w")
            import
            type(c_ptr), value :: options
            integer(c_int), value :: excluded
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_options_set_provider(options, provider, error) &
                bind(C, name="dipolar_options_set_provider")
            import
            type(c_ptr), value :: options
            type(c_provider), intent(in) :: provider
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_plan_create(legs, incoming, flavours, options, plan, error) &
                bind(C, name="dipolar_plan_create")
            import
            integer(c_int), value :: legs, incoming
            integer(c_int), intent(in) :: flavours(*)
            type(c_ptr), value :: options
            type(c_ptr), intent(out) :: plan
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_plan_parse(process, options, plan, error) bind(C, name="dipolar_plan_parse")
            import
            character(kind=c_char), intent(in) :: process(*)
            type(c_ptr), value :: options
            type(c_ptr), intent(out) :: plan
            type(c_error), intent(inout) :: error
        end function
        subroutine c_plan_destroy(plan) bind(C, name="dipolar_plan_destroy")
            import
            type(c_ptr), value :: plan
        end subroutine
        type(c_ptr) function c_plan_process(plan) bind(C, name="dipolar_plan_process")
            import
            type(c_ptr), value :: plan
        end function
        integer(c_int) function c_plan_dipole_count(plan) bind(C, name="dipolar_plan_dipole_count")
            import
            type(c_ptr), value :: plan
        end function
        type(c_ptr) function c_plan_dipole(plan, index) bind(C, name="dipolar_plan_dipole")
            import
            type(c_ptr), value :: plan
            integer(c_int), value :: index
        end function
        integer(c_int) function c_plan_has_borns(plan) bind(C, name="dipolar_plan_has_borns")
            import
            type(c_ptr), value :: plan
        end function
        integer(c_int) function c_plan_has_real(plan) bind(C, name="dipolar_plan_has_real")
            import
            type(c_ptr), value :: plan
        end function
        integer(c_int) function c_plan_amplitudes(plan) bind(C, name="dipolar_plan_amplitudes")
            import
            type(c_ptr), value :: plan
        end function
        type(c_ptr) function c_options_caution(options) bind(C, name="dipolar_options_caution")
            import
            type(c_ptr), value :: options
        end function
        type(c_ptr) function c_plan_caution(plan) bind(C, name="dipolar_plan_caution")
            import
            type(c_ptr), value :: plan
        end function
        type(c_ptr) function c_plan_shortfall(plan) bind(C, name="dipolar_plan_shortfall")
            import
            type(c_ptr), value :: plan
        end function
        type(c_ptr) function c_kind_name(kind) bind(C, name="dipolar_kind_name")
            import
            integer(c_int), value :: kind
        end function
        type(c_ptr) function c_splitting_name(splitting) bind(C, name="dipolar_splitting_name")
            import
            integer(c_int), value :: splitting
        end function
        integer(c_int) function c_engine_create(settings, engine, error) bind(C, name="dipolar_engine_create")
            import
            type(c_engine_settings), intent(in) :: settings
            type(c_ptr), intent(out) :: engine
            type(c_error), intent(inout) :: error
        end function
        subroutine c_engine_destroy(engine) bind(C, name="dipolar_engine_destroy")
            import
            type(c_ptr), value :: engine
        end subroutine
        type(c_ptr) function c_engine_describe(engine) bind(C, name="dipolar_engine_describe")
            import
            type(c_ptr), value :: engine
        end function
        integer(c_int) function c_evaluate(engine, plan, batch, error) bind(C, name="dipolar_evaluate")
            import
            type(c_ptr), value :: engine, plan
            type(c_batch), intent(in) :: batch
            type(c_error), intent(inout) :: error
        end function
        subroutine c_explain(plan, momenta, status, text, capacity) bind(C, name="dipolar_explain")
            import
            type(c_ptr), value :: plan, momenta
            integer(c_int), value :: status
            character(kind=c_char), intent(out) :: text(*)
            integer(c_size_t), value :: capacity
        end subroutine
        integer(c_int) function c_channels_create(count, legs, incoming, flavours, options, channels, error) &
                bind(C, name="dipolar_channels_create")
            import
            integer(c_int), value :: count, legs, incoming
            integer(c_int), intent(in) :: flavours(*)
            type(c_ptr), value :: options
            type(c_ptr), intent(out) :: channels
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_channels_parse(processes, options, channels, error) &
                bind(C, name="dipolar_channels_parse")
            import
            character(kind=c_char), intent(in) :: processes(*)
            type(c_ptr), value :: options
            type(c_ptr), intent(out) :: channels
            type(c_error), intent(inout) :: error
        end function
        subroutine c_channels_destroy(channels) bind(C, name="dipolar_channels_destroy")
            import
            type(c_ptr), value :: channels
        end subroutine
        integer(c_int) function c_channels_count(channels) bind(C, name="dipolar_channels_count")
            import
            type(c_ptr), value :: channels
        end function
        type(c_ptr) function c_channels_plan(channels, index) bind(C, name="dipolar_channels_plan")
            import
            type(c_ptr), value :: channels
            integer(c_int), value :: index
        end function
        integer(c_int) function c_channels_evaluate(engine, channels, batch, error) &
                bind(C, name="dipolar_channels_evaluate")
            import
            type(c_ptr), value :: engine, channels
            type(c_batch), intent(in) :: batch
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_operators_create(channels, legs, incoming, flavours, options, settings, &
                operators, error) bind(C, name="dipolar_operators_create")
            import
            integer(c_int), value :: channels, legs, incoming
            integer(c_int), intent(in) :: flavours(*)
            type(c_ptr), value :: options
            type(c_operator_settings), intent(in) :: settings
            type(c_ptr), intent(out) :: operators
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_operators_parse(borns, options, settings, operators, error) &
                bind(C, name="dipolar_operators_parse")
            import
            character(kind=c_char), intent(in) :: borns(*)
            type(c_ptr), value :: options
            type(c_operator_settings), intent(in) :: settings
            type(c_ptr), intent(out) :: operators
            type(c_error), intent(inout) :: error
        end function
        subroutine c_operators_destroy(operators) bind(C, name="dipolar_operators_destroy")
            import
            type(c_ptr), value :: operators
        end subroutine
        type(c_ptr) function c_operators_describe(operators) bind(C, name="dipolar_operators_describe")
            import
            type(c_ptr), value :: operators
        end function
        integer(c_int) function c_operators_evaluate(engine, operators, batch, error) &
                bind(C, name="dipolar_operators_evaluate")
            import
            type(c_ptr), value :: engine, operators
            type(c_operator_batch), intent(in) :: batch
            type(c_error), intent(inout) :: error
        end function
        subroutine c_operators_explain(operators, batch, index, text, capacity) &
                bind(C, name="dipolar_operators_explain")
            import
            type(c_ptr), value :: operators
            type(c_operator_batch), intent(in) :: batch
            integer(c_int64_t), value :: index
            character(kind=c_char), intent(out) :: text(*)
            integer(c_size_t), value :: capacity
        end subroutine
        integer(c_int) function c_integrate_dipole(options, integral, error) bind(C, name="dipolar_integrate_dipole")
            import
            type(c_ptr), value :: options
            type(c_integral), intent(inout) :: integral
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_eikonal_integral(mu_j, mu_k, laurent, error) &
                bind(C, name="dipolar_eikonal_integral")
            import
            real(c_double), value :: mu_j, mu_k
            real(c_double), intent(out) :: laurent(3)
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_splitting_evaluate(batch, error) bind(C, name="dipolar_splitting_evaluate")
            import
            type(c_splitting_batch), intent(in) :: batch
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_test_limits(engine, plan, settings, report, error) &
                bind(C, name="dipolar_test_limits")
            import
            type(c_ptr), value :: engine, plan
            type(c_limit_settings), intent(in) :: settings
            type(c_ptr), intent(out) :: report
            type(c_error), intent(inout) :: error
        end function
        integer(c_int) function c_limit_report_plot(report, path, error) bind(C, name="dipolar_limit_report_plot")
            import
            type(c_ptr), value :: report
            character(kind=c_char), intent(in) :: path(*)
            type(c_error), intent(inout) :: error
        end function
        subroutine c_limit_report_destroy(report) bind(C, name="dipolar_limit_report_destroy")
            import
            type(c_ptr), value :: report
        end subroutine
        type(c_ptr) function c_verdict_name(verdict) bind(C, name="dipolar_verdict_name")
            import
            integer(c_int), value :: verdict
        end function
    end interface
end module
