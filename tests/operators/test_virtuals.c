/* I against the one-loop amplitudes of other programs. */
#include <string.h>

#include "tests/operators/support.h"

static sample at_point(dipolar_engine *engine, const char *born, const setup *choices,
                       const double (*momenta)[4], double mu) {
    sample point = make_sample(operators_of(born, choices), 1);
    memcpy(point.momenta, momenta, (size_t)point.info->borns[0]->legs * sizeof *momenta);
    point.mu_r[0] = mu;
    want(&point, "born i");
    evaluate(engine, &point);
    return point;
}

/* From tests/data/madloop_virtuals.json, in units of alpha_s / 2 pi times the Born. */
static void cancels_madloops_poles(void **state) {
    static const struct {
        const char *born;
        int nf;
        double mu, poles[2], momenta[5][4];
    } POINTS[] = {
        {"g g > t t~",
         4,
         173.0,
         {-5.9999999999999964, 3.5920964855717155},
         {{250.0, 0.0, 0.0, 250.0},
          {250.0, 0.0, 0.0, -250.0},
          {250.0, 148.7258776706514, 89.29130686006101, 49.78630163324898},
          {250.0, -148.7258776706514, -89.29130686006101, -49.78630163324898}}},
        {"u u~ > t t~",
         5,
         173.0,
         {-2.666666666666666, -3.3264660783170537},
         {{250.0, 0.0, 0.0, 250.0},
          {250.0, 0.0, 0.0, -250.0},
          {250.0, -64.70725506366104, 65.1608141517988, 155.36421544616073},
          {250.0, 64.70725506366104, -65.1608141517988, -155.36421544616073}}},
        {"g g > t t~ g",
         4,
         173.0,
         {-9.00000000000002, -3.858188233345758},
         {{250.0, 0.0, 0.0, 250.0},
          {250.0, 0.0, 0.0, -250.0},
          {186.9743222364109, -26.78631335333634, 36.434247619722015, -54.63914524484141},
          {187.9314869708863, 18.586834536917294, 70.29990770639061, -10.08446098998985},
          {125.0941907927028, 8.199478816419045, -106.73415532611263, 64.72360623483125}}},
        {"e+ e- > t t~",
         4,
         173.0,
         {0.0, 2.4556184348806855},
         {{250.0, 0.0, 0.0, 250.0},
          {250.0, 0.0, 0.0, -250.0},
          {250.0, 20.52684532426993, 13.059379519242361, 178.8270148148928},
          {250.0, -20.52684532426993, -13.059379519242361, -178.8270148148928}}},
        {"e+ e- > b b~ g",
         4,
         40.0,
         {-2.999999999999998, 1.04218533146292},
         {{20.0, 0.0, 0.0, 20.0},
          {20.0, 0.0, 0.0, -20.0},
          {11.227422008778479, 4.672413815976667, 6.2207711364918605, 6.590566027502002},
          {10.063369972335657, 6.412461382091868, 2.7425566601635776, 5.526313164224392},
          {18.709208018885864, -11.084875198068536, -8.963327796655438, -12.116879191726396}}},
    };
    for (size_t n = 0; n < COUNT_OF(POINTS); n++) {
        sample point =
            at_point(*state, POINTS[n].born, &(setup){.nf = POINTS[n].nf}, POINTS[n].momenta, POINTS[n].mu);
        for (int order = 0; order < 2; order++)
            assert_near(point.batch.i[order] / (COUPLING * point.batch.born[0]), -POINTS[n].poles[order],
                        1e-10, 1);
        free_sample(&point);
    }
}

/* From tests/data/mcfm_ttbar_points.json. `reduced` is the finite part in dimensional reduction. */
static const struct {
    const char *born;
    double mu, tree, reduced, one_loop[3], momenta[4][4];
} MCFM[] = {
    {"g g > t t~",
     400,
     0.6985261078964137,
     0.24176979824159048,
     {-0.07871110912892344, -0.09954417480532611, 0.22865128005343657},
     {{250.0, 0.0, 0.0, 250.0},
      {250.0, 0.0, 0.0, -250.0},
      {250.0, 153.02436095612737, 5.9336416119015185, -95.49521899650449},
      {250.0, -153.02436095612737, -5.9336416119015185, 95.49521899650449}}},
    {"u u~ > t t~",
     400,
     0.7895259773803139,
     0.1546429873527175,
     {-0.03954005737585429, -0.045292977069983836, 0.13487295866479038},
     {{250.0, 0.0, 0.0, 250.0},
      {250.0, 0.0, 0.0, -250.0},
      {250.0, -121.28627740224034, -96.43844503606086, -92.52170141611899},
      {250.0, 121.28627740224034, 96.43844503606086, 92.52170141611899}}},
};

static void cancels_mcfms_poles_in_both_regularisations(void **state) {
    for (size_t n = 0; n < COUNT_OF(MCFM); n++) {
        setup choices = {.b = MASSLESS};
        sample cdr = at_point(*state, MCFM[n].born, &choices, MCFM[n].momenta, MCFM[n].mu);
        choices.settings.regularisation = DIPOLAR_DIMENSIONAL_REDUCTION;
        sample reduced = at_point(*state, MCFM[n].born, &choices, MCFM[n].momenta, MCFM[n].mu);
        assert_close(cdr.batch.born[0], MCFM[n].tree, 1e-12);
        for (int order = 0; order < 2; order++) {
            assert_close(cdr.batch.i[order], -MCFM[n].one_loop[order], 1e-12);
            assert_close(reduced.batch.i[order], -MCFM[n].one_loop[order], 1e-12);
        }
        assert_close(reduced.batch.i[2] + MCFM[n].reduced, cdr.batch.i[2] + MCFM[n].one_loop[2], 1e-12);
        free_sample(&cdr);
        free_sample(&reduced);
    }
}

static double prefactor_at(dipolar_prefactor prefactor, double eps) {
    const double euler = 0.5772156649015329;
    const double rest[] = {1 / tgamma(1 - eps), tgamma(1 + eps), exp(-eps * euler), pow(4 * PI, -eps)};
    return pow(4 * PI, eps) * rest[prefactor];
}

/* Prefactor times series is the same function of epsilon, up to O(eps), which averages out between +-eps. */
static void prefactors_describe_one_function(void **state) {
    const double eps = 3e-4;
    double paper = 0;
    for (int prefactor = DIPOLAR_PREFACTOR_PAPER; prefactor <= DIPOLAR_PREFACTOR_NONE; prefactor++) {
        sample point =
            at_point(*state, MCFM[0].born, &(setup){.settings.prefactor = prefactor}, MCFM[0].momenta, 100);
        const double *i = point.batch.i;
        double even = 0;
        for (int sign = -1; sign <= 1; sign += 2)
            even += prefactor_at(prefactor, sign * eps) * (i[0] / (eps * eps) + sign * i[1] / eps + i[2]);
        paper = prefactor == DIPOLAR_PREFACTOR_PAPER ? even : paper;
        assert_near(even, paper, 1e-5, i[0]);
        free_sample(&point);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(cancels_madloops_poles),
                                       cmocka_unit_test(cancels_mcfms_poles_in_both_regularisations),
                                       cmocka_unit_test(prefactors_describe_one_function)};
    return RUN_WITH_ENGINE(tests);
}
