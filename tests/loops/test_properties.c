/* What the one-loop amplitudes owe to I, to the renormalisation group and to symmetries. */
#include <string.h>

#include "tests/loops/points.h"

/* Every family, in every kind of crossing. `order` is the Born's power of alpha_s. */
static const struct {
    const char *born;
    int order;
} BORNS[] = {{"g g > t t~", 2},   {"g g > c~ c", 2},     {"u u~ > t t~", 2},   {"d~ d > c c~", 2},
             {"e+ e- > t t~", 0}, {"e- e+ > c~ c", 0},   {"e+ e- > u u~", 0},  {"d d~ > e+ e-", 0},
             {"e- u > e- u", 0},  {"d~ vm > d~ vm", 0},  {"u d~ > e+ ve", 0},  {"e- u > ve d", 0},
             {"u b > d t", 0},    {"b d~ > t u~", 0},    {"u~ b~ > d~ t~", 0}, {"u d~ > t b~", 0},
             {"ve s > e- c", 0},  {"s~ ve~ > c~ e+", 0}, {"ve e+ > c s~", 0}};

static const setup MASSES = {.c = 1.5, .b = MASSLESS};

static void poles_cancel_and_conventions_drop_out(void **state) {
    for (size_t n = 0; n < COUNT_OF(BORNS); n++) {
        const point at = scatter(BORNS[n].born, &MASSES, 600, 0.3 + 0.1 * (double)n);
        setup other = MASSES;
        other.settings.regularisation = DIPOLAR_DIMENSIONAL_REDUCTION;
        other.settings.prefactor = (dipolar_prefactor)(n % 4);
        const loop_result result = loop_at(*state, BORNS[n].born, &other, &at, 70);
        for (int order = 0; order < 2; order++)
            assert_near(result.loop[order], -result.i[order], 1e-12, COUPLING * result.born);
        assert_near(remainder_of(result), remainder_of(loop_at(*state, BORNS[n].born, &MASSES, &at, 70)),
                    1e-11, 1);
    }
}

/* d alpha_s / d ln mu^2 = -gamma_g alpha_s^2 / 2 pi, which V + I must make up for. */
static void follows_the_renormalisation_group(void **state) {
    for (size_t n = 0; n < COUNT_OF(BORNS); n++) {
        setup choices = MASSES;
        choices.nf = 1 + (int)n % 4;
        const point at = scatter(BORNS[n].born, &choices, 600, 2);
        const double change = remainder_of(loop_at(*state, BORNS[n].born, &choices, &at, 900)) -
                              remainder_of(loop_at(*state, BORNS[n].born, &choices, &at, 9));
        assert_near(change, BORNS[n].order * GAMMA_G(choices.nf) * 2 * log(100), 1e-11, 1);
    }
}

/* Leg n of `same` is leg legs[n] of `born`, or its antiparticle. */
static void respects_leg_order_cp_and_lorentz_invariance(void **state) {
    static const struct {
        const char *born, *same;
        int legs[4];
    } CASES[] = {
        {"g g > t t~", "g g > t~ t", {1, 0, 3, 2}},     {"g g > t t~", "g g > t t~", {1, 0, 2, 3}},
        {"u u~ > t t~", "u~ u > t t~", {1, 0, 2, 3}},   {"u u~ > t t~", "u u~ > t~ t", {0, 1, 3, 2}},
        {"u u~ > t t~", "u~ u > t~ t", {0, 1, 2, 3}},   {"e+ e- > t t~", "e- e+ > t t~", {1, 0, 2, 3}},
        {"e+ e- > t t~", "e- e+ > t~ t", {0, 1, 2, 3}}, {"u b > d t", "b~ u~ > t~ d~", {1, 0, 3, 2}},
        {"u d~ > t b~", "u~ d > b t~", {0, 1, 3, 2}},   {"ve s > e- c", "s~ ve~ > e+ c~", {1, 0, 2, 3}}};
    for (size_t n = 0; n < COUNT_OF(CASES); n++) {
        const point at = scatter(CASES[n].born, &MASSES, 450, 0.8);
        point moved;
        for (int leg = 0; leg < 4; leg++)
            memcpy(moved.momenta[leg], at.momenta[CASES[n].legs[leg]], sizeof *at.momenta);
        transform_generically(*moved.momenta, 4);
        const loop_result first = loop_at(*state, CASES[n].born, &MASSES, &at, 200);
        const loop_result second = loop_at(*state, CASES[n].same, &MASSES, &moved, 200);
        for (int order = 0; order < 3; order++)
            assert_near(second.loop[order], first.loop[order], 1e-11, COUPLING * first.born);
    }
}

/* V and I each hold ln^2 m, but I is built so that their sum tends to the massless one. */
static void form_factors_have_the_massless_limit(void **state) {
    static const char *const CASES[] = {"e+ e- > c c~", "u s > d c", "u d~ > c s~", "ve s > e- c",
                                        "ve e+ > c s~"};
    for (size_t n = 0; n < COUNT_OF(CASES); n++) {
        double remainders[2];
        for (int massive = 0; massive < 2; massive++) {
            const setup choices = {.c = massive ? 1e-6 : MASSLESS};
            const point at = scatter(CASES[n], &choices, 1000, 1);
            remainders[massive] = remainder_of(loop_at(*state, CASES[n], &choices, &at, 300));
        }
        assert_near(remainders[1], remainders[0], 1e-7, 1);
    }
}

static void channels_share_a_point(void **state) {
    static const char *const CHANNELS[] = {"u~ u > t t~", "g g > t t~", "d d~ > t~ t"};
    sample points = make_sample(operators_of("u~ u > t t~, g g > t t~, d d~ > t~ t", &MASSES), 3);
    generate(&points, 700);
    want(&points, "one_loop");
    evaluate(*state, &points);
    for (int event = 0; event < 3; event++)
        for (int channel = 0; channel < 3; channel++) {
            point at;
            memcpy(at.momenta, points.momenta + 16 * event, sizeof at.momenta);
            const loop_result alone = loop_at(*state, CHANNELS[channel], &MASSES, &at, points.mu_r[event]);
            assert_close(points.batch.one_loop[9 * event + 3 * channel + 2], alone.loop[2], 0);
        }
    free_sample(&points);
}

static void says_where_there_is_none(void **state) {
    static const char *const CASES[] = {"g g > g g", "u u~ > d d~", "e+ e- > t t~ g",
                                        "u d > d u", "u d~ > t b~", "u d~ > ta+ vt",
                                        "u s > d u", "g g > go go", "u u~ > e+ e-, g g > e+ e-"};
    for (size_t n = 0; n < COUNT_OF(CASES); n++) {
        sample points = make_sample(operators_of(CASES[n], &(setup){0}), 1);
        assert_false(points.info->has_one_loop);
        points.batch.one_loop = allocate(3 * points.info->channels, sizeof(double));
        assert_fails(dipolar_operators_evaluate(*state, points.operators, &points.batch, &error),
                     DIPOLAR_ERROR_UNAVAILABLE, "one-loop");
        free_sample(&points);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(poles_cancel_and_conventions_drop_out),
                                       cmocka_unit_test(follows_the_renormalisation_group),
                                       cmocka_unit_test(respects_leg_order_cp_and_lorentz_invariance),
                                       cmocka_unit_test(form_factors_have_the_massless_limit),
                                       cmocka_unit_test(channels_share_a_point),
                                       cmocka_unit_test(says_where_there_is_none)};
    return RUN_WITH_ENGINE(tests);
}
