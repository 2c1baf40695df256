/* e+ e- -> Q Qbar against appendix D.1 of the paper. */
#include <math.h>

#include "tests/run/support.h"

#define SQRT_S 500.0

/* The Born in units of sigma_0; the others in units of sigma_0 C_F alpha_s / 2 pi. */
typedef struct scaled_parts {
    dipolar_estimate born, two, three, correction;
} scaled_parts;

/* A Z too heavy to matter leaves the vector current. Neutrino beams see only the Z, whose coupling to an
 * up-type quark is axial at sin^2 = 3/8; they have one helicity each, not two. */
static scaled_parts annihilate(dipolar_engine *engine, double mu, bool axial, int64_t events) {
    const double alpha = 1 / 128.0, s = SQRT_S * SQRT_S, sin2 = 3.0 / 8, mz = axial ? 91 : 1e9, wz = 2;
    card run_card = new_card(axial ? "ve ve~ > t t~" : "e+ e- > t t~", SQRT_S, events);
    static uint64_t seed;
    run_card.settings.seed = ++seed;
    set_mass(&run_card, 5, 0);
    set_mass(&run_card, 6, mu * SQRT_S);
    set_parameter(&run_card, DIPOLAR_ALPHA_EM, alpha);
    set_parameter(&run_card, DIPOLAR_SIN2W, sin2);
    set_parameter(&run_card, DIPOLAR_MZ, mz);
    set_parameter(&run_card, DIPOLAR_WZ, wz);
    const double chi = s / hypot(s - mz * mz, mz * wz) / (4 * sin2 * (1 - sin2)); /* D.6 */
    const double coupling = axial ? 4 * 0.5 * 0.25 * chi * chi : 4.0 / 9;         /* D.3, D.4 */
    const double sigma_0 = coupling * 4 * PI_VALUE * alpha * alpha / s * PB_GEV2;
    const double unit = sigma_0 * 4 / 3 * 0.118 / (2 * PI_VALUE);

    dipolar_run *run = finish_run(engine, &run_card);
    const dipolar_run_results *result = dipolar_run_result(run);
    const dipolar_estimate born = result->totals[DIPOLAR_PART_BORN][0],
                           two = result->totals[DIPOLAR_PART_VIRTUAL][0],
                           three = result->totals[DIPOLAR_PART_REAL][0];
    const scaled_parts parts = {{born.value / sigma_0, born.error / sigma_0},
                                {two.value / unit, two.error / unit},
                                {three.value / unit, three.error / unit},
                                {(two.value + three.value) / unit, hypot(two.error, three.error) / unit}};
    assert_true(result->has_loops && !result->withheld);
    dipolar_run_destroy(run);
    free_card(&run_card);
    return parts;
}

/* D.2, D.24 and D.15, evaluated by quadrature. */
static const struct {
    double mu;
    bool axial;
    double born, two, three;
} KNOWN[] = {
    {0, false, 1, 2, -0.5},
    {0, true, 1, 2, -0.5},
    {0.01, false, 0.999999939992, 1.999656139237, -0.4978526728443},
    {0.01, true, 0.999400060004, 2.007661937197, -0.4919869704034},
    {0.1, false, 0.9993918150555, 2.066974534060, -0.3685736157852},
    {0.1, true, 0.9406040612287, 2.380356478723, -0.1613739181148},
    {0.3, false, 0.944, 3.610002865242, 0.4682111687946},
    {0.3, true, 0.512, 3.107734311840, 0.4886603549563},
    {0.45, false, 0.6124253015675, 8.419458600193, 1.105535671551},
    {0.45, true, 0.08281907992727, 1.435871398993, 0.1651146181006},
};

static void totals_are_the_papers(void **engine) {
    for (size_t n = 0; n < COUNT_OF(KNOWN); n++) {
        const scaled_parts parts = annihilate(*engine, KNOWN[n].mu, KNOWN[n].axial, points(1e6));
        assert_agrees(parts.born, exactly(KNOWN[n].born), 1e-4);
        assert_agrees(parts.three, exactly(KNOWN[n].three), 3e-3);
        assert_agrees(parts.two, exactly(KNOWN[n].two), 2e-3);
    }
}

/* D.26 and D.27, where the axial mass terms are 0.09 and the next ones about 0.001. */
static void small_masses_follow_the_expansion(void **engine) {
    const double mu = 0.03, mu2 = mu * mu, logarithm = log(mu2), neglected = -50 * mu2 * mu2 * logarithm;
    for (int axial = 0; axial < 2; axial++) {
        const scaled_parts parts = annihilate(*engine, mu, axial, points(2e6));
        const double three =
            -0.5 + mu2 * (3 - 2 * logarithm) + 4 * mu * mu2 - axial * mu2 * (8 * logarithm + 15);
        const double correction = 1.5 + 18 * mu2 - axial * mu2 * (18 * logarithm + 27);
        assert_agrees(parts.three, ((dipolar_estimate){three, neglected}), 2e-3);
        assert_agrees(parts.correction, ((dipolar_estimate){correction, neglected}), 2e-3);
    }
}

static void the_error_does_not_grow_as_the_mass_vanishes(void **engine) {
    const double massless = annihilate(*engine, 0, false, points(5e5)).correction.error;
    for (int power = 3; power <= 9; power += 2) {
        const scaled_parts parts = annihilate(*engine, pow(10, -power), false, points(5e5));
        assert_agrees(parts.correction, exactly(1.5), 5e-3);
        assert_true(parts.correction.error < 1.1 * massless);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(totals_are_the_papers),
        cmocka_unit_test(small_masses_follow_the_expansion),
        cmocka_unit_test(the_error_does_not_grow_as_the_mass_vanishes),
    };
    return RUN_WITH_ENGINE(tests);
}
