/* The quoted errors, held against the scatter of many seeds; and the goals at which a run stops. */
#include <math.h>

#include "tests/run/support.h"

enum { SEEDS = 50 };

/* The width of 50 unit pulls is 1 +- 0.1, and their mean 0 +- 0.14. A NaN for `expected` takes the runs'
 * mean. */
static void check_pulls(const char *what, const dipolar_estimate runs[SEEDS], double expected) {
    double mean = 0, bias = 0, squares = 0;
    for (int n = 0; n < SEEDS; n++)
        mean += runs[n].value / SEEDS;
    for (int n = 0; n < SEEDS; n++) {
        const double pull = (runs[n].value - (isnan(expected) ? mean : expected)) / runs[n].error;
        bias += pull / SEEDS;
        squares += pull * pull;
    }
    const double width = sqrt(squares / (SEEDS - (isnan(expected) ? 1 : 0)));
    print_message("%s: the pulls have the mean %+.2f and the width %.2f\n", what, bias, width);
    assert_near(width, 1, 0.33, 1);
    assert_near(bias, 0, 0.5, 1);
}

/* D.15 for massless quarks is -1/2 of the Born times C_F alpha_s / 2 pi. */
static void pulls_at_a_precision(void **engine) {
    card run_card = new_card("e+ e- > u u~", 100, points(1e6));
    run_card.settings.parts = PART(BORN);
    const double expected = -0.5 * run_total(*engine, &run_card).value * 4 / 3 * 0.118 / (2 * PI_VALUE);
    run_card.settings.parts = PART(REAL);
    run_card.settings.events = 0;
    run_card.settings.precision = 1 / sqrt((double)points(2e4));
    dipolar_estimate runs[SEEDS];
    for (int n = 0; n < SEEDS; n++) {
        run_card.settings.seed = (uint64_t)n;
        runs[n] = run_total(*engine, &run_card);
        assert_true(runs[n].error <= run_card.settings.precision * fabs(runs[n].value));
    }
    check_pulls("e+ e- > u u~, real", runs, expected);
    free_card(&run_card);
}

static void pulls_of_totals_and_bins(void **engine) {
    static const char *const NAMES[] = {"total", "real", "varied", "a bin of pt(t)", "its real part"};
    enum { BIN = 2, VARIATION = 5 };
    dipolar_estimate runs[COUNT_OF(NAMES)][SEEDS];
    card run_card = busy_card(4000 + points(4e4));
    run_card.settings.smearing = 0.2;
    for (int n = 0; n < SEEDS; n++) {
        run_card.settings.seed = (uint64_t)n << 32;
        dipolar_run *run = finish_run(*engine, &run_card);
        const dipolar_run_results *result = dipolar_run_result(run);
        runs[0][n] = result->totals[DIPOLAR_PART_SUM][0];
        runs[1][n] = result->totals[DIPOLAR_PART_REAL][0];
        runs[2][n] = result->totals[DIPOLAR_PART_SUM][VARIATION];
        runs[3][n] = result->histograms[0]->parts[DIPOLAR_PART_SUM][BIN];
        runs[4][n] = result->histograms[0]->parts[DIPOLAR_PART_REAL][BIN];
        dipolar_run_destroy(run);
    }
    for (size_t k = 0; k < COUNT_OF(NAMES); k++)
        check_pulls(NAMES[k], runs[k], NAN);
    free_card(&run_card);
}

static void events_are_counted_exactly(void **engine) {
    static const int64_t COUNTS[] = {16, 17, 1023, 30001};
    for (size_t n = 0; n < 2 * COUNT_OF(COUNTS); n++) {
        card run_card = new_card("e+ e- > t t~", 500, COUNTS[n / 2]);
        run_card.settings.precision = n % 2 ? 1e-9 : 0;
        dipolar_run *run = finish_run(*engine, &run_card);
        const dipolar_run_results *result = dipolar_run_result(run);
        assert_int_equal(result->points[DIPOLAR_PART_SUM], COUNTS[n / 2]);
        assert_int_equal(result->planned_points, COUNTS[n / 2]);
        assert_true(!result->warming_up && result->progress == 1 && result->warm_up_points > 0);
        dipolar_run_destroy(run);
        free_card(&run_card);
    }
}

/* Gluons bring most of the cross section, and so of its variance. */
static void points_go_where_the_variance_is(void **engine) {
    card run_card = new_card("p p > t t~", 13000, 0);
    run_card.settings.parts = PART(BORN);
    run_card.settings.precision = 3e-5; /* beyond what the smallest plan reaches */
    dipolar_run *run = finish_run(*engine, &run_card);
    const dipolar_run_results *result = dipolar_run_result(run);
    const dipolar_estimate total = result->totals[DIPOLAR_PART_SUM][0];
    assert_near(total.error / total.value / run_card.settings.precision, 0.85, 0.15, 1);
    assert_string_equal(result->integrals[0]->name, "g g > t t~");
    assert_true(result->integrals[0]->points > 2 * result->integrals[1]->points);
    dipolar_run_destroy(run);
    free_card(&run_card);
}

static int ignore(void *user, const dipolar_event_group *group) {
    (void)user, (void)group;
    return 0;
}

/* A run that delivers events has independent points. The count leaves the last replicas cut short. */
static void lattices_beat_independent_points(void **engine) {
    card run_card = new_card("p p > t t~", 13000, 70001);
    run_card.settings.parts = PART(BORN);
    run_card.settings.initial_states = DIPOLAR_INITIAL_GG;
    const dipolar_estimate even = run_total(*engine, &run_card);
    run_card.settings.analyse = ignore;
    const dipolar_estimate independent = run_total(*engine, &run_card);
    assert_agrees(even, independent, 2e-3 * even.value);
    assert_true(even.error < independent.error / 3);
    free_card(&run_card);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pulls_at_a_precision),
        cmocka_unit_test(pulls_of_totals_and_bins),
        cmocka_unit_test(events_are_counted_exactly),
        cmocka_unit_test(points_go_where_the_variance_is),
        cmocka_unit_test(lattices_beat_independent_points),
    };
    return RUN_WITH_ENGINE(tests);
}
