/* At tree level sum / real is a power series in h, which is sqrt(lambda) in a collinear limit and lambda in
 * the others. Its constant term is found by Richardson's extrapolation, which sees an error far smaller than
 * the remainder at any point that doubles can reach. */
#include <math.h>

#include "host/subtraction/check/limits_path.h"

enum { MOST_ORDER = 6 };

static const double safety = 10;       /* of an uncertainty, over the scatter of neighbouring estimates */
static const double significance = 10; /* of a failure, in uncertainties */
static const double coarsest = 1e-3;   /* uncertainty with which a limit can pass */
static const double vanishing_share = 1e-6; /* a Born that is zero but for rounding gives less */

typedef struct estimate {
    double value, uncertainty;
    int points; /* up to the last that entered */
} estimate;

/* Neville's table: at[n][order] is the value at h = 0 of the polynomial through points n - order to n. */
typedef struct tableau {
    double at[MOST_PATH_POINTS][MOST_ORDER + 1];
} tableau;

static void fill_tableau(const limit_path *path, const double *series, tableau *t) {
    const double power = path->approach.limit.region == DIPOLAR_REGION_COLLINEAR ? 0.5 : 1;
    for (int n = 0; n < path->points; n++) {
        t->at[n][0] = isnan(path->share[n]) ? NAN : series[n];
        for (int order = 1; order <= MOST_ORDER && order <= n; order++) {
            const double lever = pow(path->lambda[n - order] / path->lambda[n], power) - 1;
            t->at[n][order] = t->at[n][order - 1] + (t->at[n][order - 1] - t->at[n - 1][order - 1]) / lever;
        }
    }
}

/* Built-in amplitudes answer for the deepest point. A provider's are taken where they do best, and the next
 * point must confirm it, since noise can make two estimates agree by chance. An uncertainty is weighed
 * against 1 + value, so that a real which noise has blown up does not pass for a steady sum / real = 0. */
static estimate extrapolate(const limit_path *path, const double *series) {
    tableau t;
    fill_tableau(path, series, &t);
    estimate best = {NAN, NAN, path->points};
    double least = INFINITY;
    const int ahead = path->in_doubles;
    for (int n = path->in_doubles ? 1 : path->points - 1; n + ahead < path->points; n++)
        for (int order = 0; order < n && order <= MOST_ORDER; order++) {
            const double value = t.at[n][order];
            const double scatter = fabs(value - t.at[n - 1][order]) + fabs(value - t.at[n + ahead][order]);
            if (scatter / fabs(1 + value) < least) {
                least = scatter / fabs(1 + value);
                best = (estimate){value, safety * scatter, n + ahead + 1};
            }
        }
    return best;
}

static dipolar_verdict verdict_on(estimate offset, double allowed) {
    const double excess = fabs(offset.value) - allowed;
    if (excess > significance * offset.uncertainty)
        return DIPOLAR_VERDICT_FAILED;
    const bool passes = excess <= offset.uncertainty && offset.uncertainty < coarsest;
    return passes ? DIPOLAR_VERDICT_PASSED : DIPOLAR_VERDICT_UNRESOLVED;
}

/* With nothing to subtract, the real's pole must have no residue. */
static dipolar_verdict verdict_without_born(const limit_path *path, int first, double allowed) {
    double relative[MOST_PATH_POINTS];
    for (int n = 0; n < path->points; n++)
        relative[n] = fabs(path->residue[n] / path->residue[first]);
    const dipolar_verdict verdict = verdict_on(extrapolate(path, relative), allowed);
    return verdict == DIPOLAR_VERDICT_PASSED ? DIPOLAR_VERDICT_REGULAR : verdict;
}

void dp_judge_path(const limit_path *path, double allowed, dipolar_limit_curve *curve) {
    int first = 0;
    while (first < path->points && isnan(path->share[first]))
        first++;
    estimate offset = {-1, 0, path->points};
    if (first < path->points && path->share[first] < vanishing_share) {
        curve->verdict = verdict_without_born(path, first, allowed);
    } else {
        offset = extrapolate(path, path->remainder);
        curve->verdict = verdict_on(offset, allowed);
    }
    curve->dipoles = path->dipoles;
    curve->removed = path->removed;
    curve->event = path->approach.first_event;
    curve->offset = offset.value;
    curve->uncertainty = offset.uncertainty;
    curve->points = curve->verdict == DIPOLAR_VERDICT_UNRESOLVED ? path->points : offset.points;
}
