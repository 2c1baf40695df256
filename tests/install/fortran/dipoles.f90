! Plans, options and the single formulas.
module test_dipoles
    use, intrinsic :: iso_fortran_env, only: int64
    use support
    implicit none
    private
    public :: run_dipole_tests

    ! From tests/data/mcfm_ttbar_points.json: g g > t t~ g, its dipoles as (emitter, spectator), and the
    ! top's mapped momentum for (1, 2).
    real(dp), parameter :: point(0:3, 5) = reshape([ &
        1006.8763537352382d0, 0d0, 0d0, 1006.8763537352382d0, &
        248.29265189570475d0, 0d0, 0d0, -248.29265189570475d0, &
        288.7373523231911d0, -9.796800554962179d0, 219.33561668758514d0, 72.36137490242699d0, &
        519.2057352448287d0, 174.00160036395107d0, -352.25332404715914d0, 292.0387547563406d0, &
        447.2259180629233d0, -164.2047998089889d0, 132.917707359574d0, 394.1835721807659d0], [4, 5])
    real(dp), parameter :: mcfm_real = 0.00033685096901548236d0
    real(dp), parameter :: mcfm_dipoles(4, 4) = reshape([ &
        0d0, 6.296477459543768d-05, 9.692623521833718d-06, 1.168885912579234d-06, &
        0.0002622242038271023d0, 0d0, 9.792890137227422d-07, -1.6196071967790143d-06, &
        2.0305838323499388d-05, 6.356536238366676d-07, 0d0, 1.4659515280927952d-06, &
        6.571121879315542d-05, -8.556325839039431d-06, 3.487318518221859d-06, 0d0], [4, 4])
    real(dp), parameter :: mcfm_top(0:3) = &
        [339.91155903854633d0, -82.09008799984339d0, 277.85435691830935d0, 40.85390754513051d0]

    type(dipolar_plan) :: plan

contains

    subroutine run_dipole_tests()
        character(40) :: padded = "g g > t t~ g"
        call plan%create(padded, error)
        call one_event_agrees_with_mcfm()
        call layouts_and_sections_agree()
        call refused_events_are_explained()
        call mistakes_are_named()
        call channels_are_their_plans()
        call plans_describe_themselves()
        call options_reach_the_plan()
        call single_formulas_are_the_papers()
        call plan%destroy()
        call plan%destroy()
    end subroutine

    subroutine one_event_agrees_with_mcfm()
        real(dp) :: real, total, weight, value(12), mapped(0:3, 4, 12), variables(2, 12), event(0:3, 5)
        real(dp) :: scalar(12), tensor(12), average(12), vector(0:3, 12)
        integer :: status, d

        call plan%evaluate(engine, point, error, status=status, real=real, sum=total, weight=weight, value=value, &
                           mapped=mapped, variables=variables, event=event, scalar=scalar, tensor=tensor, &
                           average=average, vector=vector)
        call expect(status == DIPOLAR_EVENT_OK, "the status")
        call expect_close([real, total, weight], [mcfm_real, sum(mcfm_dipoles), mcfm_real - sum(mcfm_dipoles)], "sums")
        do d = 1, 12
            call expect_close(value(d:d), [mcfm_dipoles(plan%dipoles(d)%emitter, plan%dipoles(d)%spectator)], "D")
        end do
        call expect_close(mapped(:, 3, 1), mcfm_top, "the mapped top")
        call expect_close([event], [point], "the event")
        call expect_close(variables(2:2, 1), [dot(point(:, 1), point(:, 5))/dot(point(:, 1), point(:, 2))], "v")
        call expect_close(average, [(scalar(d) - tensor(d)*dot(vector(:, d), vector(:, d))/2, d=1, 12)], "averages")
        call expect(tensor(1) /= 0 .and. tensor(12) == 0, "only a gluon has a tensor")
    end subroutine

    subroutine layouts_and_sections_agree()
        integer, parameter :: n = 7
        real(dp) :: p(0:3, 5, n), across(n, 0:3, 5), padded(0:4, 8, n), later(0:3, 5)
        real(dp) :: value(12, n), value_across(n, 12), weight(n), table(3, n)
        integer :: statuses(2, n), event
        type(dipolar_totals) :: totals

        call plan%generate(engine, p, error, sqrt_s=800d0, seed=3)
        call plan%generate(engine, across, error, sqrt_s=800d0, seed=3, layout=DIPOLAR_EVENTS_LAST)
        call plan%generate(engine, later, error, sqrt_s=800d0, seed=3, first_event=4_int64)
        call expect(all(across(5, :, :) == p(:, :, 5)) .and. all(later == p(:, :, 5)), "generated events")
        call expect_close(sum(p(0, 3:, :), 1), spread(800d0, 1, n), "their energy")
        call plan%generate(engine, later, error, sqrt_s=800d0, first_event=4_int64)
        call expect(any(later /= p(:, :, 5)), "another seed")

        call plan%evaluate(engine, p, error, value=value, weight=weight, totals=totals)
        call plan%evaluate(engine, across, error, value=value_across, layout=DIPOLAR_EVENTS_LAST)
        call expect(all(transpose(value_across) == value), "the other layout")
        call expect(totals%events(DIPOLAR_EVENT_OK) == n, "the count by status")
        call expect_close([totals%weight], [sum(weight)], "the total")

        ! Sections of a generator's larger arrays are not contiguous.
        padded = -1
        padded(0:3, :5, :) = p
        table = -1
        statuses = -1
        call plan%evaluate(engine, padded(0:3, :5, :), error, weight=table(2, :), status=statuses(1, :))
        call expect(all(table(2, :) == weight) .and. all(table([1, 3], :) == -1), "a section as output")
        call expect(all(statuses(1, :) == DIPOLAR_EVENT_OK) .and. all(statuses(2, :) == -1), "a section as status")

        ! The weight is of third order in alpha_s.
        call plan%evaluate(engine, p, error, alpha_s=2*alpha_s, weight=table(1, :))
        call expect_close(table(1, :), 8*weight, "one coupling for all")
        call plan%evaluate(engine, p, error, alpha_s=[(event*alpha_s, event=1, n)], weight=table(1, :))
        call expect_close(table(1, :), [(event**3*weight(event), event=1, n)], "a coupling for each")

        call plan%evaluate(engine, p(:, :, :0), error, weight=weight(:0), status=statuses(1, :0), totals=totals)
        call expect(all(totals%events == 0), "no events")
    end subroutine

    subroutine refused_events_are_explained()
        real(dp) :: p(0:3, 5, 2), weight(2)
        integer :: status(2)
        p = spread(point, 3, 2)
        p(0, 3, 2) = p(0, 3, 2) + 10
        call plan%evaluate(engine, p, error, status=status, weight=weight)
        call expect(all(status == [DIPOLAR_EVENT_OK, DIPOLAR_EVENT_OFF_SHELL]), "the statuses")
        call expect(weight(1) == weight(1) .and. weight(2) /= weight(2), "NaN for the refused one")
        call expect(dipolar_event_status_name(status(2)) == "off_shell", "the status's name")
        call expect(index(plan%explain(p(:, :, 2), status(2)), "leg 2 (t)") > 0, "the explanation")
        call expect(index(plan%explain(p(:, :4, 2), status(2)), "shape") > 0, "explaining too few legs")
    end subroutine

    subroutine mistakes_are_named()
        type(dipolar_plan) :: other
        type(dipolar_engine) :: absent
        real(dp) :: weight(3), value(11), p(0:3, 5, 3)
        integer :: status(3)

        p = spread(point, 3, 3)
        call plan%evaluate(engine, transpose(point), error)
        call expect_failure(DIPOLAR_ERROR_ARGUMENT, "`p` has the shape (5, 4), and needs (4, 5, 1)")
        call plan%evaluate(engine, point, error, value=value)
        call expect_failure(DIPOLAR_ERROR_ARGUMENT, "`value` has the shape (11), and needs (12, 1)")
        call plan%evaluate(engine, p, error, weight=weight(1))
        call expect_failure(DIPOLAR_ERROR_ARGUMENT, "`weight` has the shape (), and needs (1, 3)")
        call plan%evaluate(engine, p, error, status=status(:2))
        call expect_failure(DIPOLAR_ERROR_ARGUMENT, "`status` has the shape (2)")
        call plan%evaluate(absent, p, error, weight=weight)
        call expect_failure(DIPOLAR_ERROR_ARGUMENT, "engine")
        call other%evaluate(engine, p, error, weight=weight)
        call expect_failure(DIPOLAR_ERROR_ARGUMENT, "has not been created")
        call absent%create(error, threads=-1)
        call expect_failure(DIPOLAR_ERROR_ARGUMENT, "-1")

        ! The first failure stays, and the calls after it do nothing.
        call other%create("g g > t topp g", error)
        call absent%create(error)
        call plan%evaluate(engine, p, error, status=status)
        call expect_failure(DIPOLAR_ERROR_PROCESS, "topp")
        call expect(.not. allocated(absent%name) .and. all(status == DIPOLAR_EVENT_FAILED), "calls after a failure")
    end subroutine

    subroutine channels_are_their_plans()
        type(dipolar_plan) :: both
        real(dp) :: p(0:3, 5, 3), real(2, 3), value(18, 3), alone(6, 3), real_alone(3)
        logical :: passed

        call both%create("g g > t t~ g, u g > t t~ u", error)
        call expect(both%channels(2)%name == "u g > t t~ u" .and. both%has_real, "the channels")
        call expect(all(both%dipoles(:12)%channel == 1) .and. all(both%dipoles(13:)%channel == 2), "their dipoles")
        call both%create(reshape([21, 21, 6, -6, 21, 2, 21, 6, -6, 2], [5, 2]), 2, error)
        call both%generate(engine, p, error, sqrt_s=700d0)
        p(:, :, 1) = point
        call both%evaluate(engine, p, error, real=real, value=value)
        call plan%create("u g > t t~ u", error)
        call plan%evaluate(engine, p, error, real=real_alone, value=alone)
        call expect_close(real(1, 1:1), [mcfm_real], "the first channel")
        call expect_close([real(2, :), value(13:, :)], [real_alone, alone], "the second")
        call both%test_limits(engine, passed, error)
        call expect_failure(DIPOLAR_ERROR_ARGUMENT, "one process at a time")
        call both%create("g g > t t~ g, g g > b b~ g", error)
        call expect_failure(DIPOLAR_ERROR_PROCESS, "mass")
    end subroutine

    subroutine plans_describe_themselves()
        call plan%create([2, 21, 6, -6, 2], 2, error)
        call expect(plan%process%name == "u g > t t~ u" .and. len(plan%process%name) == 12, "the name")
        call expect(all(plan%process%masses == [0, 0, 173, 173, 0]), "the masses")
        call expect(all(plan%process%colours == [3, 8, 3, -3, 3]), "the colours")
        call expect(plan%has_real .and. plan%has_borns .and. plan%shortfall == "", "the amplitudes")
        call expect(plan%amplitudes == DIPOLAR_AMPLITUDES_CLOSED .and. size(plan%dipoles) == 6, "the dipoles")
        associate (first => plan%dipoles(1))
            call expect(all([first%emitter, first%emitted, first%spectator] == [1, 5, 2]), "legs from 1")
            call expect(all([first%born_emitter, first%born_spectator, first%born_index] == [1, 2, 1]), "the Born's")
            call expect(all(first%born%flavours == [21, 21, 6, -6]) .and. first%born%incoming == 2, "the Born")
            call expect(first%casimir == 3 .and. first%symmetry == 1, "the factors")
            call expect(dipolar_kind_name(first%kind) == "II", "the kind")
            call expect(dipolar_splitting_name(first%splitting) == "q in, q out", "the splitting")
        end associate
        call expect(dipolar_particle_code("t~  ", error) == -6, "a code")
        call expect(dipolar_particle_label(-11) == "e+", "a name")
        call expect(dipolar_particle_label(9000005) == "9000005", "a code without a name")
        call expect(dipolar_kind_name(9) == "", "no name")
        call expect(verify(dipolar_version(), "0123456789.") == 0, "the version")
    end subroutine

    subroutine options_reach_the_plan()
        type(dipolar_options) :: options
        integer :: without

        call expect(options%get(DIPOLAR_NF) == 4, "the default flavours")
        call options%set_mass(6, 170d0, error)
        call options%set(DIPOLAR_KAPPA, 0.5d0, error)
        call expect(options%mass(-6) == 170, "a mass")
        call expect(options%get(DIPOLAR_KAPPA) == 0.5d0, "a parameter")
        call options%set(DIPOLAR_ALPHA_CUT_FF, 2d0, error)
        call expect_failure(DIPOLAR_ERROR_ARGUMENT, "at most 1")

        call plan%create("u g > d t b~", error, options)
        call expect(plan%process%masses(4) == 170 .and. size(plan%dipoles) > 0, "the plan's mass")
        call options%exclude_s_channel_w(.true., error)
        call plan%create("u g > d t b~", error, options)
        call expect(size(plan%dipoles) == 0, "no Born with a W in the s-channel")
        call options%exclude_t_channel("w z", error)
        call plan%create("u g > d t b~", error, options)
        call expect(.not. plan%has_real, "no diagram with a W in neither channel")
        call options%exclude_s_channel("g", error)
        call expect_failure(DIPOLAR_ERROR_ARGUMENT, "gauge invariance")
        call plan%create("g g > t b~ e- ve~ $$ t~", error)
        call expect(index(plan%caution, "gauge invariance") > 0, "the caution on diagram removal")
        call expect(options%caution() == "", "no caution on the default mixing angle")
        call options%set(DIPOLAR_MW, 80.0d0, error)
        call expect(index(options%caution(), "sin2w") > 0, "the caution on a mass without its mixing angle")
        call options%set_amplitudes(DIPOLAR_AMPLITUDES_NONE, error)
        call plan%create("e+ e- > t t~ b b~", error, options)
        without = size(plan%dipoles)
        call options%split_heavy(5, error)
        call plan%create("e+ e- > t t~ b b~", error, options)
        call expect(without == 0 .and. size(plan%dipoles) == 2 .and. .not. plan%has_borns, "g -> b b~")
        call options%destroy()
        call expect(options%mass(6) == 173, "the defaults again")
    end subroutine

    subroutine single_formulas_are_the_papers()
        real(dp), parameter :: z(2) = [0.2d0, 0.7d0]
        type(dipolar_integral) :: integral
        real(dp) :: average(2), diagonal, tensor, laurent(-2:0)

        call dipolar_splitting_evaluate(DIPOLAR_P_QUARK_QUARK, z, 1d0, error, average=average, epsilon=0.1d0)
        call expect_close(average, 4*((1 + z**2)/(1 - z) - 0.1d0*(1 - z))/3, "4.13")
        call dipolar_splitting_evaluate(DIPOLAR_P_GLUON_QUARK, z(1), 3d0, error, diagonal, tensor, mass=1d0)
        call expect_close([diagonal, tensor], [0.5d0, -2*z(1)*(1 - z(1))/4], "4.8")

        call dipolar_integrate_dipole(DIPOLAR_FF, DIPOLAR_QUARK_TO_GLUON_QUARK, 1d0, integral, error)
        call expect_close(integral%endpoint, 4*[1d0, 1.5d0, 5 - pi**2/2]/3, "the massless q -> g q")
        call dipolar_integrate_dipole(DIPOLAR_FI, DIPOLAR_GLUON_TO_QUARKS, 1d0, integral, error, mass=0.2d0, x=0.5d0)
        call expect_close([integral%x_plus], [1 - 4*0.2d0**2], "5.49")
        call dipolar_eikonal_integral(0.6d0, 0.6d0, laurent, error)
        call expect_failure(DIPOLAR_ERROR_ARGUMENT, "0.6")
    end subroutine
end module
