/* One path into one limit: what is measured along it, and the verdict on that. */
#ifndef DIPOLAR_HOST_SUBTRACTION_CHECK_LIMITS_PATH_H
#define DIPOLAR_HOST_SUBTRACTION_CHECK_LIMITS_PATH_H

#include <stdbool.h>

#include "dipolar/limits.h"

enum { MOST_PATH_POINTS = 48 };

typedef struct limit_path {
    dipolar_approach approach; /* with its sqrt_s filled in; lambda is not read */
    bool in_doubles;           /* the amplitudes are a provider's, and lose their digits on the way */

    int dipoles, removed;
    int points;
    double lambda[MOST_PATH_POINTS];
    double remainder[MOST_PATH_POINTS]; /* sum / real - 1 */
    double residue[MOST_PATH_POINTS];   /* of the real's pole, up to a constant factor */
    double share[MOST_PATH_POINTS];     /* of the limit's dipoles in the real; NaN if an alpha cut has one */
} limit_path;

/* Fills in a path, given its first two members. */
dipolar_status dp_walk_path(dipolar_engine *engine, const dipolar_plan *plan, double step, limit_path *path,
                            dipolar_error *error);

/* Fills in the curve's members from `verdict` to `points`. */
void dp_judge_path(const limit_path *path, double allowed, dipolar_limit_curve *curve);

#endif
