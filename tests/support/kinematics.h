/* Four-vectors as plain arrays, for checking results. */
#ifndef DIPOLAR_TESTS_KINEMATICS_H
#define DIPOLAR_TESTS_KINEMATICS_H

#include "tests/support/harness.h"

static inline double minkowski(const double *p, const double *q) {
    return p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3];
}

/* The momenta, [legs][4], are on shell and balanced within `tolerance` of the incoming energy. */
void assert_physical(const dipolar_process *process, const double *momenta, double tolerance);

/* One fixed Lorentz transformation with no special axis, applied to `count` vectors in place. */
void transform_generically(double *vectors, int64_t count);

#endif
