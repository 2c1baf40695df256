! The caller's arrays on their way into a batch. C cannot see their shapes, so they are checked here.
module dipolar_arrays
    use dipolar_structs
    use dipolar_errors
    implicit none
    private
    public :: batch_shape, shape_of_batch, bind_array, bind_number, bind_status, copy_status, describe_generator

    ! The shape, per event, of a weight or a scale.
    integer, parameter, public :: ONE_NUMBER(0) = 0

    type :: batch_shape
        integer(c_int64_t) :: events = 1
        integer :: layout = DIPOLAR_EVENTS_FIRST
    end type

contains

    ! p(0:3, legs) is one event. Any other rank than 2 and 3 is left for bind_array to refuse.
    type(batch_shape) function shape_of_batch(p, layout) result(batch)
        real(c_double), intent(in) :: p(..)
        integer, intent(in), optional :: layout
        if (present(layout)) batch%layout = layout
        if (rank(p) == 3) batch%events = size(p, merge(1, 3, batch%layout == DIPOLAR_EVENTS_LAST), c_int64_t)
    end function

    ! The next extent other than 1, or -1 after the last.
    pure subroutine next_extent(extents, position, extent)
        integer(c_int64_t), intent(in) :: extents(:)
        integer, intent(inout) :: position
        integer(c_int64_t), intent(out) :: extent
        do while (position < size(extents))
            position = position + 1
            extent = extents(position)
            if (extent /= 1) return
        end do
        extent = -1
    end subroutine

    ! Extents of 1 do not count, so one event or one channel needs no index.
    pure logical function agree(given, needed)
        integer(c_int64_t), intent(in) :: given(:), needed(:)
        integer(c_int64_t) :: a, b
        integer :: in_given, in_needed
        in_given = 0
        in_needed = 0
        do
            call next_extent(given, in_given, a)
            call next_extent(needed, in_needed, b)
            if (a /= b .or. a < 0) exit
        end do
        agree = a == b
    end function

    subroutine check_shape(batch, name, given, per_event, error)
        type(batch_shape), intent(in) :: batch
        character(*), intent(in) :: name
        integer(c_int64_t), intent(in) :: given(:)
        integer, intent(in) :: per_event(:)
        type(dipolar_error), intent(inout) :: error
        integer(c_int64_t) :: needed(size(per_event) + 1)
        character(DIPOLAR_MESSAGE_SIZE) :: has, needs

        if (batch%layout == DIPOLAR_EVENTS_LAST) then
            needed(1) = batch%events
            needed(2:) = per_event
        else
            needed(:size(per_event)) = per_event
            needed(size(needed)) = batch%events
        end if
        if (agree(given, needed)) return
        write (has, '(*(i0, :, ", "))') given
        write (needs, '(*(i0, :, ", "))') needed
        call fail(error, DIPOLAR_ERROR_ARGUMENT, &
                  "`"//name//"` has the shape ("//trim(has)//"), and needs ("//trim(needs)//")")
    end subroutine

    ! Sets `address` to that of `array`, which is contiguous, unless it is absent, empty or of the wrong shape.
    subroutine bind_array(batch, name, array, per_event, address, error)
        type(batch_shape), intent(in) :: batch
        character(*), intent(in) :: name
        real(c_double), optional, target :: array(..)
        integer, intent(in) :: per_event(:)
        type(c_ptr), intent(inout) :: address
        type(dipolar_error), intent(inout) :: error
        if (.not. present(array)) return
        call check_shape(batch, name, shape(array, c_int64_t), per_event, error)
        if (.not. error%failed() .and. size(array, kind=c_int64_t) > 0) address = c_loc(array)
    end subroutine

    ! An input with one number per event, for which a scalar may stand; it is then repeated in `copies`.
    subroutine bind_number(batch, name, number, copies, address, error)
        type(batch_shape), intent(in) :: batch
        character(*), intent(in) :: name
        real(c_double), intent(in), optional, target :: number(..)
        real(c_double), allocatable, intent(out), target :: copies(:)
        type(c_ptr), intent(inout) :: address
        type(dipolar_error), intent(inout) :: error
        real(c_double), pointer :: scalar
        integer :: outcome

        if (.not. present(number)) return
        if (rank(number) > 0 .or. batch%events == 1) then
            call bind_array(batch, name, number, ONE_NUMBER, address, error)
        else if (batch%events > 0) then
            call c_f_pointer(c_loc(number), scalar)
            allocate (copies(batch%events), source=scalar, stat=outcome)
            if (outcome == 0) address = c_loc(copies)
            if (outcome /= 0) call fail(error, DIPOLAR_ERROR_MEMORY, "out of memory")
        end if
    end subroutine

    ! The library writes a byte per event, and Fortran programs expect default integers.
    subroutine bind_status(batch, status, bytes, address, error)
        type(batch_shape), intent(in) :: batch
        integer, optional :: status(..)
        integer(c_int8_t), allocatable, intent(out), target :: bytes(:)
        type(c_ptr), intent(inout) :: address
        type(dipolar_error), intent(inout) :: error
        integer :: outcome

        if (.not. present(status)) return
        call check_shape(batch, "status", shape(status, c_int64_t), ONE_NUMBER, error)
        if (error%failed() .or. batch%events == 0) return
        allocate (bytes(batch%events), source=int(DIPOLAR_EVENT_FAILED, c_int8_t), stat=outcome)
        if (outcome == 0) address = c_loc(bytes)
        if (outcome /= 0) call fail(error, DIPOLAR_ERROR_MEMORY, "out of memory")
    end subroutine

    ! Without `bytes` the library was not reached, and every event has failed.
    subroutine copy_status(bytes, status)
        integer(c_int8_t), allocatable, intent(in) :: bytes(:)
        integer, optional, target :: status(..)
        integer, pointer :: statuses(:)

        if (.not. present(status)) return
        if (size(status, kind=c_int64_t) == 0) return
        call c_f_pointer(c_loc(status), statuses, [size(status, kind=c_int64_t)])
        statuses = DIPOLAR_EVENT_FAILED
        if (allocated(bytes)) statuses = bytes
    end subroutine

    type(c_generator) function describe_generator(sqrt_s, seed, first_event) result(generator)
        real(c_double), intent(in), optional :: sqrt_s
        integer, intent(in), optional :: seed
        integer(c_int64_t), intent(in), optional :: first_event
        generator = c_generator(seed=1)
        generator%size = c_sizeof(generator)
        if (present(sqrt_s)) generator%sqrt_s = sqrt_s
        if (present(seed)) generator%seed = seed
        if (present(first_event)) generator%first_event = first_event
    end function
end module
