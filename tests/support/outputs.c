#include "tests/support/outputs.h"

#include <math.h>
#include <stdlib.h>

output_array output_of(dipolar_batch *batch, const dipolar_plan *plan, int which) {
    const int64_t legs = plan ? dipolar_plan_process(plan)->legs : 0,
                  dipoles = dipolar_plan_dipole_count(plan);
    const int64_t borns = dipolar_plan_has_borns(plan), real = dipolar_plan_has_real(plan);
    const output_array arrays[OUTPUT_ARRAYS] = {
        {&batch->event, legs * 4},
        {&batch->mapped, dipoles * (legs - 1) * 4},
        {&batch->variables, dipoles * 2},
        {&batch->scalar, dipoles},
        {&batch->tensor, dipoles},
        {&batch->vector, dipoles * 4},
        {&batch->average, dipoles},
        {&batch->value, dipoles * borns},
        {&batch->real, real},
        {&batch->sum, borns},
        {&batch->weight, real},
    };
    return arrays[which];
}

dipolar_batch allocate_outputs(const dipolar_plan *plan, int64_t count) {
    dipolar_batch batch = {.size = sizeof batch,
                           .count = count,
                           .status = allocate(count, 1),
                           .totals = allocate(1, sizeof(dipolar_totals))};
    for (int which = 0; which < OUTPUT_ARRAYS; which++) {
        const output_array array = output_of(&batch, plan, which);
        *array.data = array.rows ? allocate(count * array.rows, sizeof(double)) : NULL;
    }
    return batch;
}

void free_outputs(dipolar_batch *batch) {
    for (int which = 0; which < OUTPUT_ARRAYS; which++)
        free(*output_of(batch, NULL, which).data);
    free(batch->status);
    free(batch->totals);
}

dipolar_batch evaluate_events(dipolar_engine *engine, const dipolar_plan *plan, const double *momenta,
                              int64_t count) {
    dipolar_batch batch = allocate_outputs(plan, count);
    batch.momenta = momenta;
    assert_succeeds(dipolar_evaluate(engine, plan, &batch, &error));
    return batch;
}

dipolar_batch evaluate_generated(dipolar_engine *engine, const dipolar_plan *plan, double sqrt_s,
                                 uint64_t seed, int64_t count) {
    const dipolar_generator generator = {.size = sizeof generator, .sqrt_s = sqrt_s, .seed = seed};
    dipolar_batch batch = allocate_outputs(plan, count);
    batch.generator = &generator;
    assert_succeeds(dipolar_evaluate(engine, plan, &batch, &error));
    batch.generator = NULL;
    return batch;
}

static double entry(const dipolar_batch *batch, output_array array, int64_t row, int64_t event) {
    const bool events_last = batch->layout == DIPOLAR_EVENTS_LAST;
    return (*array.data)[events_last ? row * batch->count + event : event * array.rows + row];
}

void assert_same_outputs(const dipolar_plan *plan, dipolar_batch *a, dipolar_batch *b) {
    assert_int_equal(a->count, b->count);
    assert_memory_equal(a->status, b->status, (size_t)a->count);
    for (int which = 0; which < OUTPUT_ARRAYS; which++) {
        const output_array of_a = output_of(a, plan, which), of_b = output_of(b, plan, which);
        for (int64_t event = 0; event < a->count; event++)
            for (int64_t row = 0; row < of_a.rows; row++) {
                const double x = entry(a, of_a, row, event), y = entry(b, of_b, row, event);
                if (x != y && !(isnan(x) && isnan(y)))
                    FAIL_TEST("output %d, row %d of event %d: %.17g and %.17g", which, (int)row, (int)event,
                              x, y);
            }
    }
}

void assert_all_failed(const dipolar_plan *plan, dipolar_batch *batch) {
    for (int64_t event = 0; event < batch->count; event++)
        assert_int_equal(batch->status[event], DIPOLAR_EVENT_FAILED);
    for (int which = 0; which < OUTPUT_ARRAYS; which++) {
        const output_array array = output_of(batch, plan, which);
        for (int64_t cell = 0; cell < batch->count * array.rows; cell++)
            assert_true(isnan((*array.data)[cell]));
    }
}
