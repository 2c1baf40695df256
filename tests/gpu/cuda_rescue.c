/* The device's rescue in double-double, against the CPU's in binary128. The weights are held against
 * themselves, deep in every limit, where they are a tiny part of the real. */
#include "tests/support/outputs.h"

enum { EVENTS = 4, MOST_LIMITS = 32, MOST_LEGS = 6 };

static void compare_in_limit(dipolar_engine *device, dipolar_engine *cpu, const dipolar_plan *plan,
                             const dipolar_approach *approach) {
    double momenta[EVENTS * MOST_LEGS * 4];
    assert_succeeds(dipolar_approach_limit(plan, approach, EVENTS, momenta, &error));
    dipolar_batch found = evaluate_events(device, plan, momenta, EVENTS),
                  expected = evaluate_events(cpu, plan, momenta, EVENTS);
    assert_memory_equal(found.status, expected.status, EVENTS);
    for (int n = 0; n < EVENTS; n++) {
        assert_int_equal(found.status[n], DIPOLAR_EVENT_RESCUED);
        assert_close(found.weight[n], expected.weight[n], 1e-15);
    }
    free_outputs(&found);
    free_outputs(&expected);
}

/* The energies reach both ends of what is allowed, since a double-double has no more range than a double. */
static void weights_keep_all_their_digits(void **device) {
    const struct {
        const char *process;
        double sqrt_s;
    } cases[] = {{"g g > t t~ g", 1e3},
                 {"g g > t t~ g", 1e11},
                 {"u u~ > d d~ g", 1e3},
                 {"g g > g g g", 1e-8},
                 {"g g > g g g", 1e11}};
    const dipolar_engine_settings settings = {.size = sizeof settings, .backend = DIPOLAR_BACKEND_SIMD};
    dipolar_engine *cpu = engine_of(&settings);
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        dipolar_plan *plan = plan_of(cases[n].process, NULL);
        for (dipolar_region region = DIPOLAR_REGION_SOFT; region <= DIPOLAR_REGION_COLLINEAR; region++) {
            dipolar_limit limits[MOST_LIMITS];
            const int count = dipolar_plan_limits(plan, region, limits, MOST_LIMITS);
            assert_in_range(count, 1, MOST_LIMITS);
            for (int k = 0; k < count; k++) {
                const dipolar_approach approach = {.size = sizeof approach,
                                                   .limit = limits[k],
                                                   .lambda = 1e-12,
                                                   .sqrt_s = cases[n].sqrt_s,
                                                   .seed = (uint64_t)k};
                if (region == DIPOLAR_REGION_SOFT ||
                    dipolar_plan_process(plan)->masses[limits[k].partner] == 0)
                    compare_in_limit(*device, cpu, plan, &approach);
            }
        }
        dipolar_plan_destroy(plan);
    }
    dipolar_engine_destroy(cpu);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(weights_keep_all_their_digits)};
    return RUN_WITH_ENGINE(tests);
}
