! An engine is a back end with its threads or its device. Use each from one thread at a time.
module dipolar_engines
    use dipolar_functions
    use dipolar_errors
    implicit none
    private

    type, public :: dipolar_engine
        integer :: backend = DIPOLAR_BACKEND_AUTO
        character(:), allocatable :: name, hardware
        character(:), allocatable :: fallback  ! Why DIPOLAR_BACKEND_AUTO passed over cuda; otherwise "".
        integer :: threads = 0
        logical :: simulated = .false.
        type(c_ptr) :: handle = c_null_ptr
    contains
        procedure :: create, destroy
    end type

contains

    ! The optional arguments are the members of dipolar_engine_settings.
    subroutine create(engine, error, backend, instruction_set, threads, device, staging_bytes, specialise)
        class(dipolar_engine), intent(inout) :: engine
        type(dipolar_error), intent(inout) :: error
        integer, intent(in), optional :: backend, instruction_set, threads, device, specialise
        integer(c_int64_t), intent(in), optional :: staging_bytes
        type(c_engine_settings) :: settings
        type(c_engine_info), pointer :: info
        type(c_error) :: raw

        if (error%failed()) return
        call engine%destroy()
        settings%size = c_sizeof(settings)
        if (present(backend)) settings%backend = backend
        if (present(instruction_set)) settings%instruction_set = instruction_set
        if (present(threads)) settings%threads = threads
        if (present(device)) settings%device = device
        if (present(staging_bytes)) settings%staging_bytes = staging_bytes
        if (present(specialise)) settings%specialise = specialise
        call adopt_status(error, c_engine_create(settings, engine%handle, raw), raw)
        if (error%failed()) return

        call c_f_pointer(c_engine_describe(engine%handle), info)
        engine%backend = info%backend
        engine%threads = info%threads
        engine%simulated = info%simulated /= 0
        call copy_text(info%name, engine%name)
        call copy_text(info%hardware, engine%hardware)
        call copy_text(info%fallback, engine%fallback)
    end subroutine

    subroutine destroy(engine)
        class(dipolar_engine), intent(inout) :: engine
        call c_engine_destroy(engine%handle)
        call forget(engine)
    end subroutine

    subroutine forget(engine)
        type(dipolar_engine), intent(out) :: engine
        engine%handle = c_null_ptr
    end subroutine
end module
