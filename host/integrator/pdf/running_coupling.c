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

/* With LHAPDF's roundings, since exact coefficients would move a set's coupling in the ninth digit. */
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

/* The MSbar decoupling factor, likewise rounded, by powers of alpha_s / pi, of ln(Q^2 / m^2) and of the light
 * flavours. */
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

typedef struct trajectory {
    const running_scheme *scheme;
    double q2, alpha_s;
} trajectory;

static void match_flavours(trajectory *path, int from, int to) {
    const int light = from < to ? from : to, heavy = from + to - light;
    if (from == to || path->scheme->mass2[heavy] == 0)
        return;
    const double logarithm = log(path->q2 / path->scheme->mass2[heavy]);
    double by_order[MAX_LOOPS + 1] = {1};
    for (int order = 0; order < path->scheme->loops; order++)
        for (int power = 0; power <= MAX_LOOPS; power++)
            by_order[order + 1] +=
                pow(logarithm, power) *
                polynomial((from < to ? GAINING_A_FLAVOUR : LOSING_A_FLAVOUR)[order][power], 3, light);
    path->alpha_s *= polynomial(by_order, MAX_LOOPS + 1, path->alpha_s / PI);
}

static bool has_diverged(const trajectory *path) {
    return !(path->alpha_s > 0 && path->alpha_s <= LARGEST_COUPLING);
}

/* Runge-Kutta steps in ln Q^2 for 1 / alpha_s, which is nearly linear in it. The coupling runs `stretch`
 * times as far as the scale does. */
static void evolve(trajectory *path, int flavours, double q2, double stretch) {
    double beta[MAX_LOOPS];
    dp_beta_coefficients(flavours, beta);
    const int loops = path->scheme->loops;
    const double span = stretch * log(q2 / path->q2);
    const int steps = (int)ceil(fabs(span) * 1000);
    double inverse = 1 / path->alpha_s;
    for (int n = 0; n < steps && inverse >= 1 / LARGEST_COUPLING; n++) {
        const double h = span / steps;
        const double k1 = polynomial(beta, loops, 1 / inverse);
        const double k2 = polynomial(beta, loops, 1 / (inverse + h / 2 * k1));
        const double k3 = polynomial(beta, loops, 1 / (inverse + h / 2 * k2));
        const double k4 = polynomial(beta, loops, 1 / (inverse + h * k3));
        inverse += h * (k1 + 2 * k2 + 2 * k3 + k4) / 6;
    }
    path->q2 = q2;
    path->alpha_s = 1 / inverse;
}

/* Goes exactly to q2, through any thresholds on the way. */
static void evolve_through_thresholds(trajectory *path, double q2) {
    const running_scheme *scheme = path->scheme;
    int flavours = active_flavours(scheme, path->q2);
    for (; flavours < active_flavours(scheme, q2); flavours++)
        evolve(path, flavours, scheme->threshold2[flavours + 1], 1);
    for (; flavours > active_flavours(scheme, q2); flavours--)
        evolve(path, flavours, scheme->threshold2[flavours], 1);
    evolve(path, flavours, q2, 1);
}

/* Moves by `step` until within `distance` of the goal. A step has the flavours of its start. The coupling
 * runs by the whole step and the scale by the rounded one, which is the same between two powers of 2. */
static void pace(trajectory *path, double goal, double step, double distance) {
    const running_scheme *scheme = path->scheme;
    while (fabs(goal - path->q2) > distance) {
        const int flavours = active_flavours(scheme, path->q2);
        const double power = exp2(logb(path->q2));
        const double low =
            fmax(nextafter(power, 0), flavours > scheme->fewest_flavours ? scheme->threshold2[flavours] : 0);
        const double high =
            fmin(2 * power, flavours < scheme->most_flavours ? scheme->threshold2[flavours + 1] : INFINITY);
        double q2 = path->q2;
        int steps = 0;
        for (; fabs(goal - q2) > distance && q2 > low && q2 <= high; steps++)
            q2 += step;
        evolve(path, flavours, q2, steps * step / (q2 - path->q2));
    }
}

/* LHAPDF steps in Q^2, stops up to 0.001 GeV^2 short of a knot, and tabulates what it has there. That shifts
 * the coupling by up to 1e-4, so we stop where it does; but the steps only count off Q^2. Where they would be
 * too many, or below 1 GeV, we go to the knot itself. */
static void approach(trajectory *path, double knot_q2, bool with_care) {
    const double stride = with_care ? 2.0 / 5 : 2.0, tolerance = with_care ? 0.001 / 5 : 0.001;
    const bool upwards = knot_q2 > path->q2;
    if (path->q2 < 1 || knot_q2 < 0.5 || fmax(path->q2, knot_q2) > (upwards ? 1e8 : 1e4)) {
        evolve_through_thresholds(path, knot_q2);
        return;
    }
    if (upwards)
        pace(path, knot_q2, stride, nextafter(10 * stride, 0));
    else if (path->q2 - knot_q2 >= 10 * stride)
        pace(path, path->q2 - stride, -stride, stride / 2);
    pace(path, knot_q2, (upwards ? tolerance : -tolerance) / 2.1, tolerance);
}

/* Fills the knots from `first` on in one direction, and returns the one at which it stopped. */
static int sweep(trajectory path, const double *q2, int count, int first, int direction, double *alpha_s) {
    bool after_threshold = false;
    int n = first;
    for (; n >= 0 && n < count; n += direction) {
        const int next = n + direction;
        const bool is_repeat = n != first && q2[n] == q2[n - direction];
        const bool is_threshold = next >= 0 && next < count && q2[next] == q2[n];
        if (!is_repeat)
            approach(&path, q2[n], is_threshold || (after_threshold && direction < 0));
        if (has_diverged(&path))
            break;
        alpha_s[n] = path.alpha_s;
        if (is_threshold && !is_repeat)
            match_flavours(&path, active_flavours(path.scheme, q2[n] * (1 - direction * 1e-9)),
                           active_flavours(path.scheme, q2[n] * (1 + direction * 1e-9)));
        after_threshold = is_repeat;
    }
    return n;
}

int dp_solve_coupling(const running_scheme *scheme, double start_q2, double start, const double *q2,
                      int count, double *alpha_s) {
    const trajectory path = {scheme, start_q2, start};
    int above = 0;
    while (above < count && q2[above] < start_q2)
        above++;
    if (sweep(path, q2, count, above, 1, alpha_s) < count)
        return count;
    return sweep(path, q2, count, above - 1, -1, alpha_s) + 1;
}

static int ascending(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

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
