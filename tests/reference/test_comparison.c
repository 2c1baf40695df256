/* That the comparison fails when it should, and says where. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/subtraction/check/measures.h"
#include "tests/support/outputs.h"

enum { EVENTS = 3, COMPONENTS = 20 };

static void make_events(const dipolar_plan *plan, int64_t count, double *momenta) {
    const dipolar_approach approach = {.size = sizeof approach, .seed = 2};
    assert_succeeds(dipolar_approach_limit(plan, &approach, count, momenta, &error));
}

static dipolar_discrepancy worst_of(const dipolar_plan *plan, const dipolar_batch *a,
                                    const dipolar_batch *b) {
    dipolar_discrepancy worst[DIPOLAR_GROUP_LIMIT] = {{0}}, overall = {0};
    dp_measure_event(plan, a, b, 1, &(dipolar_discrepancy){.event = 1}, worst);
    for (int group = 0; group < DIPOLAR_GROUP_LIMIT; group++)
        if (worst[group].error > overall.error)
            overall = worst[group];
    return overall;
}

/* Spoils each number of each output in turn. */
static void any_wrong_number_is_found(void **state) {
    dipolar_plan *const plan = plan_of("g g > t t~ g", NULL);
    double momenta[EVENTS * COMPONENTS];
    make_events(plan, EVENTS, momenta);
    dipolar_batch good = evaluate_events(*state, plan, momenta, EVENTS);
    dipolar_batch bad = evaluate_events(*state, plan, momenta, EVENTS);
    assert_true(worst_of(plan, &bad, &good).error == 0);
    for (int which = 0; which < OUTPUT_ARRAYS; which++) {
        const output_array output = output_of(&bad, plan, which);
        assert_true(output.rows > 0);
        double largest = 0;
        for (int64_t row = 0; row < output.rows; row++)
            largest = fmax(largest, fabs((*output.data)[output.rows + row]));
        for (double *number = *output.data + output.rows; number < *output.data + 2 * output.rows; number++) {
            const double right = *number;
            *number = right + 1e-6 * largest;
            const dipolar_discrepancy found = worst_of(plan, &bad, &good);
            assert_true(found.error > 1e-12 && found.engine == *number && found.reference == right);
            *number = NAN;
            assert_true(isinf(worst_of(plan, &bad, &good).error));
            *number = right;
        }
    }
    bad.variables[2 * (12 + 7)] *= 1 + 1e-10;
    const dipolar_discrepancy found = worst_of(plan, &bad, &good);
    assert_close(found.error, 1e-10, 1e-5);
    assert_true(strcmp(found.output, "variables") == 0 && found.event == 1 && found.dipole == 7);
    bad.status[1] = DIPOLAR_EVENT_SINGULAR;
    assert_string_equal(worst_of(plan, &bad, &good).output, "status");
    free_outputs(&good);
    free_outputs(&bad);
    dipolar_plan_destroy(plan);
}

/* A Born that drifts from call to call, and so differs between the two engines. */
static int drifting_born(void *user, const dipolar_born_request *request) {
    double *const drift = user;
    *drift += 1e-7;
    for (int64_t n = 0; n < request->points->count; n++)
        request->colour[n] = -1 - *drift;
    return 0;
}

static void engines_that_differ_do_not_pass(void **state) {
    double drift = 0;
    const dipolar_provider provider = {.size = sizeof provider, .user = &drift, .born = drifting_born};
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_provider(options, &provider, &error));
    dipolar_plan *const plan = plan_of("h > b b~ g", options);
    dipolar_sample sample = {.size = sizeof sample, .count = 10, .region = DIPOLAR_REGION_SOFT};
    dipolar_comparison result;
    assert_succeeds(dipolar_compare(*state, plan, &sample, &result, &error));
    assert_false(result.passed);
    assert_true(result.worst[DIPOLAR_GROUP_VALUES].error > 1e-8);
    assert_true(result.worst[DIPOLAR_GROUP_COEFFICIENTS].error < 1e-9);
    assert_int_equal(result.worst[DIPOLAR_GROUP_VALUES].limit.emitted, 3);

    sample.allowed = 1e-3;
    assert_succeeds(dipolar_compare(*state, plan, &sample, &result, &error));
    assert_true(result.passed);
    dipolar_plan_destroy(plan);
    dipolar_options_destroy(options);
}

/* Enough events for several chunks. */
static void given_events_are_compared_and_refusals_counted(void **state) {
    enum { MANY = 3500 };
    dipolar_plan *const plan = plan_of("g g > t t~ g", NULL);
    double *const momenta =
        allocate(MANY * COMPONENTS, sizeof *momenta); /* all refused, but for the last few */
    make_events(plan, EVENTS, momenta + (MANY - EVENTS) * COMPONENTS);
    const dipolar_sample sample = {.size = sizeof sample, .count = MANY, .momenta = momenta};
    dipolar_comparison result;
    assert_succeeds(dipolar_compare(*state, plan, &sample, &result, &error));
    assert_true(result.passed && result.events == MANY && result.refused == MANY - EVENTS);
    assert_in_range(result.worst[DIPOLAR_GROUP_MAPPED].event, MANY - EVENTS, MANY - 1);
    free(momenta);
    dipolar_plan_destroy(plan);
}

static void sweeps_of_refused_events_and_bad_requests_fail(void **state) {
    dipolar_plan *const plan = plan_of("g g > t t~ g", NULL);
    dipolar_comparison result;
    dipolar_sample sample = {.size = sizeof sample, .count = 2, .sqrt_s = 1e13};
    assert_succeeds(dipolar_compare(*state, plan, &sample, &result, &error));
    assert_true(!result.passed && result.refused == 2);
    sample.sqrt_s = 100;
    assert_fails(dipolar_compare(*state, plan, &sample, &result, &error), DIPOLAR_ERROR_ARGUMENT,
                 "sqrt(s) is 100");
    sample.allowed = NAN;
    assert_fails(dipolar_compare(*state, plan, &sample, &result, &error), DIPOLAR_ERROR_ARGUMENT,
                 "allowed error");
    sample.count = -1;
    assert_fails(dipolar_compare(*state, plan, &sample, &result, &error), DIPOLAR_ERROR_ARGUMENT, "count");
    dipolar_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_wrong_number_is_found),
        cmocka_unit_test(engines_that_differ_do_not_pass),
        cmocka_unit_test(given_events_are_compared_and_refusals_counted),
        cmocka_unit_test(sweeps_of_refused_events_and_bad_requests_fail),
    };
    return RUN_WITH_ENGINE(tests);
}
