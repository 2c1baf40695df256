/* The verdict on a user's amplitudes, which have only the digits of a double. */
#include <math.h>

#include "tests/limits/provider.h"
#include "tests/support/kinematics.h"

enum { SEEDS = 3 };

static void assert_all_pass(dipolar_engine *engine, const char *process, fault flaw, int limits,
                            int regular) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        dipolar_limit_report *const report = test_provider(engine, process, flaw, seed);
        assert_true(report->passed);
        assert_int_equal(count_verdicts(report, DIPOLAR_VERDICT_PASSED), limits);
        assert_int_equal(count_verdicts(report, DIPOLAR_VERDICT_REGULAR), regular);
        assert_int_equal(report->count, limits + regular);
        dipolar_limit_report_destroy(report);
    }
}

static void right_amplitudes_pass(void **state) {
    const fault none = {NO_FAULT, 0};
    assert_all_pass(*state, "g g > b b~ g", none, 5, 0);
    assert_all_pass(*state, "u g > t t~ u", none, 2, 0);
    assert_all_pass(*state, "g g > g u u~", none, 10, 0);
}

static void a_pair_whose_born_is_zero_is_no_limit(void **state) {
    assert_all_pass(*state, "e- u > e- u g", (fault){NO_FAULT, 0}, 3, 1);
}

static void lost_digits_raise_no_alarm(void **state) {
    assert_all_pass(*state, "g g > t t~ g", (fault){NOISY, 1e-16}, 5, 0);
    assert_all_pass(*state, "g g > g u u~", (fault){NOISY, 1e-16}, 10, 0);
    assert_all_pass(*state, "g g > t t~ g", (fault){GIVES_UP, 1e-8}, 5, 0);
}

static void amplitudes_without_digits_do_not_pass(void **state) {
    static const fault faults[] = {{NOISY, 1e-6}, {GIVES_UP, 1}};
    for (size_t n = 0; n < COUNT_OF(faults); n++) {
        dipolar_limit_report *const report = test_provider(*state, "u g > t t~ u", faults[n], 1);
        assert_false(report->passed);
        assert_int_equal(count_verdicts(report, DIPOLAR_VERDICT_UNRESOLVED), 2);
        dipolar_limit_report_destroy(report);
    }
}

/* `expected` has the verdicts' first letters, in the order of the curves. */
static void assert_verdicts(dipolar_engine *engine, const char *process, fault wrong, const char *expected) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        dipolar_limit_report *const report = test_provider(engine, process, wrong, seed);
        char found[16] = "";
        for (int n = 0; n < report->count; n++)
            found[n] = dipolar_verdict_name(report->curves[n]->verdict)[0];
        assert_string_equal(found, expected);
        assert_false(report->passed);
        dipolar_limit_report_destroy(report);
    }
}

/* The curves of g g > t t~ g are the soft one, two at the beams and two at the quarks. Those of u g > t t~ u
 * are u > g u, which gives the Born a gluon, and g > u u~, which does not. */
static void a_missing_spin_term_fails_where_a_gluon_enters_the_born(void **state) {
    assert_verdicts(*state, "g g > t t~ g", (fault){SPIN_AVERAGED, 0}, "pffpp");
    assert_verdicts(*state, "g g > t t~ g", (fault){SPIN_DROPPED, 0}, "pffpp");
    assert_verdicts(*state, "u g > t t~ u", (fault){SPIN_AVERAGED, 0}, "fp");
}

static void a_wrong_colour_correlator_fails_where_its_legs_radiate(void **state) {
    assert_verdicts(*state, "g g > t t~ g", (fault){ONE_COLOUR, 1e-4}, "ffpfp");
}

static void wrong_correlators_that_conserve_colour_fail_in_the_soft_limit(void **state) {
    assert_verdicts(*state, "g g > t t~ g", (fault){COLOUR_MOVED, 1e-4}, "fpppp");
}

static void a_wrong_normalisation_fails_everywhere_and_is_measured(void **state) {
    const fault wrong = {NORMALISATION, 1e-5};
    dipolar_limit_report *const report = test_provider(*state, "g g > t t~ g", wrong, 1);
    assert_int_equal(count_verdicts(report, DIPOLAR_VERDICT_FAILED), 5);
    for (int n = 0; n < report->count; n++)
        assert_close(report->curves[n]->offset, 1 / (1 + wrong.size) - 1, 1e-2);
    dipolar_limit_report_destroy(report);
}

static void a_born_that_is_wrongly_said_to_vanish_fails(void **state) {
    assert_verdicts(*state, "u g > t t~ u", (fault){BORN_DENIED, 0}, "pf");
}

static int scalar_born(void *user, const dipolar_born_request *request) {
    (void)user;
    for (int64_t n = 0; n < request->points->count; n++)
        request->colour[n] = -4.0 / 3.0;
    return 0;
}

/* The eikonal factor of 4.1 for a Born of 1; `user` points to what the callback returns. */
static int eikonal_real(void *user, const dipolar_points *points, double *squared) {
    for (int64_t n = 0; n < points->count; n++) {
        const double *const p = points->momenta + 16 * n + 4, *const q = p + 4, *const k = q + 4;
        const double pk = minkowski(p, k), qk = minkowski(q, k), m2 = 4.7 * 4.7;
        squared[n] = 4 * acos(-1) * points->alpha_s[n] * 4 / 3 *
                     (2 * minkowski(p, q) / (pk * qk) - m2 / (pk * pk) - m2 / (qk * qk));
    }
    return *(const int *)user;
}

static dipolar_plan *plan_decay(dipolar_provider provider) {
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_provider(options, &provider, &error));
    dipolar_plan *const plan = plan_of("h > b b~ g", options);
    dipolar_options_destroy(options);
    return plan;
}

static void a_decay_skips_what_needs_another_mass_and_passes_on_a_failure(void **state) {
    int answer = 0;
    dipolar_plan *const plan =
        plan_decay((dipolar_provider){sizeof(dipolar_provider), &answer, scalar_born, eikonal_real, NULL});
    dipolar_limit_report *report = NULL;
    assert_succeeds(dipolar_test_limits(*state, plan, NULL, &report, &error));
    assert_int_equal(count_verdicts(report, DIPOLAR_VERDICT_PASSED), 1);
    assert_int_equal(count_verdicts(report, DIPOLAR_VERDICT_SKIPPED), 2);
    assert_string_equal(report->curves[2]->name, "g(3) || b~(2)");
    dipolar_limit_report_destroy(report);

    answer = 7;
    assert_fails(dipolar_test_limits(*state, plan, NULL, &report, &error), DIPOLAR_ERROR_PROVIDER,
                 "returned 7");
    assert_null(report);
    dipolar_plan_destroy(plan);
}

static void bad_calls_are_refused(void **state) {
    dipolar_plan *const plan =
        plan_decay((dipolar_provider){.size = sizeof(dipolar_provider), .born = scalar_born});
    dipolar_limit_report *report = NULL;
    assert_fails(dipolar_test_limits(*state, plan, NULL, &report, &error), DIPOLAR_ERROR_UNAVAILABLE,
                 "`real`");
    assert_fails(dipolar_test_limits(NULL, plan, NULL, &report, &error), DIPOLAR_ERROR_ARGUMENT, "engine");
    assert_fails(dipolar_test_limits(*state, plan, NULL, NULL, &error), DIPOLAR_ERROR_ARGUMENT, "report");
    assert_fails(dipolar_limit_report_plot(NULL, "unused.svg", &error), DIPOLAR_ERROR_ARGUMENT, "report");
    dipolar_limit_report_destroy(NULL);
    dipolar_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(right_amplitudes_pass),
        cmocka_unit_test(a_pair_whose_born_is_zero_is_no_limit),
        cmocka_unit_test(lost_digits_raise_no_alarm),
        cmocka_unit_test(amplitudes_without_digits_do_not_pass),
        cmocka_unit_test(a_missing_spin_term_fails_where_a_gluon_enters_the_born),
        cmocka_unit_test(a_wrong_colour_correlator_fails_where_its_legs_radiate),
        cmocka_unit_test(wrong_correlators_that_conserve_colour_fail_in_the_soft_limit),
        cmocka_unit_test(a_wrong_normalisation_fails_everywhere_and_is_measured),
        cmocka_unit_test(a_born_that_is_wrongly_said_to_vanish_fails),
        cmocka_unit_test(a_decay_skips_what_needs_another_mass_and_passes_on_a_failure),
        cmocka_unit_test(bad_calls_are_refused),
    };
    return RUN_WITH_ENGINE(tests);
}
