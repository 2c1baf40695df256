/* Run on an emulated CPU, with the instruction set that it should get as the argument. */
#include <stdlib.h>

#include "tests/support/outputs.h"

static dipolar_batch evaluate_on(dipolar_backend backend, const char *hardware, const dipolar_plan *plan) {
    const dipolar_engine_settings settings = {.size = sizeof settings, .backend = backend, .threads = 1};
    dipolar_engine *engine = engine_of(&settings);
    assert_string_equal(dipolar_engine_describe(engine)->hardware, hardware);
    const dipolar_batch batch = evaluate_generated(engine, plan, 1000, 4, 9);
    dipolar_engine_destroy(engine);
    return batch;
}

static void the_widest_instruction_set_present_runs(void **state) {
    dipolar_plan *plan = plan_of("g g > t t~ g", NULL);
    dipolar_batch lanes = evaluate_on(DIPOLAR_BACKEND_SIMD, *state, plan);
    dipolar_batch reference = evaluate_on(DIPOLAR_BACKEND_REFERENCE, "binary128", plan);
    assert_close(lanes.totals->sum, reference.totals->sum, 1e-12);
    free_outputs(&reference);
    free_outputs(&lanes);
    dipolar_plan_destroy(plan);
}

static void an_absent_one_is_refused(void **state) {
    (void)state;
    const dipolar_engine_settings settings = {.size = sizeof settings,
                                              .backend = DIPOLAR_BACKEND_SIMD,
                                              .instruction_set = DIPOLAR_INSTRUCTIONS_AVX512};
    dipolar_engine *engine = NULL;
    assert_fails(dipolar_engine_create(&settings, &engine, &error), DIPOLAR_ERROR_UNAVAILABLE, "AVX-512");
}

int main(int argc, char **argv) {
    if (argc != 2)
        return EXIT_FAILURE;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(the_widest_instruction_set_present_runs, argv[1]),
        cmocka_unit_test(an_absent_one_is_refused)};
    return RUN_TESTS(tests);
}
