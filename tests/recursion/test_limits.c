/* In each singular limit, at fixed azimuth, the dipoles tend to the real matrix element. Soft limits test the
 * Borns' colour correlators, and collinear ones their spin correlators. */
#include <math.h>

#include "tests/recursion/plans.h"
#include "tests/support/outputs.h"

enum { MOST_LIMITS = 32 };

static const test_process PROCESSES[] = {
    {.name = "g g > t t~ g", .split = TOP},
    {.name = "g g > t t~ g g"},
    {.name = "g g > t t~ u u~"},
    {.name = "u u~ > t t~ u u~"},
    {.name = "g g > t t~ b b~", .split = BOTTOM},
    {.name = "g g > t t~ h g"},
    {.name = "g g > g g g"},
    {.name = "u u > u u g"},
    {.name = "g g > t1 t1~ g"},
    {.name = "g g > go go g"},
    {.name = "u g > go go u"},
    {.name = "e+ e- > b b~ g g"},
    {.name = "e+ e- > b b~ u u~", .split = BOTTOM},
    {.name = "e+ e- > b b~ b b~", .split = BOTTOM},
    {.name = "e- g > e- b b~ g"},
    {.name = "e- u > e- b b~ u", .split = BOTTOM},
    {.name = "u b > d t g", .massless_b = true},
    {.name = "u g > d t b~", .massless_b = true, .t_channel_only = true},
    {.name = "h > b b~ g g"},
};

/* The other dipoles stay finite, or have a Born that is itself singular, which any observable cuts away. */
static bool belongs_to(const dipolar_dipole *dipole, dipolar_limit limit) {
    if (dipole->emitted == limit.emitted)
        return limit.region == DIPOLAR_REGION_SOFT || dipole->emitter == limit.partner;
    return dipole->emitter == limit.emitted &&
           (limit.region == DIPOLAR_REGION_SOFT || dipole->emitted == limit.partner);
}

static dipolar_batch evaluate_near(dipolar_engine *engine, const dipolar_plan *plan, dipolar_limit limit,
                                   double lambda) {
    double momenta[DIPOLAR_MAX_LEGS * 4];
    const dipolar_approach approach = {.size = sizeof approach, .limit = limit, .lambda = lambda, .seed = 4};
    assert_succeeds(dipolar_approach_limit(plan, &approach, 1, momenta, &error));
    return evaluate_events(engine, plan, momenta, 1);
}

static void assert_cancels(dipolar_engine *engine, const dipolar_plan *plan, dipolar_limit limit,
                           double lambda, double bound) {
    dipolar_batch batch = evaluate_near(engine, plan, limit, lambda);
    double sum = 0;
    for (int number = 0; number < dipolar_plan_dipole_count(plan); number++)
        if (belongs_to(dipolar_plan_dipole(plan, number), limit))
            sum += batch.value[number];
    if (!(fabs(sum / batch.real[0] - 1) < bound))
        FAIL_TEST("%s, %s limit of legs %d and %d: sum / real - 1 = %g", dipolar_plan_process(plan)->name,
                  dipolar_region_name(limit.region), limit.emitted, limit.partner, sum / batch.real[0] - 1);
    free_outputs(&batch);
}

/* A pair with a mass has a singularity only in the quasi-collinear limit. */
static bool is_singular(const dipolar_process *process, dipolar_limit limit) {
    return limit.region != DIPOLAR_REGION_COLLINEAR || process->masses[limit.partner] == 0;
}

static void walk_region(dipolar_engine *engine, dipolar_region region, double lambda, double bound) {
    int walked = 0;
    for (size_t n = 0; n < COUNT_OF(PROCESSES); n++) {
        dipolar_plan *plan = plan_for(PROCESSES[n]);
        const dipolar_process *process = dipolar_plan_process(plan);
        /* A decay's energy is fixed, so its products' masses cannot be made small beside it. */
        const bool reachable = region != DIPOLAR_REGION_QUASI_COLLINEAR || process->incoming == 2;
        dipolar_limit limits[MOST_LIMITS];
        for (int count = dipolar_plan_limits(plan, region, limits, MOST_LIMITS); reachable && count-- > 0;)
            if (is_singular(process, limits[count])) {
                assert_cancels(engine, plan, limits[count], lambda, bound);
                walked++;
            }
        dipolar_plan_destroy(plan);
    }
    assert_true(walked >= 16); /* the number of final gluons */
}

static void soft_limits(void **state) { walk_region(*state, DIPOLAR_REGION_SOFT, 1e-11, 1e-8); }
static void collinear_limits(void **state) { walk_region(*state, DIPOLAR_REGION_COLLINEAR, 1e-14, 2e-5); }
static void quasi_collinear_limits(void **state) {
    walk_region(*state, DIPOLAR_REGION_QUASI_COLLINEAR, 1e-7, 2e-5);
}

/* The remainder is proportional to lambda. Between 1e-8 and 1e-16 it stays so only if the real and the Borns
 * agree far beyond a double's digits. The reference's printed formulas lose too many here. */
static void weights_cancel_beyond_double_precision(void **state) {
    static const char *const processes[] = {"u u~ > t t~ h g", "g g > go go g", "g g > t1 t1~ g",
                                            "u d~ > t b~ g", "e+ e- > t t~ g"};
    if (dipolar_engine_describe(*state)->backend == DIPOLAR_BACKEND_REFERENCE)
        skip_test("the reference back end has no rescue to test");
    for (size_t n = 0; n < COUNT_OF(processes); n++) {
        dipolar_plan *plan = plan_for((test_process){.name = processes[n]});
        dipolar_limit soft;
        assert_int_equal(dipolar_plan_limits(plan, DIPOLAR_REGION_SOFT, &soft, 1), 1);
        dipolar_batch far = evaluate_near(*state, plan, soft, 1e-8),
                      near = evaluate_near(*state, plan, soft, 1e-16);
        assert_close(near.weight[0] / near.real[0], 1e-8 * far.weight[0] / far.real[0], 1e-5);
        free_outputs(&far);
        free_outputs(&near);
        dipolar_plan_destroy(plan);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(soft_limits),
        cmocka_unit_test(collinear_limits),
        cmocka_unit_test(quasi_collinear_limits),
        cmocka_unit_test(weights_cancel_beyond_double_precision),
    };
    return RUN_WITH_ENGINE(tests);
}
