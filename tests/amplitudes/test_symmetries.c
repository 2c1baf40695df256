/* What must leave a real matrix element and its sum of dipoles unchanged. */
#include <math.h>
#include <string.h>

#include "tests/amplitudes/channels.h"

enum { LEGS = 5, EVENTS = 8 };
typedef double events[EVENTS][LEGS][4];

/* Dipoles of both signs add up, so a sum is measured against its terms. A Born loses as many digits as its
 * smallest product. */
static void assert_same_weights(const dipolar_plan *plan, const dipolar_batch *batch,
                                const dipolar_batch *expected) {
    const int dipoles = dipolar_plan_dipole_count(plan);
    for (int n = 0; n < expected->count; n++) {
        double allowed = 0;
        for (int d = n * dipoles; d < (n + 1) * dipoles; d++)
            allowed += fabs(batch->value[d]) * (1e-13 + 2e-15 / smallest_product(batch->mapped + d * 16, 0));
        assert_true(expected->real[n] > 0);
        assert_close(batch->real[n], expected->real[n], 1e-13);
        assert_near(batch->sum[n], expected->sum[n], allowed, 1);
    }
}

/* The plan and the events with the legs in another order. */
static dipolar_plan *permute(const dipolar_plan *plan, const int order[LEGS], const double *momenta,
                             events permuted) {
    int flavours[LEGS];
    for (int leg = 0; leg < LEGS; leg++) {
        flavours[leg] = dipolar_plan_process(plan)->flavours[order[leg]];
        for (int n = 0; n < EVENTS; n++)
            memcpy(permuted[n][leg], momenta + (n * LEGS + order[leg]) * 4, sizeof permuted[n][leg]);
    }
    dipolar_plan *other;
    assert_succeeds(dipolar_plan_create(LEGS, 2, flavours, dipolar_plan_options(plan), &other, &error));
    return other;
}

static void legs_come_in_any_order(void **state) {
    static const int orders[][LEGS] = {{1, 0, 2, 3, 4}, {0, 1, 2, 4, 3}, {1, 0, 3, 2, 4},
                                       {0, 1, 3, 4, 2}, {1, 0, 4, 2, 3}, {0, 1, 4, 3, 2}};
    for (size_t channel = 0; channel < COUNT_OF(REAL_CHANNELS); channel++) {
        dipolar_plan *plan = plan_with_top(REAL_CHANNELS[channel], 173, true);
        dipolar_batch original = evaluate_generated(*state, plan, 600, channel, EVENTS);
        for (size_t n = 0; n < COUNT_OF(orders); n++) {
            events permuted;
            dipolar_plan *other = permute(plan, orders[n], original.event, permuted);
            dipolar_batch batch = evaluate_events(*state, other, permuted[0][0], EVENTS);
            assert_same_weights(plan, &batch, &original);
            free_outputs(&batch);
            dipolar_plan_destroy(other);
        }
        free_outputs(&original);
        dipolar_plan_destroy(plan);
    }
}

/* A boost along z, a rotation about y, and a boost along the new y. */
static void transform(const double *p, double *to) {
    const double e = cosh(0.9) * p[0] + sinh(0.9) * p[3], z = sinh(0.9) * p[0] + cosh(0.9) * p[3];
    to[0] = cosh(0.4) * e - sinh(0.4) * p[2];
    to[1] = cos(1.1) * p[1] + sin(1.1) * z;
    to[2] = cosh(0.4) * p[2] - sinh(0.4) * e;
    to[3] = cos(1.1) * z - sin(1.1) * p[1];
}

static void weights_are_lorentz_invariant(void **state) {
    for (size_t channel = 0; channel < COUNT_OF(REAL_CHANNELS); channel++) {
        dipolar_plan *plan = plan_with_top(REAL_CHANNELS[channel], 173, true);
        dipolar_batch original = evaluate_generated(*state, plan, 600, channel, EVENTS);
        events moved;
        for (int n = 0; n < EVENTS; n++)
            for (int leg = 0; leg < LEGS; leg++)
                transform(original.event + (n * LEGS + leg) * 4, moved[n][leg]);
        dipolar_batch batch = evaluate_events(*state, plan, moved[0][0], EVENTS);
        assert_same_weights(plan, &batch, &original);
        free_outputs(&batch);
        free_outputs(&original);
        dipolar_plan_destroy(plan);
    }
}

/* At threshold, at generic energies, and at m / Q = 1e-8. */
static void rounding_costs_few_digits(void **state) {
    static const double top_masses[] = {173, 50, 3.5e-6};
    const dipolar_engine_settings settings = {.size = sizeof settings, .backend = DIPOLAR_BACKEND_REFERENCE};
    dipolar_engine *reference;
    assert_succeeds(dipolar_engine_create(&settings, &reference, &error));
    for (size_t channel = 0; channel < COUNT_OF(REAL_CHANNELS); channel++)
        for (size_t n = 0; n < COUNT_OF(top_masses); n++) {
            dipolar_plan *plan = plan_with_top(REAL_CHANNELS[channel], top_masses[n], true);
            dipolar_batch batch = evaluate_generated(*state, plan, 350, n, EVENTS);
            dipolar_batch exact = evaluate_events(reference, plan, batch.event, EVENTS);
            assert_same_weights(plan, &batch, &exact);
            free_outputs(&exact);
            free_outputs(&batch);
            dipolar_plan_destroy(plan);
        }
    dipolar_engine_destroy(reference);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(legs_come_in_any_order),
        cmocka_unit_test(weights_are_lorentz_invariant),
        cmocka_unit_test(rounding_costs_few_digits),
    };
    return RUN_WITH_ENGINE(tests);
}
