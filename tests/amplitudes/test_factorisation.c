/* The dipoles tend to the real matrix element in each singular limit, at fixed azimuth. Soft limits test the
 * Borns' colour correlators against the reals, and collinear ones their spin correlators. */
#include <math.h>

#include "tests/amplitudes/channels.h"

enum { LEGS = 5, GLUON = 21 };
static const double SQRT_S = 600;

/* An event as one final leg recoiling against the other two. */
typedef struct recoil {
    int lone;
    double momentum; /* the lone leg's */
    double polar;    /* and its angle to the z axis */
    double pair_mass;
} recoil;

static double decay_momentum(double parent, double m1, double m2) {
    return sqrt((parent - m1 - m2) * (parent + m1 + m2) * (parent - m1 + m2) * (parent + m1 - m2)) /
           (2 * parent);
}

static void place(double *p, double mass, double momentum, double polar, double azimuth) {
    p[0] = hypot(mass, momentum);
    p[1] = momentum * sin(polar) * cos(azimuth);
    p[2] = momentum * sin(polar) * sin(azimuth);
    p[3] = momentum * cos(polar);
}

/* From the rest frame of the pair, which moves against `lone`. */
static void boost(double *p, const double *lone, double pair_mass) {
    const double pair_energy = SQRT_S - lone[0];
    const double energy = (pair_energy * p[0] - lone[1] * p[1] - lone[2] * p[2] - lone[3] * p[3]) / pair_mass;
    for (int axis = 1; axis < 4; axis++)
        p[axis] -= lone[axis] * (p[0] + energy) / (pair_energy + pair_mass);
    p[0] = energy;
}

static void build_event(const double *masses, recoil r, double p[LEGS][4]) {
    const int i = r.lone == 2 ? 3 : 2, j = r.lone == 4 ? 3 : 4;
    const double momentum = decay_momentum(r.pair_mass, masses[i], masses[j]);
    place(p[0], 0, SQRT_S / 2, 0, 0);
    place(p[1], 0, -SQRT_S / 2, 0, 0);
    place(p[r.lone], masses[r.lone], r.momentum, r.polar, 0.7);
    place(p[i], masses[i], momentum, 1.9, 2.3);
    place(p[j], masses[j], -momentum, 1.9, 2.3);
    boost(p[i], p[r.lone], r.pair_mass);
    boost(p[j], p[r.lone], r.pair_mass);
}

/* A dipole whose Born is itself singular belongs to another limit, and any observable cuts it away. Leaving
 * one out costs the digits beyond a double's, which the library's `weight` keeps. */
static void assert_cancels(dipolar_engine *engine, const dipolar_plan *plan, recoil r, double bound) {
    const dipolar_process *process = dipolar_plan_process(plan);
    double p[LEGS][4];
    build_event(process->masses, r, p);
    dipolar_batch batch = evaluate_events(engine, plan, p[0], 1);
    double weight = batch.real[0];
    bool any_cut = false;
    for (int d = 0; d < dipolar_plan_dipole_count(plan); d++) {
        const bool is_cut = smallest_product(batch.mapped + d * 16, SQRT_S * SQRT_S) < 1e-3;
        weight -= is_cut ? 0 : batch.value[d];
        any_cut |= is_cut;
    }
    const double rest = (any_cut ? weight : batch.weight[0]) / batch.real[0];
    if (!(fabs(rest) < bound))
        FAIL_TEST("%s, lone leg %d: 1 - sum / real = %g, above %g", process->name, r.lone, rest, bound);
    free_outputs(&batch);
}

static recoil massless_recoil(int lone, double energy, double polar) {
    return (recoil){lone, energy, polar, sqrt(SQRT_S * (SQRT_S - 2 * energy))};
}

static void soft_gluons(void **state) {
    static const double softness[] = {1e-4, 1e-12};
    int limits = 0;
    for (size_t channel = 0; channel < COUNT_OF(REAL_CHANNELS); channel++) {
        dipolar_plan *plan = plan_with_top(REAL_CHANNELS[channel], 173, false);
        for (int leg = 2; leg < LEGS; leg++) {
            if (dipolar_plan_process(plan)->flavours[leg] != GLUON)
                continue;
            for (size_t n = 0; n < COUNT_OF(softness); n++)
                assert_cancels(*state, plan, massless_recoil(leg, softness[n] * SQRT_S, 1),
                               100 * softness[n]);
            limits++;
        }
        dipolar_plan_destroy(plan);
    }
    assert_int_equal(limits, 16);
}

/* This fails if any constant of a rescue is only a double. It is beyond the reference back end, whose printed
 * formulas lose 22 of their 34 digits here. */
static void cancellation_goes_beyond_double_precision(void **state) {
    static const char *const processes[] = {"g g > t t~ g", "u u~ > t t~ g", "e+ e- > t t~ g",
                                            "e- u > e- u g"};
    if (dipolar_engine_describe(*state)->backend == DIPOLAR_BACKEND_REFERENCE)
        skip_test("the reference back end has no rescue to test");
    for (size_t n = 0; n < COUNT_OF(processes); n++) {
        dipolar_plan *plan = plan_with_top(processes[n], 172.3, false);
        assert_cancels(*state, plan, massless_recoil(4, 1e-22 * SQRT_S, 1), 1e-20);
        dipolar_plan_destroy(plan);
    }
}

static recoil collinear_recoil(const double *masses, const dipolar_dipole *dipole, double angle) {
    if (dipole->emitter < 2)
        return massless_recoil(dipole->emitted, SQRT_S / 5, dipole->emitter == 0 ? angle : acos(-1) - angle);
    const int lone = 2 + 3 + 4 - dipole->emitter - dipole->emitted;
    const double pair_mass = masses[dipole->emitter] + masses[dipole->emitted] + angle * SQRT_S;
    return (recoil){lone, decay_momentum(SQRT_S, masses[lone], pair_mass), 1, pair_mass};
}

/* A top quark is heavy while a parton nears a beam. In a final-state pair its mass shrinks with the angle. */
static void walk_collinear(dipolar_engine *engine, bool final_state) {
    static const double angles[] = {1e-4, 1e-8};
    int limits = 0;
    for (size_t channel = 0; channel < COUNT_OF(REAL_CHANNELS); channel++)
        for (size_t n = 0; n < COUNT_OF(angles); n++) {
            dipolar_plan *plan =
                plan_with_top(REAL_CHANNELS[channel], final_state ? angles[n] * SQRT_S : 173, true);
            bool seen[LEGS][LEGS] = {{false}};
            for (int index = 0; index < dipolar_plan_dipole_count(plan); index++) {
                const dipolar_dipole *dipole = dipolar_plan_dipole(plan, index);
                if ((dipole->emitter >= 2) != final_state || seen[dipole->emitter][dipole->emitted])
                    continue;
                seen[dipole->emitter][dipole->emitted] = true;
                const recoil r = collinear_recoil(dipolar_plan_process(plan)->masses, dipole, angles[n]);
                assert_cancels(engine, plan, r, 100 * angles[n]);
                limits++;
            }
            dipolar_plan_destroy(plan);
        }
    assert_true(limits > 2 * (int)COUNT_OF(REAL_CHANNELS));
}

static void partons_along_a_beam(void **state) { walk_collinear(*state, false); }
static void collinear_and_quasi_collinear_pairs(void **state) { walk_collinear(*state, true); }

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(soft_gluons),
        cmocka_unit_test(cancellation_goes_beyond_double_precision),
        cmocka_unit_test(partons_along_a_beam),
        cmocka_unit_test(collinear_and_quasi_collinear_pairs),
    };
    return RUN_WITH_ENGINE(tests);
}
