/* How a batch is laid out, cut up or shared among threads changes no bit of any result. */
#include <math.h>
#include <stdlib.h>

#include "tests/core/mixed_events.h"

enum { EVENTS = 139 };

typedef struct sample {
    dipolar_plan *plan;
    double *momenta;
    dipolar_batch whole;
} sample;

static sample evaluate_sample(dipolar_engine *engine) {
    sample s = {.plan = plan_of(MIXED_PROCESS, NULL), .momenta = mixed_events(EVENTS)};
    s.whole = evaluate_events(engine, s.plan, s.momenta, EVENTS);
    return s;
}

static void free_sample(sample *s) {
    free_outputs(&s->whole);
    free(s->momenta);
    dipolar_plan_destroy(s->plan);
}

static void layouts_agree(void **state) {
    sample s = evaluate_sample(*state);
    double *columns = transposed(s.momenta, EVENTS, MIXED_ROWS);
    dipolar_batch batch = allocate_outputs(s.plan, EVENTS);
    batch.layout = DIPOLAR_EVENTS_LAST;
    batch.momenta = columns;
    assert_succeeds(dipolar_evaluate(*state, s.plan, &batch, &error));
    assert_same_outputs(s.plan, &batch, &s.whole);
    free_outputs(&batch);
    free(columns);
    free_sample(&s);
}

static void any_batch_size_agrees(void **state) {
    static const int64_t SIZES[] = {1, 0, 2, 3, 7, 8, 9, 1, 65, 43};
    sample s = evaluate_sample(*state);
    dipolar_batch pieces = allocate_outputs(s.plan, EVENTS);
    int64_t first = 0;
    for (size_t n = 0; n < COUNT_OF(SIZES); first += SIZES[n++]) {
        dipolar_batch piece = pieces;
        piece.count = SIZES[n];
        piece.momenta = s.momenta + first * MIXED_ROWS;
        piece.status += first;
        for (int which = 0; which < OUTPUT_ARRAYS; which++)
            *output_of(&piece, s.plan, which).data += first * output_of(&piece, s.plan, which).rows;
        assert_succeeds(dipolar_evaluate(*state, s.plan, &piece, &error));
    }
    assert_int_equal(first, EVENTS);
    assert_same_outputs(s.plan, &pieces, &s.whole);
    free_outputs(&pieces);
    free_sample(&s);
}

/* The coefficients take another way to their arrays if nothing else has need of them. */
static void coefficients_do_not_depend_on_the_other_outputs(void **state) {
    static const char *const PROCESSES[] = {"g g > t t~ g", "u g > b b~ u g"};
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_NONE, &error));
    for (size_t n = 0; n < COUNT_OF(PROCESSES); n++) {
        dipolar_plan *plan = plan_of(PROCESSES[n], options);
        dipolar_batch all = evaluate_generated(*state, plan, 800, 3, EVENTS);
        dipolar_batch few = allocate_outputs(plan, EVENTS);
        const dipolar_generator generator = {sizeof generator, 800, 3, 0};
        const dipolar_batch asked = {.size = sizeof asked,
                                     .count = EVENTS,
                                     .generator = &generator,
                                     .scalar = few.scalar,
                                     .tensor = few.tensor,
                                     .vector = few.vector};
        assert_succeeds(dipolar_evaluate(*state, plan, &asked, &error));
        const size_t bytes = EVENTS * (size_t)dipolar_plan_dipole_count(plan) * sizeof(double);
        assert_memory_equal(few.scalar, all.scalar, bytes);
        assert_memory_equal(few.tensor, all.tensor, bytes);
        assert_memory_equal(few.vector, all.vector, 4 * bytes);
        free_outputs(&few);
        free_outputs(&all);
        dipolar_plan_destroy(plan);
    }
    dipolar_options_destroy(options);
}

static void threads_agree(void **state) {
    sample s = evaluate_sample(*state);
    for (int threads = 1; threads <= 3; threads += 2) {
        dipolar_engine_settings settings = test_settings();
        settings.threads = threads;
        dipolar_engine *engine = engine_of(&settings);
        dipolar_batch batch = evaluate_events(engine, s.plan, s.momenta, EVENTS);
        assert_same_outputs(s.plan, &batch, &s.whole);
        assert_memory_equal(batch.totals, s.whole.totals, sizeof *batch.totals);
        free_outputs(&batch);
        dipolar_engine_destroy(engine);
    }
    free_sample(&s);
}

static void totals_sum_the_events_not_refused(void **state) {
    sample s = evaluate_sample(*state);
    dipolar_totals expected = {0};
    double size = 0;
    for (int n = 0; n < EVENTS; n++) {
        expected.events[s.whole.status[n]]++;
        if (s.whole.status[n] > DIPOLAR_EVENT_RESCUED)
            continue;
        expected.real += s.whole.real[n];
        expected.sum += s.whole.sum[n];
        expected.weight += s.whole.weight[n];
        size += fabs(s.whole.weight[n]);
    }
    assert_int_equal(expected.events[DIPOLAR_EVENT_NOT_FINITE], 13);

    dipolar_totals alone;
    const dipolar_batch batch = {
        .size = sizeof batch, .count = EVENTS, .momenta = s.momenta, .totals = &alone};
    assert_succeeds(dipolar_evaluate(*state, s.plan, &batch, &error));
    assert_memory_equal(&alone, s.whole.totals, sizeof alone);
    assert_memory_equal(alone.events, expected.events, sizeof alone.events);
    assert_close(alone.real, expected.real, 1e-14);
    assert_close(alone.sum, expected.sum, 1e-14);
    assert_near(alone.weight, expected.weight, 1e-14, size);
    free_sample(&s);
}

static void an_empty_batch_needs_no_arrays(void **state) {
    dipolar_plan *plan = plan_of(MIXED_PROCESS, NULL);
    dipolar_totals totals = {.events = {7}, .weight = 7};
    const dipolar_totals zero = {0};
    const dipolar_batch batch = {.size = sizeof batch, .totals = &totals};
    assert_succeeds(dipolar_evaluate(*state, plan, &batch, &error));
    assert_memory_equal(&totals, &zero, sizeof zero);
    dipolar_plan_destroy(plan);
}

static void alpha_s_may_vary_by_event(void **state) {
    sample s = evaluate_sample(*state);
    double alpha_s[EVENTS];
    for (int n = 0; n < EVENTS; n++)
        alpha_s[n] = 0.08 + 1e-3 * n;
    alpha_s[0] = -0.1;
    dipolar_batch batch = allocate_outputs(s.plan, EVENTS);
    batch.momenta = s.momenta;
    batch.alpha_s = alpha_s;
    assert_succeeds(dipolar_evaluate(*state, s.plan, &batch, &error));
    assert_int_equal(batch.status[0], DIPOLAR_EVENT_BAD_PARAMETER);
    for (int n = 1; n < EVENTS; n++) {
        assert_int_equal(batch.status[n], s.whole.status[n]);
        if (batch.status[n] > DIPOLAR_EVENT_RESCUED)
            continue;
        const double ratio = alpha_s[n] / 0.118;
        assert_close(batch.scalar[12 * n], ratio * s.whole.scalar[12 * n], 1e-14);
        assert_close(batch.real[n], pow(ratio, 3) * s.whole.real[n], 1e-14);
        assert_close(batch.value[12 * n], pow(ratio, 3) * s.whole.value[12 * n], 1e-12);
    }
    free_outputs(&batch);
    free_sample(&s);
}

static void structs_of_other_releases_are_understood(void **state) {
    sample s = evaluate_sample(*state);
    uint8_t status[EVENTS];
    double unseen = 7;
    struct {
        dipolar_batch batch;
        double *newer_output;
    } call = {{.count = EVENTS, .momenta = s.momenta, .status = status, .sum = &unseen}, NULL};

    call.batch.size = offsetof(dipolar_batch, event);
    assert_succeeds(dipolar_evaluate(*state, s.plan, &call.batch, &error));
    assert_int_equal(status[4], DIPOLAR_EVENT_NOT_FINITE);
    assert_close(unseen, 7, 0);

    call.batch.sum = NULL;
    call.batch.size = sizeof call;
    assert_succeeds(dipolar_evaluate(*state, s.plan, &call.batch, &error));
    call.newer_output = &unseen;
    assert_fails(dipolar_evaluate(*state, s.plan, &call.batch, &error), DIPOLAR_ERROR_ARGUMENT,
                 "does not have");
    free_sample(&s);
}

static void bad_batches_name_their_fault(void **state) {
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_NONE, &error));
    dipolar_plan *plan = plan_of(MIXED_PROCESS, options);
    const double momenta[MIXED_ROWS] = {0};
    const dipolar_generator below_threshold = {.size = sizeof below_threshold, .sqrt_s = 346};
    double output = 7;
    const size_t size = sizeof(dipolar_batch);
    const struct {
        dipolar_batch batch;
        dipolar_status status;
        const char *words;
    } cases[] = {
        {{.count = 1, .momenta = momenta}, DIPOLAR_ERROR_ARGUMENT, "set it to sizeof(dipolar_batch)"},
        {{size, .count = -1, .momenta = momenta}, DIPOLAR_ERROR_ARGUMENT, "not -1"},
        {{size, .count = 1}, DIPOLAR_ERROR_ARGUMENT, "neither momenta nor a generator"},
        {{size, .count = 1, .momenta = momenta, .generator = &below_threshold},
         DIPOLAR_ERROR_ARGUMENT,
         "not both"},
        {{size, .count = 1, .generator = &below_threshold}, DIPOLAR_ERROR_ARGUMENT, "threshold of 346 GeV"},
        {{size, .count = 1, .momenta = momenta, .input_memory = DIPOLAR_DEVICE},
         DIPOLAR_ERROR_ARGUMENT,
         "memory"},
        {{size, .count = 1, .momenta = momenta, .sum = &output},
         DIPOLAR_ERROR_UNAVAILABLE,
         "no Born amplitudes"},
        {{size, .count = 1, .momenta = momenta, .weight = &output},
         DIPOLAR_ERROR_UNAVAILABLE,
         "no real matrix"},
    };
    for (size_t n = 0; n < COUNT_OF(cases); n++)
        assert_fails(dipolar_evaluate(*state, plan, &cases[n].batch, &error), cases[n].status,
                     cases[n].words);
    assert_fails(dipolar_evaluate(*state, NULL, &cases[0].batch, &error), DIPOLAR_ERROR_ARGUMENT,
                 "plan is NULL");
    assert_close(output, 7, 0);
    dipolar_plan_destroy(plan);
    dipolar_options_destroy(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(layouts_agree),
        cmocka_unit_test(any_batch_size_agrees),
        cmocka_unit_test(coefficients_do_not_depend_on_the_other_outputs),
        cmocka_unit_test(threads_agree),
        cmocka_unit_test(totals_sum_the_events_not_refused),
        cmocka_unit_test(an_empty_batch_needs_no_arrays),
        cmocka_unit_test(alpha_s_may_vary_by_event),
        cmocka_unit_test(structs_of_other_releases_are_understood),
        cmocka_unit_test(bad_batches_name_their_fault),
    };
    return RUN_WITH_ENGINE(tests);
}
