/* The cuda back end on a simulated device that is short of memory, fails a launch, or is not there. The
 * argument names the test that suits the fault which the environment has set up. */
#include <stdlib.h>
#include <string.h>

#include "tests/core/mixed_events.h"

enum { EVENTS = 1200 };

static dipolar_engine *cuda_engine(int64_t staging_bytes) {
    const dipolar_engine_settings settings = {
        .size = sizeof settings, .backend = DIPOLAR_BACKEND_CUDA, .staging_bytes = staging_bytes};
    return engine_of(&settings);
}

/* With 1 MB on the device. */
static void out_of_memory(void **state) {
    (void)state;
    dipolar_engine *engine = cuda_engine(0);
    dipolar_plan *plan = plan_of("g g > g g g g g g g g g g g g g g g g", NULL);
    const dipolar_generator generator = {.size = sizeof generator, .sqrt_s = 1000};
    dipolar_batch batch = allocate_outputs(plan, 1), untouched = allocate_outputs(plan, 1);
    batch.generator = &generator;
    assert_fails(dipolar_evaluate(engine, plan, &batch, &error), DIPOLAR_ERROR_MEMORY,
                 "bytes of device memory");
    assert_same_outputs(plan, &batch, &untouched);
    free_outputs(&untouched);
    free_outputs(&batch);
    dipolar_plan_destroy(plan);

    /* The engine lives on, and 3 MB of events pass through in chunks. */
    enum { MANY = 20000 };
    plan = plan_of(MIXED_PROCESS, NULL);
    dipolar_totals totals;
    const dipolar_batch stream = {
        .size = sizeof stream, .count = MANY, .generator = &generator, .totals = &totals};
    assert_succeeds(dipolar_evaluate(engine, plan, &stream, &error));
    assert_int_equal(totals.events[DIPOLAR_EVENT_OK] + totals.events[DIPOLAR_EVENT_RESCUED], MANY);
    dipolar_plan_destroy(plan);
    dipolar_engine_destroy(engine);
}

static void failed_launch(void **state) {
    (void)state;
    dipolar_engine *engine = cuda_engine(1);
    dipolar_plan *plan = plan_of(MIXED_PROCESS, NULL);
    double *momenta = mixed_events(EVENTS);
    dipolar_batch batch = allocate_outputs(plan, EVENTS);
    batch.momenta = momenta;
    assert_fails(dipolar_evaluate(engine, plan, &batch, &error), DIPOLAR_ERROR_DEVICE,
                 "cudaErrorLaunchFailure");
    assert_all_failed(plan, &batch);
    assert_int_equal(batch.totals->events[DIPOLAR_EVENT_OK], 0);
    assert_fails(dipolar_evaluate(engine, plan, &batch, &error), DIPOLAR_ERROR_DEVICE,
                 "cudaErrorLaunchFailure");
    free_outputs(&batch);
    free(momenta);
    dipolar_plan_destroy(plan);
    dipolar_engine_destroy(engine);
}

static void no_device(void **state) {
    (void)state;
    const dipolar_engine_settings settings = {.size = sizeof settings, .backend = DIPOLAR_BACKEND_CUDA};
    dipolar_engine *engine = NULL;
    assert_fails(dipolar_engine_create(&settings, &engine, &error), DIPOLAR_ERROR_UNAVAILABLE,
                 "no CUDA device");
    assert_succeeds(dipolar_engine_create(NULL, &engine, &error));
    assert_int_equal(dipolar_engine_describe(engine)->backend, DIPOLAR_BACKEND_SIMD);
    assert_string_equal(dipolar_engine_describe(engine)->fallback, "there is no CUDA device");
    dipolar_engine_destroy(engine);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(out_of_memory), cmocka_unit_test(failed_launch),
                                       cmocka_unit_test(no_device)};
    for (size_t n = 0; argc == 2 && n < COUNT_OF(tests); n++)
        if (strcmp(argv[1], tests[n].name) == 0)
            return run_group(argv[1], &tests[n], 1);
    return EXIT_FAILURE;
}
