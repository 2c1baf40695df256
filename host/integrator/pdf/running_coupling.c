#include "host/integrator/pdf/running_coupling.h"

#include <math.h>
#include <stdlib.h>

#include "kernels/subtraction/operators/partons.h"

/* d alpha_s / d ln mu^2 at two loops. These are the exact coefficients; a PDF set needs the rounded ones of
 * dp_beta_coefficients(). */
static double two_loop_beta(double alpha_s, int flavours) {
    const double a = alpha_s / (4 * PI);
    return -alpha_s * a * (11 - 2.0 / 3 * flavours + a * (102 - 38.0 / 3 * flavours));
}

/* Takes steps in ln mu^2 by the midpoint rule. */
double dp_vary_coupling(double alpha_s, double factor, int flavours) {
    enum { STEPS = 256 };
    const double step = 2 * log(factor) / STEPS;
    for (int n = 0; n < STEPS; n++)
        alpha_s += step * two_loop_beta(alpha_s + step / 2 * two_loop_beta(alpha_s, flavours), flavours);
    return alpha_s;
}

double dp_renormalisation_slope(int power, double alpha_s, int flavours) {
    const operator_model model = {.light_flavours = flavours};
    return power * alpha_s / (2 * PI) * C_A * anomalous_dimension(&model, SPIN_GLUON);
}

/* Beyond this the coupling counts as divergent. */
#define LARGEST_COUPLING 2.0

static double polynomial(const double *coefficients, int count, double x) {
    double sum = 0;
    while (count-- > 0)
        sum = sum * x + coefficients[count];
    return sum;
}

/* These have LHAPDF's roundings, since exact coefficients would move a set's coupling in the ninth digit. */
void dp_beta_coefficients(int flavours, double beta[MAX_LOOPS]) {
    static const double IN_FLAVOURS[MAX_LOOPS][MAX_LOOPS] = {
        {0.875352187, -0.053051647},
        {0.6459225457, -0.0802126037},
        {0.719864327, -0.140904490, 0.00303291339},
        {1.172686, -0.2785458, 0.01624467, 0.0000601247}};
    for (int n = 0; n < MAX_LOOPS; n++)
        beta[n] = polynomial(IN_FLAVOURS[n], MAX_LOOPS, flavours);
}

static int active_flavours(const running_scheme *scheme, double q2) {
    int flavours = scheme->most_flavours;
    while (flavours > scheme->fewest_flavours && q2 <= scheme->threshold2[flavours])
        flavours--;
    return flavours;
}

/* The MSbar decoupling factor at a quark of mass m, with LHAPDF's roundings too. For n_l light flavours it is
 *
 *     1 + sum series[i][j][k] (alpha_s / pi)^(i + 1) ln^j(Q^2 / m^2) n_l^k. */
typedef double matching_series[MAX_LOOPS][MAX_LOOPS + 1][3];

static const matching_series LOSING_A_FLAVOUR = {
    {{0}, {-0.166666}},
    {{0.152778}, {-0.458333}, {0.0277778}},
    {{0.972057, -0.0846515}, {-1.65799, 0.116319}, {0.0920139, -0.0277778}, {-0.00462963}},
    {{5.17035, -1.00993, -0.0219784},
     {-8.42914, 1.30983, 0.0367852},
     {0.629919, -0.143036, 0.00371335},
     {-0.181617, -0.0244985, 0.00308642},
     {0.000771605}}};

static const matching_series GAINING_A_FLAVOUR = {
    {{0}, {0.166667}},
    {{-0.152778}, {0.458333}, {0.0277778}},
    {{-0.972057, 0.0846515}, {1.53067, -0.116319}, {0.289931, 0.0277778}, {0.00462963}},
    {{-5.10032, 1.00993, 0.0219784},
     {7.03696, -1.22518, -0.0367852},
     {1.59462, 0.0267168, 0.00371335},
     {0.280575, 0.0522762, -0.00308642},
     {0.000771605}}};

typedef struct coupling_at_scale {
    const running_scheme *scheme;
    double q2, alpha_s;
} coupling_at_scale;

static void match_flavours(coupling_at_scale *state, int from, int to) {
    const int light = from < to ? from : to, heavy = from + to - light;
    if (from == to || state->scheme->mass2[heavy] == 0)
        return;
    const double logarithm = log(state->q2 / state->scheme->mass2[heavy]);
    double by_order[MAX_LOOPS + 1] = {1};
    for (int order = 0; order < state->scheme->loops; order++)
        for (int power = 0; power <= MAX_LOOPS; power++)
            by_order[order + 1] +=
                pow(logarithm, power) *
                polynomial((from < to ? GAINING_A_FLAVOUR : LOSING_A_FLAVOUR)[order][power], 3, light);
    state->alpha_s *= polynomial(by_order, MAX_LOOPS + 1, state->alpha_s / PI);
}

static bool has_diverged(const coupling_at_scale *state) {
    return !(state->alpha_s > 0 && state->alpha_s <= LARGEST_COUPLING);
}

/* Takes Runge-Kutta steps in ln Q^2 for 1 / alpha_s, which is nearly linear in it:
 *
 *     d (1 / alpha_s) / d ln Q^2 = sum beta[n] alpha_s^n.
 *
 * The coupling runs `span_factor` times as far as the scale does. */
static void evolve(coupling_at_scale *state, int flavours, double q2, double span_factor) {
    double beta[MAX_LOOPS];
    dp_beta_coefficients(flavours, beta);
    const int loops = state->scheme->loops;
    const double span = span_factor * log(q2 / state->q2);
    const int steps = (int)ceil(fabs(span) * 1000);
    double inverse = 1 / state->alpha_s;
    for (int n = 0; n < steps && inverse >= 1 / LARGEST_COUPLING; n++) {
        const double h = span / steps;
        const double k1 = polynomial(beta, loops, 1 / inverse);
        const double k2 = polynomial(beta, loops, 1 / (inverse + h / 2 * k1));
        const double k3 = polynomial(beta, loops, 1 / (inverse + h / 2 * k2));
        const double k4 = polynomial(beta, loops, 1 / (inverse + h * k3));
        inverse += h * (k1 + 2 * k2 + 2 * k3 + k4) / 6;
    }
    state->q2 = q2;
    state->alpha_s = 1 / inverse;
}

/* Goes exactly to q2, through any thresholds on the way. */
static void evolve_through_thresholds(coupling_at_scale *state, double q2) {
    const running_scheme *scheme = state->scheme;
    int flavours = active_flavours(scheme, state->q2);
    for (; flavours < active_flavours(scheme, q2); flavours++)
        evolve(state, flavours, scheme->threshold2[flavours + 1], 1);
    for (; flavours > active_flavours(scheme, q2); flavours--)
        evolve(state, flavours, scheme->threshold2[flavours], 1);
    evolve(state, flavours, q2, 1);
}

/* Adds `step` to Q^2 until that is within `distance` of the goal. As in LHAPDF, a step has the flavours of
 * its start, and the coupling runs by the whole step while Q^2 moves by the rounded one. That rounding is the
 * same between two powers of 2, so the steps between those, or between thresholds, are evolved as one. */
static void step_like_lhapdf(coupling_at_scale *state, double goal, double step, double distance) {
    const running_scheme *scheme = state->scheme;
    while (fabs(goal - state->q2) > distance) {
        const int flavours = active_flavours(scheme, state->q2);
        const double power = exp2(logb(state->q2));
        const double low =
            fmax(nextafter(power, 0), flavours > scheme->fewest_flavours ? scheme->threshold2[flavours] : 0);
        const double high =
            fmin(2 * power, flavours < scheme->most_flavours ? scheme->threshold2[flavours + 1] : INFINITY);
        double q2 = state->q2;
        int steps = 0;
        for (; fabs(goal - q2) > distance && q2 > low && q2 <= high; steps++)
            q2 += step;
        evolve(state, flavours, q2, steps * step / (q2 - state->q2));
    }
}

/* LHAPDF steps in Q^2, stops up to 0.001 GeV^2 short of a knot, and tabulates what it has there. That shifts
 * the coupling by up to 1e-4, so we stop where it does; but the steps only count off Q^2. The sizes of the
 * steps are LHAPDF's, and finer at a threshold. Where they would be too many, or below 1 GeV, we go to the
 * knot itself. */
static void evolve_to_knot(coupling_at_scale *state, double knot_q2, bool in_fine_steps) {
    const double stride = in_fine_steps ? 2.0 / 5 : 2.0, tolerance = in_fine_steps ? 0.001 / 5 : 0.001;
    const bool upwards = knot_q2 > state->q2;
    if (state->q2 < 1 || knot_q2 < 0.5 || fmax(state->q2, knot_q2) > (upwards ? 1e8 : 1e4)) {
        evolve_through_thresholds(state, knot_q2);
        return;
    }
    if (upwards)
        step_like_lhapdf(state, knot_q2, stride, nextafter(10 * stride, 0));
    else if (state->q2 - knot_q2 >= 10 * stride)
        step_like_lhapdf(state, state->q2 - stride, -stride, stride / 2);
    step_like_lhapdf(state, knot_q2, (upwards ? tolerance : -tolerance) / 2.1, tolerance);
}

/* Fills the knots from `first` on in one direction, and returns the one at which it stopped. */
static int fill_knots(coupling_at_scale state, const double *q2, int count, int first, int direction,
                      double *alpha_s) {
    bool after_threshold = false;
    int n = first;
    for (; n >= 0 && n < count; n += direction) {
        const int next = n + direction;
        const bool is_repeat = n != first && q2[n] == q2[n - direction];
        const bool is_threshold = next >= 0 && next < count && q2[next] == q2[n];
        if (!is_repeat)
            evolve_to_knot(&state, q2[n], is_threshold || (after_threshold && direction < 0));
        if (has_diverged(&state))
            break;
        alpha_s[n] = state.alpha_s;
        if (is_threshold && !is_repeat)
            match_flavours(&state, active_flavours(state.scheme, q2[n] * (1 - direction * 1e-9)),
                           active_flavours(state.scheme, q2[n] * (1 + direction * 1e-9)));
        after_threshold = is_repeat;
    }
    return n;
}

int dp_solve_coupling(const running_scheme *scheme, double start_q2, double start, const double *q2,
                      int count, double *alpha_s) {
    const coupling_at_scale state = {scheme, start_q2, start};
    int above = 0;
    while (above < count && q2[above] < start_q2)
        above++;
    if (fill_knots(state, q2, count, above, 1, alpha_s) < count)
        return count;
    return fill_knots(state, q2, count, above - 1, -1, alpha_s) + 1;
}

static int ascending(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* The knots are evenly spaced in Q within each range. The thresholds of c, b and t stand twice. */
int dp_default_coupling_knots(const running_scheme *scheme, double mz, double q2[MAX_KNOTS]) {
    const struct {
        double from, below, per_gev;
    } ranges[] = {{0.1, 1, 10}, {1, mz, 4}, {mz, 1000, 1.0 / 4}, {1000, 2000, 1.0 / 50}};
    int count = 0;
    for (size_t r = 0; r < sizeof ranges / sizeof *ranges; r++)
        for (int n = (int)ceil(ranges[r].from * ranges[r].per_gev); n / ranges[r].per_gev < ranges[r].below;
             n++)
            q2[count++] = square(n / ranges[r].per_gev);
    for (int quark = 4; quark <= QUARK_FLAVOURS; quark++)
        for (int side = 0; side < 2 && scheme->threshold2[quark] > 0; side++)
            q2[count++] = scheme->threshold2[quark];
    qsort(q2, (size_t)count, sizeof *q2, ascending);
    return count;
}
