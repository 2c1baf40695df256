/* What comes through a handle, in both dialects, against the built-in amplitudes and the provider's model. */
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>

#include "tests/blha/support.h"
#include "tests/support/kinematics.h"

enum { POINTS = 8 };
static const dipolar_generator GENERATOR = {.size = sizeof GENERATOR, .sqrt_s = 120, .seed = 5};
static const double ALPHA_S[POINTS] = {0.1, 0.1, 0.2, 0.3, 0.1, 0.118, 0.05, 0.2};
static const double MU_R[POINTS] = {10, 50, 91, 120, 300, 1000, 7, 64};

static dipolar_options *options_with(const dipolar_blha *blha) {
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_provider(options, dipolar_blha_provider(blha), &error));
    return options;
}

typedef struct born_sample {
    int flavours[5];
    dipolar_points points;
    double momenta[POINTS * 5 * 4], born[POINTS], i[POINTS * 3], one_loop[POINTS * 3];
} born_sample;

static void sample_born(dipolar_engine *engine, const char *born, const dipolar_options *options,
                        born_sample *made) {
    dipolar_operators *operators = NULL;
    assert_succeeds(dipolar_operators_parse(born, options, NULL, &operators, &error));
    const dipolar_operators_info *info = dipolar_operators_describe(operators);
    const dipolar_operator_batch batch = {.size = sizeof batch,
                                          .count = POINTS,
                                          .generator = &GENERATOR,
                                          .alpha_s = ALPHA_S,
                                          .mu_r = MU_R,
                                          .event = made->momenta,
                                          .born = made->born,
                                          .i = made->i,
                                          .one_loop = info->has_one_loop ? made->one_loop : NULL};
    assert_succeeds(dipolar_operators_evaluate(engine, operators, &batch, &error));
    for (int leg = 0; leg < info->borns[0]->legs; leg++)
        made->flavours[leg] = info->borns[0]->flavours[leg];
    made->points =
        (dipolar_points){info->borns[0]->legs, 2, made->flavours, POINTS, made->momenta, ALPHA_S, NULL};
    dipolar_operators_destroy(operators);
}

static void loops_and_operators_match_the_built_in_ones(void **state) {
    static const char *const BORNS[] = {"e+ e- > u u~", "d~ d > e+ e-", "e- u > e- u"};
    for (dialect spoken = ONLINE; spoken < DIALECTS; spoken++) {
        dipolar_blha *blha = new_blha(settings_for(spoken, NULL), NULL);
        for (size_t n = 0; n < COUNT_OF(BORNS); n++)
            order_born(blha, BORNS[n], 0, DIPOLAR_BLHA_LOOP | DIPOLAR_BLHA_CORRELATORS);
        assert_succeeds(answer_and_start(blha, &error));
        dipolar_options *options = options_with(blha);
        born_sample ours, theirs;
        for (size_t n = 0; n < COUNT_OF(BORNS); n++) {
            sample_born(*state, BORNS[n], NULL, &ours);
            sample_born(*state, BORNS[n], options, &theirs);
            assert_succeeds(
                dipolar_blha_one_loop(blha, &ours.points, MU_R, theirs.one_loop, theirs.born, &error));
            for (int place = 0; place < 3 * POINTS; place++) {
                assert_close(theirs.born[place / 3], ours.born[place / 3], 1e-11);
                assert_near(theirs.one_loop[place], ours.one_loop[place], 1e-11, ours.born[place / 3]);
                assert_near(theirs.i[place], ours.i[place], 1e-11, ours.born[place / 3]);
            }
        }
        sample_born(*state, "e+ e- > c c~", NULL, &ours);
        assert_fails(dipolar_blha_one_loop(blha, &ours.points, MU_R, ours.one_loop, ours.born, &error),
                     DIPOLAR_ERROR_UNAVAILABLE, "'e+ e- > c c~' was not ordered");
        dipolar_options_destroy(options);
        dipolar_blha_destroy(blha);
    }
}

static void weigh(dipolar_engine *engine, const dipolar_plan *plan, double *real, double *sum) {
    const dipolar_batch batch = {.size = sizeof batch,
                                 .count = POINTS,
                                 .generator = &GENERATOR,
                                 .alpha_s = ALPHA_S,
                                 .real = real,
                                 .sum = sum};
    assert_succeeds(dipolar_evaluate(engine, plan, &batch, &error));
}

static void reals_and_dipoles_match_the_built_in_ones(void **state) {
    for (dialect spoken = ONLINE; spoken < DIALECTS; spoken++) {
        dipolar_plan *ours = plan_of("e+ e- > u u~ g", NULL);
        dipolar_blha *blha = new_blha(settings_for(spoken, NULL), NULL);
        assert_succeeds(dipolar_blha_add_plan(blha, ours, 1, &error));
        assert_succeeds(answer_and_start(blha, &error));
        dipolar_options *options = options_with(blha);
        dipolar_plan *theirs = plan_of("e+ e- > u u~ g", options);
        assert_int_equal(dipolar_plan_dipole_count(theirs), 2); /* e+ e- > g g vanishes */
        double real[2][POINTS], sum[2][POINTS];
        weigh(*state, ours, real[0], sum[0]);
        weigh(*state, theirs, real[1], sum[1]);
        for (int point = 0; point < POINTS; point++) {
            assert_close(real[1][point], real[0][point], 1e-10);
            assert_close(sum[1][point], sum[0][point], 1e-10);
        }
        dipolar_plan_destroy(ours);
        dipolar_plan_destroy(theirs);
        dipolar_options_destroy(options);
        dipolar_blha_destroy(blha);
    }
}

/* The provider's gluon is polarised along the eikonal current J, so the correlator has a factor (v.J)^2. */
static void check_spin(const dipolar_provider *provider, born_sample *born, int gluon, int quark, int other) {
    for (double *p = born->momenta; p < born->momenta + POINTS * 5 * 4; p += 4) {
        const double energy = p[0]; /* out of the frame of the collision */
        p[0] = 1.25 * energy + 0.75 * p[1];
        p[1] = 0.75 * energy + 1.25 * p[1];
    }
    double vector[POINTS][4], colour[POINTS], spin[POINTS];
    for (int point = 0; point < POINTS; point++) {
        const double *k = born->momenta + 20 * point + 4 * gluon;
        const double across[4] = {0, k[2] - 2 * k[3], 3 * k[3] - k[1], 2 * k[1] - 3 * k[2]};
        for (int mu = 0; mu < 4; mu++)
            vector[point][mu] = across[mu];
    }
    const dipolar_born_request request = {&born->points, 0, gluon, quark, (double *)vector, colour, spin};
    assert_int_equal(provider->born(provider->user, &request), 0);
    for (int point = 0; point < POINTS; point++) {
        const double *p = born->momenta + 20 * point, *k = p + 4 * gluon, *v = vector[point];
        double current[4];
        for (int mu = 0; mu < 4; mu++)
            current[mu] = p[4 * quark + mu] / minkowski(p + 4 * quark, k) -
                          p[4 * other + mu] / minkowski(p + 4 * other, k);
        assert_close(colour[point], -1.5 * born->born[point], 1e-9);
        assert_near(spin[point], -colour[point] * pow(minkowski(v, current), 2) / minkowski(current, current),
                    1e-9, colour[point] * minkowski(v, v));
    }
}

static void spin_correlators_are_contracted_in_any_frame(void **state) {
    static const struct {
        const char *born;
        int gluon, quark, other;
    } CASES[] = {{"e+ e- > u u~ g", 4, 2, 3}, {"g u > e+ e- u", 0, 4, 1}};
    for (dialect spoken = ONLINE; spoken < DIALECTS; spoken++)
        for (size_t n = 0; n < COUNT_OF(CASES); n++) {
            dipolar_blha *blha = new_blha(settings_for(spoken, NULL), NULL);
            order_born(blha, CASES[n].born, 1, DIPOLAR_BLHA_SPIN | DIPOLAR_BLHA_LOOP);
            assert_succeeds(answer_and_start(blha, &error));
            born_sample born;
            sample_born(*state, CASES[n].born, NULL, &born);
            check_spin(dipolar_blha_provider(blha), &born, CASES[n].gluon, CASES[n].quark, CASES[n].other);
            dipolar_blha_destroy(blha);
        }
}

typedef struct caller {
    dipolar_blha *blha;
    born_sample expected;
    atomic_int mistakes;
} caller;

static void *call_often(void *argument) {
    caller *self = argument;
    double one_loop[3 * POINTS], born[POINTS];
    for (int call = 0; call < 20; call++)
        self->mistakes +=
            dipolar_blha_one_loop(self->blha, &self->expected.points, MU_R, one_loop, born, NULL) ||
            !(fabs(one_loop[3 * POINTS - 1] / self->expected.one_loop[3 * POINTS - 1] - 1) < 1e-9);
    return NULL;
}

static void threads_take_turns_and_handles_keep_their_parameters(void **state) {
    caller callers[2] = {0};
    pthread_t threads[2];
    for (int n = 0; n < 2; n++) {
        dipolar_options *options = NULL;
        assert_succeeds(dipolar_options_create(&options, &error));
        assert_succeeds(dipolar_options_set(options, DIPOLAR_WZ, 2 + 20 * n, &error));
        callers[n].blha = new_blha(settings_for(ONLINE, options), "slow");
        order_born(callers[n].blha, "e+ e- > u u~", 0, DIPOLAR_BLHA_LOOP);
        assert_succeeds(dipolar_blha_start(callers[n].blha, &error));
        sample_born(*state, "e+ e- > u u~", options, &callers[n].expected);
        dipolar_options_destroy(options);
    }
    for (int n = 0; n < 2; n++) {
        for (int t = 0; t < 2; t++)
            assert_int_equal(pthread_create(&threads[t], NULL, call_often, &callers[n]), 0);
        for (int t = 0; t < 2; t++)
            assert_int_equal(pthread_join(threads[t], NULL), 0);
    }
    for (int n = 0; n < 2; n++) {
        assert_int_equal(callers[n].mistakes, 0);
        dipolar_blha_destroy(callers[n].blha);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loops_and_operators_match_the_built_in_ones),
        cmocka_unit_test(reals_and_dipoles_match_the_built_in_ones),
        cmocka_unit_test(spin_correlators_are_contracted_in_any_frame),
        cmocka_unit_test(threads_take_turns_and_handles_keep_their_parameters),
    };
    return RUN_WITH_ENGINE(tests);
}
