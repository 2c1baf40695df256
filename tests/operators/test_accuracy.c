/* Every output against the reference, from m/Q = 1e-8 to a velocity of 1e-6. */
#include "tests/operators/support.h"

enum { EVENTS = 2 };

/* The plus distributions are 1 / (1 - x) times a function, which may well vanish at 1. This gives that. */
static void remove_poles(sample *points) {
    for (int which = 0; which < OUTPUTS; which++) {
        const named_output output = output_number(points, which);
        for (int64_t row = 0; *output.data && output.group == PER_BEAM && row < EVENTS * output.rows; row++)
            if (row % DIPOLAR_PIECES == DIPOLAR_PLUS || row % DIPOLAR_PIECES == DIPOLAR_SUBTRACTION)
                (*output.data)[row] *= 1 - points->x[row / output.rows];
    }
}

/* Errors count relative to the largest number of a triple or of a leg's pieces, or to the natural size of the
 * operator if that is larger. */
static double worst_error(sample *tested, sample *exact, int which) {
    const named_output got = output_number(tested, which), expected = output_number(exact, which);
    double worst = 0;
    for (int64_t first = 0; *got.data && first < EVENTS * got.rows; first += got.group) {
        const int64_t channel = first * exact->info->channels / got.rows;
        double size = COUPLING * (got.needs_borns ? exact->batch.born[channel] : 1);
        for (int64_t row = first; row < first + got.group; row++)
            size = fmax(size, fabs((*expected.data)[row]));
        for (int64_t row = first; row < first + got.group; row++) {
            const double error = fabs((*got.data)[row] - (*expected.data)[row]) / size;
            if (!(error < 1e-10))
                FAIL_TEST("%s: row %d of %s is %.17g, expected %.17g", exact->info->borns[0]->name, (int)row,
                          got.name, (*got.data)[row], (*expected.data)[row]);
            worst = fmax(worst, error);
        }
    }
    return worst;
}

static double compare(dipolar_engine *engine, const char *borns, const setup *choices, double sqrt_s) {
    const dipolar_engine_settings settings = {.size = sizeof settings, .backend = DIPOLAR_BACKEND_REFERENCE};
    dipolar_engine *engines[2] = {engine, NULL};
    assert_succeeds(dipolar_engine_create(&settings, &engines[1], &error));
    sample both[2];
    for (int n = 0; n < 2; n++) {
        both[n] = make_sample(operators_of(borns, choices), EVENTS);
        generate(&both[n], sqrt_s);
        both[n].x[1] = 1 - 1e-9;
        both[n].random[1] = 1e-4;
        both[n].fractions[2] = 1e-5;
        if (both[n].info->pairs == 2 && !both[n].info->has_borns)
            give_unit_born(&both[n]);
        want(&both[n], NULL);
        evaluate(engines[n], &both[n]);
        remove_poles(&both[n]);
    }
    double worst = 0;
    for (int which = 0; which < OUTPUTS; which++)
        worst = fmax(worst, worst_error(&both[0], &both[1], which));
    free_sample(&both[0]);
    free_sample(&both[1]);
    dipolar_engine_destroy(engines[1]);
    return worst;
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
