/* Double precision against binary128, where the scalar integrals' coefficients would cancel. */
#include "tests/loops/points.h"

static const char *const BORNS[] = {"g g > t t~", "u u~ > t t~", "e+ e- > t t~",
                                    "u b > d t",  "u d~ > t b~", "ve b > e- t"};
static const double ANGLES[] = {1e-9, 1e-6, 1e-3, 0.1, 1.5, PI - 1e-2, PI - 1e-4};

typedef struct survey {
    dipolar_engine *engine, *reference;
    double worst;
    int rescued;
} survey;

/* The error is relative to the largest of the three coefficients. The Born is left out, as it may come from
 * elsewhere and ask for rescues of its own. */
static void compare(survey *s, const char *born, double mass, double sqrt_s) {
    const setup choices = {.c = mass / 100, .b = MASSLESS, .t = mass};
    sample both[2];
    for (int n = 0; n < 2; n++) {
        both[n] = make_sample(operators_of(born, &choices), COUNT_OF(ANGLES));
        for (size_t event = 0; event < COUNT_OF(ANGLES); event++)
            ((point *)both[n].momenta)[event] = scatter(born, &choices, sqrt_s, ANGLES[event]);
        want(&both[n], "one_loop");
        evaluate(n == 0 ? s->engine : s->reference, &both[n]);
    }
    for (size_t event = 0; event < COUNT_OF(ANGLES); event++) {
        const double *got = both[0].batch.one_loop + 3 * event, *exact = both[1].batch.one_loop + 3 * event;
        const double size = fmax(fabs(exact[0]), fmax(fabs(exact[1]), fabs(exact[2])));
        for (int order = 0; order < 3; order++) {
            const double error = fabs(got[order] - exact[order]) / size;
            if (!(error < 1e-10))
                FAIL_TEST("%s, m = %g, sqrt(s) = %.17g, angle %g: %.17g, expected %.17g", born, mass, sqrt_s,
                          ANGLES[event], got[order], exact[order]);
            s->worst = fmax(s->worst, error);
        }
        s->rescued += both[0].batch.status[event] == DIPOLAR_EVENT_RESCUED;
    }
    free_sample(&both[0]);
    free_sample(&both[1]);
}

static survey open_survey(dipolar_engine *engine) {
    const dipolar_engine_settings settings = {.size = sizeof settings, .backend = DIPOLAR_BACKEND_REFERENCE};
    survey s = {.engine = engine};
    assert_succeeds(dipolar_engine_create(&settings, &s.reference, &error));
    return s;
}

static void close_survey(survey *s) {
    print_message("The largest error is %.1e; %d events were rescued.\n", s->worst, s->rescued);
    dipolar_engine_destroy(s->reference);
}

static void small_masses(void **state) {
    const double ratios[] = {1e-8, 1e-6, 1e-4, 1e-2, 0.3};
    survey s = open_survey(*state);
    for (size_t n = 0; n < COUNT_OF(BORNS); n++)
        for (size_t step = 0; step < COUNT_OF(ratios); step++)
            compare(&s, BORNS[n], 1000 * ratios[step], 1000);
    close_survey(&s);
}

static void thresholds(void **state) {
    const double velocities[] = {1e-6, 1e-3, 0.016, 0.03, 0.1};
    survey s = open_survey(*state);
    for (size_t n = 0; n < COUNT_OF(BORNS); n++)
        for (size_t step = 0; step < COUNT_OF(velocities); step++) {
            const double v = velocities[step];
            compare(&s, BORNS[n], 173, n < 3 ? 2 * 173 / sqrt(1 - v * v) : 173 * (1 + v));
        }
    close_survey(&s);
}

/* Binary128 is the exception: neither a small mass nor the forward region needs it. */
static void stays_in_double_precision(void **state) {
    const setup choices = {.b = 0.1};
    const point at = scatter("g g > b b~", &choices, 1000, 1e-2);
    assert_int_equal(loop_at(*state, "g g > b b~", &choices, &at, 100).status, DIPOLAR_EVENT_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(small_masses), cmocka_unit_test(thresholds),
                                       cmocka_unit_test(stays_in_double_precision)};
    return RUN_WITH_ENGINE(tests);
}
