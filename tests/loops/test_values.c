/* The one-loop amplitudes against other programs, the paper and quadrature. */
#include <string.h>

#include "tests/loops/known_values.h"
#include "tests/loops/points.h"

static void compare(dipolar_engine *engine, const known_value *known, double tolerance) {
    point at;
    memcpy(at.momenta, known->momenta, sizeof at.momenta);
    const loop_result ours = loop_at(engine, known->born, &(setup){.b = known->bottom_mass}, &at, known->mu);
    for (int order = 0; order < 3; order++)
        assert_near(ours.loop[order], known->one_loop[order], tolerance, COUPLING * ours.born);
}

static void agrees_with_mcfm(void **state) {
    for (size_t n = 0; n < COUNT_OF(MCFM); n++)
        compare(*state, &MCFM[n], 1e-11);
}

static void agrees_with_madloop(void **state) {
    for (size_t n = 0; n < COUNT_OF(MADLOOP); n++)
        compare(*state, &MADLOOP[n], 1e-10);
}

/* V over the Born at mu = m, both averaged over orientations. They are quadratic in cos(theta), so two angles
 * do.
 */
static double average_correction(dipolar_engine *engine, const char *born, dipolar_parameter parameter,
                                 double value, double sqrt_s) {
    dipolar_options *options = options_of(&(setup){0});
    assert_succeeds(dipolar_options_set(options, parameter, value, &error));
    double loops = 0, borns = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        dipolar_operators *operators = NULL;
        assert_succeeds(dipolar_operators_parse(born, options, NULL, &operators, &error));
        const point at = scatter(born, &(setup){0}, sqrt_s, acos(sign / sqrt(3)));
        const loop_result result = evaluate_loop(engine, operators, &at, 173);
        loops += result.loop[2];
        borns += result.born;
    }
    dipolar_options_destroy(options);
    return loops / (CF * COUPLING * borns);
}

/* A very heavy Z leaves the vector coupling. At sin2w = 3/8 the top quark's coupling to the Z is axial. */
static void averages_to_d16(void **state) {
    const double velocities[] = {0.1, 0.6, 0.99};
    for (size_t n = 0; n < COUNT_OF(velocities); n++) {
        const double v = velocities[n], x = (1 - v) / (1 + v), mu2 = (1 - v * v) / 4,
                     sqrt_s = 173 / sqrt(mu2);
        const double f1 =
            -2 - (1 + 2 * v * v) / (2 * v) * log(x) +
            (1 + v * v) / v * (dilogarithm(x) + PI * PI / 3 - log(x) * (log(x) / 4 - log1p(-x)));
        const double f2 = (1 - v * v) / (2 * v) * log(x);
        assert_close(average_correction(*state, "e+ e- > t t~", DIPOLAR_MZ, 1e11, sqrt_s),
                     2 * f1 + 3 * f2 / (1 + 2 * mu2), 1e-11);
        assert_close(average_correction(*state, "ve ve~ > t t~", DIPOLAR_SIN2W, 0.375, sqrt_s),
                     2 * f1 - 2 * f2, 1e-11);
    }
}

/* Feynman's integrals for a quark with r = M^2 / s above 1/4. The triangle is over that of a massless quark.
 */
static void integrate_quark_loops(double r, double *bubble, double *triangle) {
    const rule nodes = tanh_sinh(0, 0.5);
    *bubble = 0;
    *triangle = 1;
    for (int n = 0; n < NODES; n++) {
        const double product = nodes.x[n] * (1 - nodes.x[n]), term = nodes.weight[n] * log1p(-product / r);
        *bubble += 8 * product * term;
        *triangle += 6 * r * (1 / product - 4) * term;
    }
}

static double finite_part(dipolar_engine *engine, const char *born, double top_mass, int nf) {
    const setup choices = {.b = 50, .t = top_mass, .nf = nf};
    const point at = scatter(born, &choices, 200, 1);
    const loop_result result = loop_at(engine, born, &choices, &at, 50);
    return result.loop[2] / (COUPLING * result.born);
}

/* A top quark of mass 0 that nf does not count is in no loop. */
static void heavier_quarks_match_quadrature_and_decouple(void **state) {
    const char *quarks = "u u~ > b b~", *gluons = "g g > b b~";
    const double without[2] = {finite_part(*state, quarks, MASSLESS, 4),
                               finite_part(*state, gluons, MASSLESS, 4)};
    const double light_triangle = finite_part(*state, gluons, MASSLESS, 5) - without[1];
    const double ratios[] = {0.27, 1, 3.99, 4.01, 50};
    for (size_t n = 0; n < COUNT_OF(ratios); n++) {
        const double mass = 200 * sqrt(ratios[n]);
        double bubble, triangle;
        integrate_quark_loops(ratios[n], &bubble, &triangle);
        assert_near(finite_part(*state, quarks, mass, 4) - without[0], bubble, 1e-12, 1);
        assert_near(finite_part(*state, gluons, mass, 4) - without[1], light_triangle * triangle, 1e-12, 1);
    }
    assert_near(finite_part(*state, quarks, 1e10, 4), without[0], 1e-13, 1);
    assert_near(finite_part(*state, gluons, 1e10, 4), without[1], 1e-13, 1);
}

/* The bottom quark is light if nf counts it, whatever its mass. */
static void counts_no_flavour_twice(void **state) {
    const point at = scatter("u u~ > t t~", &(setup){0}, 500, 1);
    assert_close(loop_at(*state, "u u~ > t t~", &(setup){.nf = 5}, &at, 100).loop[2],
                 loop_at(*state, "u u~ > t t~", &(setup){.b = MASSLESS}, &at, 100).loop[2], 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_mcfm), cmocka_unit_test(agrees_with_madloop),
        cmocka_unit_test(averages_to_d16), cmocka_unit_test(heavier_quarks_match_quadrature_and_decouple),
        cmocka_unit_test(counts_no_flavour_twice)};
    return RUN_WITH_ENGINE(tests);
}
