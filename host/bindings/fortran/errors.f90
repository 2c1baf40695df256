! How a call ends, and strings on their way to and from C.
module dipolar_errors
    use dipolar_functions
    implicit none
    private
    public :: dipolar_error, dipolar_version, dipolar_event_status_name
    public :: fail, adopt_status, terminated, copy_text, copy_characters

    ! Holds the first failure. Calls that are given it then do nothing, until it is cleared.
    type :: dipolar_error
        integer :: status = DIPOLAR_OK
        character(:), allocatable :: message  ! One line that names the cause; not allocated without a failure.
    contains
        procedure :: failed, clear
    end type

    interface
        integer(c_size_t) function strlen(text) bind(C)
            import
            type(c_ptr), value :: text
        end function
    end interface

contains

    elemental logical function failed(error)
        class(dipolar_error), intent(in) :: error
        failed = error%status /= DIPOLAR_OK
    end function

    subroutine clear(error)
        class(dipolar_error), intent(inout) :: error
        error%status = DIPOLAR_OK
        if (allocated(error%message)) deallocate (error%message)
    end subroutine

    subroutine fail(error, status, message)
        type(dipolar_error), intent(inout) :: error
        integer, intent(in) :: status
        character(*), intent(in) :: message
        if (error%failed()) return
        error%status = status
        error%message = message
    end subroutine

    ! Takes over the outcome of a C function.
    subroutine adopt_status(error, status, raw)
        type(dipolar_error), intent(inout) :: error
        integer(c_int), intent(in) :: status
        type(c_error), intent(in) :: raw
        if (status == DIPOLAR_OK .or. error%failed()) return
        error%status = status
        call copy_characters(raw%message, error%message)
    end subroutine

    ! Without the blanks that pad a Fortran string.
    pure function terminated(text)
        character(*), intent(in) :: text
        character(len_trim(text) + 1, c_char) :: terminated
        terminated = trim(text)//c_null_char
    end function

    ! These two are subroutines because gfortran keeps the length of a function's result in static memory, which
    ! threads would share.
    subroutine copy_characters(characters, text)
        character(kind=c_char), intent(in) :: characters(:)
        character(:), allocatable, intent(out) :: text
        integer :: length
        do length = 0, size(characters) - 1
            if (characters(length + 1) == c_null_char) exit
        end do
        text = transfer(characters(:length), repeat(" ", length))
    end subroutine

    ! NULL becomes "".
    subroutine copy_text(address, text)
        type(c_ptr), intent(in) :: address
        character(:), allocatable, intent(out) :: text
        character(kind=c_char), pointer :: characters(:)
        if (c_associated(address)) then
            call c_f_pointer(address, characters, [strlen(address)])
            call copy_characters(characters, text)
        else
            text = ""
        end if
    end subroutine

    function dipolar_version() result(text)
        character(:), allocatable :: text
        call copy_text(c_version(), text)
    end function

    ! "ok", "rescued", "off_shell" and so on; "" for a value that is no status.
    function dipolar_event_status_name(status) result(text)
        integer, intent(in) :: status
        character(:), allocatable :: text
        call copy_text(c_event_status_name(status), text)
    end function
end module
