/* Equation 2.7: the integral of real minus dipoles tends to the massless one as m -> 0. That needs the weight
 * to do so at each point, and the region k_perp ~ m, whose volume is of order m^2, to leave nothing behind.
 */
#include <math.h>

#include "tests/support/harness.h"

enum { BOTTOM = 5, EVENTS = 4, MOST_LEGS = 6 };

/* In each, legs 4 and 5 are the pair. None has an incoming gluon, for which only a massless quark has
 * dipoles. */
static const char *const PAIR_CHANNELS[] = {"e+ e- > t t~ b b~", "e+ e- > b b~ b b~", "e- u > e- u b b~",
                                            "u u~ > t t~ b b~"};

static dipolar_plan *plan_with_bottom(const char *process, double mass, bool split) {
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_mass(options, BOTTOM, mass, &error));
    if (split)
        assert_succeeds(dipolar_options_split_heavy(options, BOTTOM, &error));
    dipolar_plan *const plan = plan_of(process, options);
    dipolar_options_destroy(options);
    return plan;
}

typedef struct terms {
    double real[EVENTS], weight[EVENTS];
} terms;

/* With one seed, the events of different masses tend to each other. */
static terms weigh(dipolar_engine *engine, const char *process, double mass, bool split, dipolar_limit limit,
                   double lambda) {
    dipolar_plan *const plan = plan_with_bottom(process, mass, split);
    const dipolar_approach approach = {
        .size = sizeof approach, .limit = limit, .lambda = lambda, .sqrt_s = 1000, .seed = 3};
    double momenta[EVENTS * MOST_LEGS * 4];
    assert_succeeds(dipolar_approach_limit(plan, &approach, EVENTS, momenta, &error));
    terms t;
    const dipolar_batch batch = {
        .size = sizeof batch, .count = EVENTS, .momenta = momenta, .real = t.real, .weight = t.weight};
    assert_succeeds(dipolar_evaluate(engine, plan, &batch, &error));
    dipolar_plan_destroy(plan);
    return t;
}

/* A pair of moderate mass, at which the dipoles are a good part of the real. */
static terms weigh_resolved(dipolar_engine *engine, const char *process, double mass, bool split) {
    return weigh(engine, process, mass, split, (dipolar_limit){DIPOLAR_REGION_COLLINEAR, 5, 4}, 0.01);
}

/* The difference is linear in m, which the path and the velocities of 5.14 bring in; no logarithm is left. */
static void assert_tends_to_massless(dipolar_engine *engine, const char *process) {
    const terms massless = weigh_resolved(engine, process, 0, false);
    for (int decade = 2; decade <= 8; decade += 2) {
        const double mass = pow(10, -decade);
        const terms massive = weigh_resolved(engine, process, mass, true);
        for (int n = 0; n < EVENTS; n++)
            assert_near(massive.weight[n], massless.weight[n], mass / 10,
                        massless.real[n] + fabs(massless.weight[n]));
    }
}

static void the_weight_tends_to_the_massless_one_at_each_point(void **state) {
    for (size_t channel = 0; channel < COUNT_OF(PAIR_CHANNELS); channel++)
        assert_tends_to_massless(*state, PAIR_CHANNELS[channel]);
    assert_tends_to_massless(*state, "e+ e- > b b~ g g");
}

static void without_its_dipoles_a_light_pair_has_another_weight(void **state) {
    const terms massless = weigh_resolved(*state, PAIR_CHANNELS[0], 0, false);
    const terms unsplit = weigh_resolved(*state, PAIR_CHANNELS[0], 1e-8, false);
    for (int n = 0; n < EVENTS; n++)
        assert_true(fabs(unsplit.weight[n] - massless.weight[n]) > 0.1 * massless.real[n]);
}

/* m^2 times the integrand at k_perp ~ m, which is what a logarithm of m would come from (2.5, 2.6). */
static terms weigh_dead_cone(dipolar_engine *engine, const char *process, double mass, bool split) {
    terms t = weigh(engine, process, mass, split, (dipolar_limit){DIPOLAR_REGION_QUASI_COLLINEAR, 5, 4},
                    mass / 1000);
    for (int n = 0; n < EVENTS; n++) {
        t.real[n] *= mass * mass;
        t.weight[n] *= mass * mass;
    }
    return t;
}

/* The channels with tops have no other dipole, whose Born an observable would have to cut. */
static void the_dead_cone_adds_a_constant_to_the_real_and_nothing_to_the_weight(void **state) {
    static const char *const channels[] = {"e+ e- > t t~ b b~", "u u~ > t t~ b b~"};
    for (size_t channel = 0; channel < COUNT_OF(channels); channel++) {
        const terms unsplit = weigh_dead_cone(*state, channels[channel], 1e-7, false);
        for (int decade = 2; decade <= 6; decade += 2) {
            const double mass = pow(10, -decade);
            const terms split = weigh_dead_cone(*state, channels[channel], mass, true);
            for (int n = 0; n < EVENTS; n++) {
                assert_true(unsplit.weight[n] > 0);
                assert_close(split.real[n], unsplit.weight[n], mass / 10);
                assert_near(split.weight[n], 0, mass / 10, unsplit.weight[n]);
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_weight_tends_to_the_massless_one_at_each_point),
        cmocka_unit_test(without_its_dipoles_a_light_pair_has_another_weight),
        cmocka_unit_test(the_dead_cone_adds_a_constant_to_the_real_and_nothing_to_the_weight),
    };
    return RUN_WITH_ENGINE(tests);
}
