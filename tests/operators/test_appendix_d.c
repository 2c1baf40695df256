/* The explicit operators of appendix D, against the contracted outputs with the built-in Borns. */
#include "tests/operators/support.h"

enum { EVENTS = 5 };
#define TOLERANCE 1e-11

static sample evaluated(dipolar_engine *engine, const char *born, const setup *choices, double sqrt_s) {
    sample points = make_sample(operators_of(born, choices), EVENTS);
    generate(&points, sqrt_s);
    want(&points, "born i p k threshold_k x_plus");
    evaluate(engine, &points);
    return points;
}

/* In units of alpha_s / 2 pi times the Born. */
static double reduced(const sample *points, int event, double value) {
    return value / (COUPLING * points->batch.born[event]);
}

/* Compares with the series a (mu^2 / s)^eps. */
static void assert_i(const sample *points, int event, const double a[3], double s) {
    const double shift = log(pow(points->mu_r[event], 2) / s);
    const double expected[3] = {a[0], a[1] + shift * a[0], a[2] + shift * (a[1] + shift * a[0] / 2)};
    for (int order = 0; order < 3; order++)
        assert_near(reduced(points, event, points->batch.i[3 * event + order]), expected[order], TOLERANCE,
                    1 + fabs(expected[order]));
}

/* D.22, for the quarks' velocity v in their frame. */
static double pair_nonsingular(double v) {
    const double rho = (1 - v) / (1 + v), root = sqrt(1 - v * v), sum = 1 + v * v;
    return 1.5 * log(sum / 2) +
           sum / (2 * v) *
               (2 * log(rho) * log(2 * sum / pow(1 + v, 2)) + 2 * dilogarithm(rho * rho) -
                2 * dilogarithm(2 * v / (1 + v)) - PI * PI / 6) +
           log(1 - root / 2) - 2 * log(1 - root) - (1 - v * v) / sum * log(root / (2 - root)) -
           root / (2 - root) + 2 * (1 - v * v - root) / sum + PI * PI / 2;
}

/* D.20 to D.23; then D.24, as the form factors D.17 and D.18 plus I, against the two-parton totals of the
 * paper, evaluated by a separate program. */
static void quark_pair(void **state) {
    static const struct {
        double mu, vector, axial;
    } TOTALS[] = {{0.01, 1.999656139237, 2.007661937197},
                  {0.1, 2.066974534060, 2.380356478723},
                  {0.3, 3.610002865242, 3.107734311840},
                  {0.45, 8.419458600193, 1.435871398993}};
    for (size_t n = 0; n < COUNT_OF(TOTALS); n++) {
        const double mu2 = pow(TOTALS[n].mu, 2), m2 = 1e4 * mu2, s_12 = 1e4 - 2 * m2, v = sqrt(1 - 4 * mu2);
        sample points = evaluated(*state, "e+ e- > t t~", &(setup){.t = sqrt(m2)}, 100);
        const double l = log((1 - v) / (1 + v)), factor = (1 + v * v) / (2 * v);
        const double singular = factor * (-l * l / 2 - PI * PI / 6 + l * log(2 / (1 + v * v)));
        const double bracket = singular + pair_nonsingular(v) - PI * PI / 2 + log(m2 / s_12) / 2 + 3;
        assert_i(&points, 0, (double[]){0, 2 * CF * (factor * l + 1), 2 * CF * bracket}, s_12);

        const double pole = -(1 + factor * l);
        const double f_1 =
            pole * log(pow(points.mu_r[0], 2) / m2) - 2 - (1 + 2 * v * v) / (2 * v) * l +
            2 * factor * (dilogarithm(exp(l)) + PI * PI / 3 - l * l / 4 + l * log(2 * v / (1 + v)));
        const double f_2 = (1 - v * v) / (2 * v) * l;
        const double sum = 2 * f_1 + reduced(&points, 0, points.batch.i[2]) / CF;
        assert_near(reduced(&points, 0, points.batch.i[1]), -2 * CF * pole, TOLERANCE, 1);
        assert_close(v * ((1 + 2 * mu2) * sum + 3 * f_2), TOTALS[n].vector, TOLERANCE);
        assert_close(v * ((1 - 4 * mu2) * sum + 2 * f_2 * (4 * mu2 - 1)), TOTALS[n].axial, TOLERANCE);
        free_sample(&points);
    }
}

/* 6.22 plus 6.24 at kappa = 2/3, with one heavy flavour unless m_f is 0. Q_aux is m_f. */
static double quark_gluon_nonsingular(double s, double m, double m_f) {
    const double q2 = s + m * m, q = sqrt(q2);
    double sum = -log(s / q2) / 2 - m * m / s * log(m * m / q2) + 2 * (PI * PI / 6 - dilogarithm(s / q2)) +
                 GAMMA_G(4) / CA * (log(s / q2) - 2 * log((q - m) / q) - 2 * m / (q + m));
    if (m_f > 0 && s > 4 * m_f * (m_f + m)) {
        const double rho = sqrt(1 - pow(2 * m_f / (q - m), 2));
        sum += 4 * TR / (3 * CA) *
               (log((q - m) / q) + m * pow(rho, 3) / (q + m) + log((1 + rho) / 2) -
                rho * (3 + rho * rho) / 3 - log(m_f * m_f / q2) / 2);
    }
    return sum;
}

/* D.42 and D.43, which spell out D.41, for any s. */
static void assert_d42(const sample *points, int event, const int legs[3], double m, double m_f) {
    const double s = 1e5, s_12 = invariant(points, event, legs[0], legs[1]);
    const double v = sqrt(1 - pow(2 * m * m / s_12, 2)), l = log((1 - v) / (1 + v)) / 2;
    const double colour = (2 * CF - CA) / v;
    double a[3] = {0, 2 * CF + GAMMA_G(4) + colour * l, 0};
    a[2] = colour * (-l * log(s_12 / s) - l * l / 2 - PI * PI / 6 + l * log((s_12 + 2 * m * m) / s_12)) +
           CF * log(m * m / s) + 3 * CF * log(s / s_12) + 6 * CF + 50 * CA / 9 - 16 * TR * 4 / 9 -
           CF * PI * PI - 2 * CA * PI * PI / 3 +
           (2 * CF - CA) * pair_nonsingular(sqrt(1 - 4 * m * m / (s_12 + 2 * m * m)));
    for (int quark = 0; quark < 2; quark++) {
        const double s_g = invariant(points, event, legs[quark], legs[2]);
        const double y = log(s_g / s), mass = log(m * m / s_g);
        a[0] += CA / 2;
        a[1] += CA * (mass - y) / 2;
        a[2] += CA * (y * y / 4 - y * mass / 2 - mass * mass / 4) + 0.75 * CA * log(s_12 / s_g) -
                GAMMA_G(4) * y / 2 -
                CA / 2 * log(pow(m, 4) / (s_g * (s_g + m * m))) * log(s_g / (s_g + m * m)) +
                CA / 2 * quark_gluon_nonsingular(s_g, m, m_f);
    }
    assert_i(points, event, a, s);
}

/* The poles of D.37, whose ln 4 pi - gamma_E belongs to the prefactor, and then D.42. */
static void quark_pair_and_gluon(void **state) {
    const double m = 60, s = 400 * 400;
    sample points = evaluated(*state, "e+ e- > t t~ g", &(setup){.t = m, .b = 20, .heavy = {5}}, sqrt(s));
    for (int event = 0; event < EVENTS; event++) {
        const double x_1 = 2 * points.momenta[20 * event + 8] / sqrt(s),
                     x_2 = 2 * points.momenta[20 * event + 12] / sqrt(s);
        const double beta = sqrt(1 - 4 * m * m / s / (x_1 + x_2 - 1));
        const double single =
            17.0 / 3 + 2 * log(pow(points.mu_r[event] * m / s, 2) / ((1 - x_1) * (1 - x_2))) -
            2 * 4 / (3 * CA) -
            (2 * beta - (1 + beta * beta) * log((1 + beta) / (1 - beta))) / (CA * CA * beta);
        assert_close(reduced(&points, event, points.batch.i[3 * event]), CA, TOLERANCE);
        assert_close(reduced(&points, event, points.batch.i[3 * event + 1]), CA / 2 * single, TOLERANCE);
        assert_d42(&points, event, (int[]){2, 3, 4}, m, 20);
    }
    free_sample(&points);
}

static void assert_pieces(const sample *points, int event, const double *pieces, const double expected[4]) {
    for (int piece = 0; piece < DIPOLAR_PIECES; piece++)
        assert_near(reduced(points, event, pieces[piece]), expected[piece], TOLERANCE,
                    1 + fabs(expected[piece]));
}

/* The plus distribution of 6.58, once its logarithms of 2 - x have cancelled. */
static double massive_plus(double t, double mu2) {
    return t / (2 * pow(t + mu2, 2)) - 2 / t * (1 + log1p(mu2 / t));
}

/* I is D.42 without {m_F} and kappa; P is D.50 and D.51; K is D.52, and D.53 with the endpoint of 6.55. */
static void deep_inelastic_pair(void **state) {
    const double m = 30;
    sample points = evaluated(*state, "e- g > e- t t~", &(setup){.t = m, .heavy = {5}, .kappa = 1.5}, 300);
    for (int event = 0; event < EVENTS; event++) {
        assert_d42(&points, event, (int[]){3, 4, 1}, m, 0);
        const double x = points.x[event], t = 1 - x, soft = log(t / x);
        const double s_a[2] = {invariant(&points, event, 1, 3) / x, invariant(&points, event, 1, 4) / x};
        const double p_qg = CF * (1 + t * t) / x, p_gg = 2 * CA * (t / x - 1 + x * t);
        const double l = -log(pow(points.mu_f[event], 2) / (x * sqrt(s_a[0] * s_a[1])));
        const double *p = points.batch.p + (2 * event + 1) * PER_BEAM,
                     *k = points.batch.k + (2 * event + 1) * PER_BEAM;
        assert_pieces(&points, event, p,
                      (double[]){l * p_gg, l * 2 * CA / t, l * 2 * CA / t, l * GAMMA_G(4)});
        assert_pieces(&points, event, p + DIPOLAR_PIECES, (double[]){l * p_qg, 0, 0, 0});

        const double k_g = (67.0 / 18 - PI * PI / 6) * CA - 10 * TR * 4 / 9;
        double quark[4] = {p_qg * soft + CF * x, 0, 0, 0};
        double gluon[4] = {p_gg * soft, 2 * CA * soft / t, 2 * CA * soft / t,
                           5 * PI * PI / 6 * CA - GAMMA_G(4) - k_g};
        for (int j = 0; j < 2; j++) {
            const double mu2 = m * m / s_a[j], r = mu2 / x, q = sqrt(1 + r);
            const double mass_term = 2 * mu2 / x * log(mu2 / (t + mu2));
            quark[DIPOLAR_REGULAR] += (CF * mass_term + p_qg * log(t / (t + mu2))) / 2;
            gluon[DIPOLAR_REGULAR] += (CA * mass_term + p_gg * log(t / (t + mu2))) / 2;
            gluon[DIPOLAR_PLUS] += CA / 2 * massive_plus(t, mu2);
            gluon[DIPOLAR_SUBTRACTION] += CA / 2 * massive_plus(t, r);
            gluon[DIPOLAR_ENDPOINT] +=
                CA / 2 * (-1.5 + r * log(r / (1 + r)) + r / (2 * (1 + r))) +
                GAMMA_G(4) / 2 * (log(1 - 2 * sqrt(r) * q + 2 * r) + 2 * sqrt(r) / (q + sqrt(r)));
        }
        assert_pieces(&points, event, k, gluon);
        assert_pieces(&points, event, k + DIPOLAR_PIECES, quark);
    }
    free_sample(&points);
}

/* The square bracket of D.58 and D.60. */
static double heavy_bracket(double m, double s) {
    const double rho = sqrt(fmax(1 - 4 * m * m / s, 0));
    return rho > 0 ? log((1 + rho) / 2) - rho * (3 + rho * rho) / 3 - log(m * m / s) / 2 : 0;
}

static double heavy_function(double x, double mu2) {
    return (1 - x + 2 * mu2) / pow(1 - x, 2) * sqrt(fmax(1 - 4 * mu2 / (1 - x), 0));
}

/* D.58 and D.60, with masses that put the events on both sides of the thresholds. */
static void compton_with_heavy_flavour(void **state) {
    const double masses[] = {3, 40, 90};
    for (size_t n = 0; n < COUNT_OF(masses); n++) {
        const double m = masses[n], factor = 2 * TR / 3;
        sample light = evaluated(*state, "e- u > e- u g", &(setup){.b = m}, 300);
        sample heavy = evaluated(*state, "e- u > e- u g", &(setup){.b = m, .heavy = {5}}, 300);
        assert_int_equal(heavy.info->thresholds, 1);
        for (int event = 0; event < EVENTS; event++) {
            const double x = heavy.x[event], s = invariant(&heavy, event, 1, 4),
                         x_plus = heavy.batch.x_plus[event];
            assert_near(reduced(&heavy, event, heavy.batch.i[3 * event + 2] - light.batch.i[3 * event + 2]),
                        factor * (heavy_bracket(m, invariant(&heavy, event, 3, 4)) + heavy_bracket(m, s)),
                        TOLERANCE, 1);
            double change[PER_BEAM];
            for (int row = 0; row < PER_BEAM; row++)
                change[row] = heavy.batch.k[(2 * event + 1) * PER_BEAM + row] -
                              light.batch.k[(2 * event + 1) * PER_BEAM + row];
            assert_pieces(&heavy, event, change, (double[]){0, 0, 0, -factor * heavy_bracket(m, s)});
            assert_pieces(&heavy, event, change + DIPOLAR_PIECES, (double[]){0, 0, 0, 0});
            assert_close(x_plus, 1 - 4 * m * m / (s / x_plus), 1e-13);
            assert_pieces(&heavy, event, heavy.batch.threshold_k + DIPOLAR_PIECES * event,
                          (double[]){0, factor / 2 * heavy_function(x, m * m * x / s),
                                     factor / 2 * heavy_function(x, m * m * x_plus / s),
                                     factor * (heavy_bracket(m, s / x_plus) + pow(x_plus, 1.5) / 2)});
        }
        free_sample(&light);
        free_sample(&heavy);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(quark_pair), cmocka_unit_test(quark_pair_and_gluon),
                                       cmocka_unit_test(deep_inelastic_pair),
                                       cmocka_unit_test(compton_with_heavy_flavour)};
    return RUN_WITH_ENGINE(tests);
}
