/* Every output against the reference, from m/Q = 1e-8 to a velocity of 1e-6. */
#include "tests/operators/support.h"

/* Of two events, one has an ordinary x and the other is close to the ends. */
static double compare(dipolar_engine *engine, const char *borns, const setup *choices, double sqrt_s) {
    static uint64_t seed;
    dipolar_operators *operators = operators_of(borns, choices);
    const dipolar_sample points = {.size = sizeof points, .count = 2, .sqrt_s = sqrt_s, .seed = ++seed};
    dipolar_comparison result;
    assert_succeeds(dipolar_compare_operators(engine, operators, &points, &result, &error));
    const dipolar_discrepancy *worst = &result.worst[DIPOLAR_GROUP_OPERATORS];
    assert_non_null(worst->output);
    if (!result.passed || !(worst->error < 1e-10))
        FAIL_TEST("%s at %.17g GeV: %s is %.17g, expected %.17g", borns, sqrt_s, worst->output, worst->engine,
                  worst->reference);
    dipolar_operators_destroy(operators);
    return worst->error;
}

/* Each bit of `variant` changes one choice. */
static setup varied(setup choices, int variant) {
    choices.kappa = variant & 1 ? 1.7 : 0;
    choices.settings.convention = variant & 1 ? DIPOLAR_FIXED_BORN : DIPOLAR_FIXED_S_JA;
    choices.settings.scheme = variant & 2 ? DIPOLAR_DIS : DIPOLAR_MSBAR;
    choices.settings.regularisation = variant & 2 ? DIPOLAR_DIMENSIONAL_REDUCTION : DIPOLAR_CDR;
    choices.settings.prefactor = variant & 3;
    for (int kind = DIPOLAR_FF; kind <= DIPOLAR_II; kind++)
        choices.cut[kind] = variant & 4 ? 0.01 * (1 + 9 * kind) : 0;
    return choices;
}

static void small_masses(void **state) {
    static const char *const BORNS[] = {"g g > t t~, u u~ > t t~", "e- u > e- u g", "e+ e- > ul b~ go g u u~",
                                        "e- u > e- ul"};
    const double ratios[] = {1e-8, 1e-6, 1e-4, 1e-2, 0.15};
    double worst = 0;
    int variant = 0;
    for (size_t n = 0; n < COUNT_OF(BORNS); n++)
        for (size_t step = 0; step < COUNT_OF(ratios); step++) {
            const double m = 1000 * ratios[step];
            const setup masses = {
                .c = m / 3, .b = m / 2, .t = m, .squark = 2 * m, .gluino = 300, .heavy = {4, 5}};
            const setup choices = varied(masses, variant += 3);
            worst = fmax(worst, compare(*state, BORNS[n], &choices, 1000));
        }
    print_message("The largest error is %.1e.\n", worst);
}

/* v is the relative velocity of two massive legs, or what a heavy leg leaves to a massless one. */
static void thresholds(void **state) {
    static const struct {
        const char *born;
        double mass, other;
    } CASES[] = {{"g g > t t~, u~ u > t t~", 173, 173},
                 {"e+ e- > t b~", 173, 4.7},
                 {"e+ e- > ul t~", 400, 173},
                 {"e+ e- > g go", 600, 0},
                 {"e+ e- > u ul~", 400, 0}};
    const double velocities[] = {1e-6, 1e-4, 0.9e-2, 2e-2, 0.3};
    double worst = 0;
    int variant = 0;
    for (size_t n = 0; n < COUNT_OF(CASES); n++)
        for (size_t step = 0; step < COUNT_OF(velocities); step++) {
            const double m = CASES[n].mass, other = CASES[n].other, v = velocities[step];
            const double s = other > 0 ? 2 * m * other / sqrt(1 - v * v) : v * m * m;
            setup choices = varied((setup){.c = 1e-5, .heavy = {4, 5}}, variant += 3);
            choices.cut[DIPOLAR_FF] *= v * v;
            worst = fmax(worst, compare(*state, CASES[n].born, &choices, sqrt(s + m * m + other * other)));
        }
    print_message("The largest error is %.1e.\n", worst);
}

/* m^2 / (x s_ja) near and beyond 1, where the printed B.12 has a pole, and heavy flavours far below
 * threshold. */
static void heavy_spectators(void **state) {
    const double masses[] = {30, 88.3, 124.9};
    for (size_t step = 0; step < COUNT_OF(masses); step++) {
        const setup choices = varied((setup){.b = 100 * masses[step], .t = masses[step], .heavy = {5}}, 1);
        compare(*state, "h u > t a", &choices, 130);
        compare(*state, "h g > g a", &choices, 130);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(small_masses), cmocka_unit_test(thresholds),
                                       cmocka_unit_test(heavy_spectators)};
    return RUN_WITH_ENGINE(tests);
}
