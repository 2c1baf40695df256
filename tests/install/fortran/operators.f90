! I, P and K.
module test_operators
    use support
    implicit none
    private
    public :: run_operator_tests

    ! From tests/data/mcfm_ttbar_points.json: g g > t t~ with five flavours, at mu = 173 and 400.
    real(dp), parameter :: point(0:3, 4) = reshape([ &
        250d0, 0d0, 0d0, 250d0, 250d0, 0d0, 0d0, -250d0, &
        250d0, 153.02436095612737d0, 5.9336416119015185d0, -95.49521899650449d0, &
        250d0, -153.02436095612737d0, -5.9336416119015185d0, 95.49521899650449d0], [4, 4])
    real(dp), parameter :: mcfm_born = 0.6985261078964136d0, mcfm_reduced = 0.12944682080142583d0
    real(dp), parameter :: mcfm_virtual(-2:0, 2) = reshape([ &
        -0.07871110912892344d0, 0.03240287067830122d0, 0.11632830261327193d0, &
        -0.07871110912892344d0, -0.09954417480532611d0, 0.22865128005343657d0], [3, 2])

    type(dipolar_options) :: options
    type(dipolar_operators) :: operators

contains

    subroutine run_operator_tests()
        call options%set_mass(5, 0d0, error)
        call operators%create("g g > t t~", error, options)
        call poles_cancel_mcfms()
        call bad_numbers_are_explained()
        call settings_reach_the_operators()
        call pairs_add_up()
        call p_is_the_splitting_function()
        call thresholds_are_listed()
        call operators%destroy()
        call options%destroy()
    end subroutine

    subroutine poles_cancel_mcfms()
        real(dp) :: born(2), i(-2:0, 2), virtual(-2:0, 1, 2), event(0:3, 4, 2)
        call operators%evaluate(engine, spread(point, 3, 2), error, mu_r=[173d0, 400d0], born=born, i_operator=i, &
                                one_loop=virtual, event=event)
        call expect(operators%has_borns .and. operators%has_one_loop, "the amplitudes")
        call expect_close(born, [mcfm_born, mcfm_born], "the Born")
        call expect_close([virtual], [mcfm_virtual], "the loop")
        call expect_close([i(:-1, :)], [-mcfm_virtual(:-1, :)], "the poles")
        call expect_close([event(:, :, 2)], [point], "the event")
        call operators%evaluate(engine, spread(point, 3, 2), error, mu_r=400d0, alpha_s=2*alpha_s, i_operator=i)
        call expect_close(i(:-1, 1), -8*mcfm_virtual(:-1, 2), "one scale for all")
    end subroutine

    subroutine bad_numbers_are_explained()
        real(dp) :: k(0:3, 0:1, 2)
        integer :: status
        call operators%evaluate(engine, point, error, x=1.5d0, k_operator=k, status=status)
        call expect(status == DIPOLAR_EVENT_BAD_PARAMETER, "x above 1")
        call expect(index(operators%explain(point, status, x=1.5d0), "`x` has the value 1.5") > 0, "its explanation")
        call operators%evaluate(engine, point, error, k_operator=k)
        call expect_failure(DIPOLAR_ERROR_ARGUMENT, "`x`")
        call operators%evaluate(engine, point, error, x=0.5d0, pair_k=k)
        call expect_failure(DIPOLAR_ERROR_ARGUMENT, "`pair_k` has the shape (4, 2, 2), and needs (4, 2, 6, 1, 1)")
    end subroutine

    subroutine settings_reach_the_operators()
        real(dp) :: virtual(-2:0), k(0:3, 0:1, 2)
        call operators%create("g g > t t~", error, options, regularisation=DIPOLAR_DIMENSIONAL_REDUCTION, &
                              scheme=DIPOLAR_DIS, convention=DIPOLAR_FIXED_BORN)
        call operators%evaluate(engine, point, error, mu_r=173d0, x=0.5d0, one_loop=virtual, k_operator=k)
        call expect_close(virtual(0:), [mcfm_reduced], "dimensional reduction")
        call expect_close(k(DIPOLAR_SUBTRACTION, :, 1), k(DIPOLAR_PLUS, :, 1), "a fixed Born point")
        call expect(k(DIPOLAR_PLUS, DIPOLAR_PARENT_OTHER, 1) /= 0, "the DIS scheme")
        call operators%create("g g > t t~", error, options, prefactor=DIPOLAR_PREFACTOR_GAMMA)
        call operators%evaluate(engine, point, error, mu_r=173d0, one_loop=virtual)
        call expect_close(virtual(0:), [mcfm_virtual(0, 1) - pi**2/6*mcfm_virtual(-2, 1)], "Gamma(1 + eps)")
    end subroutine

    subroutine pairs_add_up()
        real(dp) :: colour(12, 2), born(2), i(-2:0, 2), pair_i(-2:0, 12, 2), doubled(-2:0, 2)
        real(dp), dimension(0:3, 0:1, 2, 2) :: p, k
        real(dp), dimension(0:3, 0:1, 6, 2) :: pair_p, pair_k
        integer :: c, n

        call operators%create(reshape([21, 21, 6, -6, 2, -2, 6, -6], [4, 2]), 2, error, options)
        call expect(operators%borns(2)%name == "u u~ > t t~" .and. operators%channels == 2, "the channels")
        call expect(all(operators%emitter(:4) == [1, 1, 1, 2]) .and. all(operators%spectator(:4) == [2, 3, 4, 1]), &
                    "pairs from 1")
        call operators%evaluate(engine, point, error, mu_r=100d0, mu_f=90d0, x=0.6d0, born=born, pair_born=colour, &
                                i_operator=i, pair_i=pair_i, p_operator=p, pair_p=pair_p, k_operator=k, pair_k=pair_k)
        call expect_close(sum(colour(:3, :), 1), -[3d0, 4d0/3]*born, "colour conservation")
        do c = 1, 2
            call expect_close(i(:, c), matmul(pair_i(:, :, c), colour(:, c)), "I")
            do n = 0, 1
                call expect_close(p(:, n, 2, c), matmul(pair_p(:, n, 4:, c), colour(4:6, c)), "P")
                call expect_close(k(:, n, 2, c), matmul(pair_k(:, n, 4:, c), colour(4:6, c)), "K")
            end do
        end do
        call operators%evaluate(engine, point, error, mu_r=100d0, correlators=2*colour, i_operator=doubled)
        call expect_close([doubled], [2*i], "the caller's correlators")
    end subroutine

    ! With two coloured legs, P is the splitting function times -ln(mu_f^2 / s).
    subroutine p_is_the_splitting_function()
        real(dp), parameter :: x = 0.6d0, eta(2) = [0.1d0, 0.2d0], u = 0.5d0
        real(dp) :: born_point(0:3, 4), born, p(0:3, 0:1, 2), shifted(2)
        real(dp), dimension(2, 0:1, 2) :: weights, slopes, moved

        call operators%create("u u~ > e+ e-", error)
        call operators%generate(engine, born_point, error, sqrt_s=100d0)
        call operators%evaluate(engine, born_point, error, mu_f=50d0, x=x, fractions=eta, random=u, born=born, &
                                p_operator=p, weights=weights, slopes=slopes, shifted_fractions=shifted)
        call expect_close(p(DIPOLAR_REGULAR, :, 1) + p(DIPOLAR_PLUS, :, 1), &
                          alpha_s/(2*pi)*born*log(4d0)*[4*(1 + x**2)/(3*(1 - x)), (x**2 + (1 - x)**2)/2], "P")
        call expect_close(shifted, eta/(1 - (1 - eta)*u**2), "the shifted fractions")
        call operators%evaluate(engine, born_point, error, mu_f=100d0, fractions=eta, random=u, weights=moved)
        call expect_close([moved], [weights + log(4d0)*slopes], "the slopes")
    end subroutine

    subroutine thresholds_are_listed()
        real(dp) :: p(0:3, 5), x_plus(1), k(0:3), pair_k(0:3), colour(6)
        call options%destroy()
        call options%split_heavy(5, error)
        call operators%create("e- u > e- u g", error, options)
        call expect(operators%thresholds == 1, "one threshold")
        call expect(all([operators%threshold_pair, operators%threshold_flavour] == [2, 5]), "its pair and flavour")
        call operators%generate(engine, p, error, sqrt_s=300d0)
        call operators%evaluate(engine, p, error, x=0.5d0, x_plus=x_plus, threshold_k=k, pair_threshold_k=pair_k, &
                                pair_born=colour)
        call expect_close(x_plus, [1/(1 + 2*4.7d0**2/dot(p(:, 2), p(:, 5)))], "x_+")
        call expect(k(DIPOLAR_PLUS) /= 0, "a term at x_+")
        call expect_close(k, pair_k*colour(2), "which is its pair's")
    end subroutine
end module
