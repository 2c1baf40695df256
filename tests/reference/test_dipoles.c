/* The reference dipoles against facts outside them: identities, appendix D and the limits of section 4. */
#include "host/subtraction/check/points.h"
#include "host/subtraction/reference/dipoles.h"
#include "tests/support/harness.h"

static const double alpha_s = 0.118;

/* One dipole at one point, which is exact to binary128. */
typedef struct specimen {
    const dipolar_process *process;
    const dipolar_dipole *dipole;
    reference_vector p[DIPOLAR_MAX_LEGS];
    reference_dipole result;
} specimen;

/* A check says whether it had anything to test in a dipole. */
typedef bool dipole_check(const dipolar_plan *plan, const dipolar_dipole *dipole);

static void assert_within(quad value, quad expected, quad bound) {
    if (!(quad_abs(value - expected) <= bound))
        FAIL_TEST("%.17g is off %.17g by %.3g, above %.3g", (double)value, (double)expected,
                  (double)(value - expected), (double)bound);
}

static specimen take(const dipolar_plan *plan, const dipolar_dipole *dipole, dipolar_region region,
                     double lambda) {
    specimen s = {.process = dipolar_plan_process(plan), .dipole = dipole};
    const dipolar_approach approach = {.limit = {region, dipole->emitted, dipole->emitter},
                                       .lambda = lambda,
                                       .sqrt_s = 3000,
                                       .rapidity = 0.4,
                                       .seed = 5,
                                       .first_event = (uint64_t)dipole->spectator};
    dp_limit_point(plan, &approach, s.p);
    dp_reference_dipole(s.process, dipole, dipolar_plan_options(plan), alpha_s, s.p, &s.result);
    return s;
}

/* Returns one bit for each kind and splitting that the check tested. */
static uint64_t for_each_dipole(dipole_check *check) {
    static const char *const processes[] = {"u g > t t~ u g g", "g g > b b~ d d~ z", "u u~ > go t1 t1~ g",
                                            "e- u > e- u t t~ g"};
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_NONE, &error));
    assert_succeeds(dipolar_options_set(options, DIPOLAR_KAPPA, 1.7, &error));
    assert_succeeds(dipolar_options_split_heavy(options, 5, &error));
    assert_succeeds(dipolar_options_split_heavy(options, 6, &error));
    uint64_t tested = 0;
    for (size_t n = 0; n < COUNT_OF(processes); n++) {
        dipolar_plan *const plan = plan_of(processes[n], options);
        for (int index = 0; index < dipolar_plan_dipole_count(plan); index++) {
            const dipolar_dipole *const dipole = dipolar_plan_dipole(plan, index);
            tested |= (uint64_t)check(plan, dipole) << (16 * dipole->kind + dipole->splitting);
        }
        dipolar_plan_destroy(plan);
    }
    dipolar_options_destroy(options);
    return tested;
}

static bool check_identities(const dipolar_plan *plan, const dipolar_dipole *dipole) {
    const specimen s = take(plan, dipole, DIPOLAR_REGION_GENERIC, 0);
    const reference_dipole *const r = &s.result;
    const quad energy = s.p[0].c[0] + s.p[1].c[0], digits = 1e-29;
    reference_vector total = {{0}};
    for (int leg = 0; leg < dipole->born->legs; leg++) {
        assert_within(minkowski(r->mapped[leg], r->mapped[leg]), squared(dipole->born->masses[leg]),
                      digits * squared(energy));
        total = plus(total, times(leg < dipole->born->incoming ? -1 : 1, r->mapped[leg]));
    }
    for (int component = 0; component < 4; component++)
        assert_within(total.c[component], 0, digits * energy);

    const quad v2 = minkowski(r->vector, r->vector);
    assert_int_equal(v2 < 0 && r->tensor != 0, dipole->born->flavours[dipole->born_emitter] == 21);
    assert_true(r->vector.c[0] == 0);
    assert_within(minkowski(r->vector, r->mapped[dipole->born_emitter]), 0, digits * squared(energy));
    assert_within(r->average, r->scalar - r->tensor * v2 / 2,
                  digits * (quad_abs(r->scalar) + quad_abs(r->tensor * v2)));
    return true;
}

/* Five splittings each in FF and FI, and four each in IF and II. */
static void maps_and_averages_obey_their_identities(void **state) {
    (void)state;
    assert_int_equal(__builtin_popcountll(for_each_dipole(check_identities)), 18);
}

static bool check_soft(const dipolar_plan *plan, const dipolar_dipole *dipole) {
    if (dipolar_plan_process(plan)->flavours[dipole->emitted] != 21)
        return false;
    const specimen s = take(plan, dipole, DIPOLAR_REGION_SOFT, 1e-14);
    const reference_vector q = s.p[dipole->emitted], pI = s.p[dipole->emitter], pK = s.p[dipole->spectator];
    const quad factor = -8 * QUAD_PI * alpha_s / minkowski(pI, q) * dipole->casimir;
    const quad eikonal = minkowski(pI, pK) / minkowski(plus(pI, pK), q);
    const quad mass_term = squared(s.process->masses[dipole->emitter]) / (2 * minkowski(pI, q));
    const quad expected = factor * (eikonal - mass_term),
               bound = 1e-11 * quad_abs(factor) * (eikonal + mass_term);
    assert_within(s.result.scalar, expected, bound);
    assert_within(s.result.average, expected, bound);
    return true;
}

static void soft_gluons_give_4_1(void **state) {
    (void)state;
    assert_int_equal(__builtin_popcountll(for_each_dipole(check_soft)), 12);
}

/* The dipole must be `factor` times the splitting function, spin correlations included. */
static void expect_splitting(const specimen *s, quad factor, double z, reference_vector k) {
    static const dipolar_splitting_function functions[] = {
        [DIPOLAR_QUARK_TO_GLUON_QUARK] = DIPOLAR_P_QUARK_GLUON,
        [DIPOLAR_GLUON_TO_QUARKS] = DIPOLAR_P_GLUON_QUARK,
        [DIPOLAR_GLUON_TO_GLUONS] = DIPOLAR_P_GLUON_GLUON,
        [DIPOLAR_SQUARK_TO_GLUON_SQUARK] = DIPOLAR_P_SQUARK_GLUON,
        [DIPOLAR_GLUINO_TO_GLUON_GLUINO] = DIPOLAR_P_GLUINO_GLUON,
        [DIPOLAR_QUARK_IN_GLUON_OUT] = DIPOLAR_P_QUARK_QUARK,
        [DIPOLAR_GLUON_IN_QUARK_OUT] = DIPOLAR_P_GLUON_QUARK,
        [DIPOLAR_QUARK_IN_QUARK_OUT] = DIPOLAR_P_QUARK_GLUON,
        [DIPOLAR_GLUON_IN_GLUON_OUT] = DIPOLAR_P_GLUON_GLUON,
    };
    const double kt2 = (double)euclidean(k, k), mass = s->process->masses[s->dipole->emitter];
    double diagonal = 0, tensor = 0, average = 0;
    const dipolar_splitting_batch batch = {
        sizeof batch, 1, functions[s->dipole->splitting], mass, 0, &z, &kt2, &diagonal, &tensor, &average};
    assert_succeeds(dipolar_splitting_evaluate(&batch, &error));

    const reference_dipole *const r = &s->result;
    const quad bound = 1e-6 * quad_abs(factor * average);
    assert_within(r->average, factor * average, bound);
    if (s->dipole->emitter < s->process->incoming) {
        /* The functions are written for a final-state parent, so only the plane of the tensor carries over.
         */
        assert_within(squared(euclidean(r->vector, k)), euclidean(r->vector, r->vector) * kt2,
                      1e-6 * euclidean(r->vector, r->vector) * kt2);
        return;
    }
    assert_within(r->scalar, factor * diagonal, bound);
    for (int a = 1; a < 4; a++)
        for (int b = 1; b < 4; b++)
            assert_within(r->tensor * r->vector.c[a] * r->vector.c[b], factor * tensor * k.c[a] * k.c[b],
                          bound);
}

static bool check_collinear(const dipolar_plan *plan, const dipolar_dipole *dipole) {
    const bool massive = dipolar_plan_process(plan)->masses[dipole->emitter] > 0;
    const specimen s = massive ? take(plan, dipole, DIPOLAR_REGION_QUASI_COLLINEAR, 1e-9)
                               : take(plan, dipole, DIPOLAR_REGION_COLLINEAR, 1e-16);
    const bool initial = dipole->emitter < s.process->incoming;
    const reference_vector pi = s.p[dipole->emitted], pj = s.p[dipole->emitter];

    /* 4.2 and 4.17, with n opposite to the parent. */
    const reference_vector parent = initial ? pj : plus(pi, pj);
    const reference_vector n = on_shell(times(-1, parent), 0);
    const quad z = minkowski(pi, n) / minkowski(parent, n);
    const reference_vector k = minus(pi, times(euclidean(pi, n) / euclidean(n, n), n));
    const quad propagator =
        initial ? 2 * minkowski(pi, pj) * (1 - z)
                : minkowski(parent, parent) - squared(dipole->born->masses[dipole->born_emitter]);
    expect_splitting(&s, -8 * QUAD_PI * alpha_s / propagator, (double)(initial ? 1 - z : z), k);
    return true;
}

static void collinear_pairs_give_4_5_and_4_18(void **state) {
    (void)state;
    assert_int_equal(__builtin_popcountll(for_each_dipole(check_collinear)), 18);
}

static void heavy_pair_gives_d_13_and_d_14(void **state) {
    (void)state;
    dipolar_plan *const plan = plan_of("e+ e- > t t~ g", NULL);
    assert_int_equal(dipolar_plan_dipole_count(plan), 2);
    for (int index = 0; index < 2; index++) {
        const dipolar_dipole *const dipole = dipolar_plan_dipole(plan, index);
        const specimen s = take(plan, dipole, DIPOLAR_REGION_GENERIC, 0);
        const reference_vector q = plus(s.p[0], s.p[1]), p2 = s.p[dipole->spectator];
        const quad q2 = minkowski(q, q), mu2 = 173 * 173 / q2;
        const quad x1 = 2 * minkowski(s.p[dipole->emitter], q) / q2, x2 = 2 * minkowski(p2, q) / q2;
        const quad root = quad_sqrt((1 - 4 * mu2) / (x2 * x2 - 4 * mu2));
        const quad braces =
            2 * (1 - 2 * mu2) / (2 - x1 - x2) -
            root * (x2 - 2 * mu2) / (1 - 2 * mu2) * (2 + (x1 - 1) / (x2 - 2 * mu2) + 2 * mu2 / (1 - x2));
        const quad expected = 8 * QUAD_PI * alpha_s * 4 / 3 / q2 / (1 - x2) * braces;
        assert_within(-s.result.scalar, expected, 1e-29 * quad_abs(expected)); /* T_1.T_2 = -T_1^2 */

        const reference_vector half = times(0.5, q), step = times(root, minus(p2, times(x2, half)));
        for (int c = 0; c < 4; c++) {
            assert_within(s.result.mapped[dipole->born_spectator].c[c], plus(half, step).c[c],
                          1e-29 * q.c[0]);
            assert_within(s.result.mapped[dipole->born_emitter].c[c], minus(half, step).c[c], 1e-29 * q.c[0]);
        }
    }
    dipolar_plan_destroy(plan);
}

/* Cuts a little above and a little below the dipole's own variable. */
static bool check_cut(const dipolar_plan *plan, const dipolar_dipole *dipole) {
    const specimen s = take(plan, dipole, DIPOLAR_REGION_GENERIC, 0);
    const bool initial = dipole->emitter < s.process->incoming;
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_copy(dipolar_plan_options(plan), &options, &error));
    for (int inside = 0; inside < 2; inside++) {
        const double cut = (double)s.result.variables[initial] * (inside ? 1 + 1e-9 : 1 - 1e-9);
        const dipolar_parameter parameter = (dipolar_parameter)(DIPOLAR_ALPHA_CUT_FF + dipole->kind);
        assert_succeeds(dipolar_options_set(options, parameter, cut, &error));
        reference_dipole r;
        dp_reference_dipole(s.process, dipole, options, alpha_s, s.p, &r);
        assert_int_equal(r.inside_cut, inside);
        assert_true(r.scalar == inside * s.result.scalar && r.tensor == inside * s.result.tensor &&
                    r.average == inside * s.result.average);
        assert_true(r.vector.c[1] == s.result.vector.c[1] && r.mapped[2].c[1] == s.result.mapped[2].c[1]);
    }
    dipolar_options_destroy(options);
    return true;
}

static void alpha_cuts_remove_the_coefficients_alone(void **state) {
    (void)state;
    assert_int_equal(__builtin_popcountll(for_each_dipole(check_cut)), 18);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(maps_and_averages_obey_their_identities),
        cmocka_unit_test(soft_gluons_give_4_1),
        cmocka_unit_test(collinear_pairs_give_4_5_and_4_18),
        cmocka_unit_test(heavy_pair_gives_d_13_and_d_14),
        cmocka_unit_test(alpha_cuts_remove_the_coefficients_alone),
    };
    return RUN_TESTS(tests);
}
