/* The functions of the velocity of an outgoing pair Q Qbar, with x = (1 - beta) / (1 + beta). */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_LOOPS_VELOCITY_H
#define DIPOLAR_KERNELS_AMPLITUDES_LOOPS_VELOCITY_H

#include "kernels/base/math/dilog.h"

typedef struct velocity_functions {
    real beta2, over_beta;
    real log_beta;
    real log_mean;    /* ln((1 + beta) / 2) = -ln(1 + x) */
    real y;           /* -ln x */
    real y_over_beta; /* 2 at threshold */
    real dilog;       /* Li2(1 - x) */
    real soft;        /* [pi^2 - y^2 / 2 - 2 Li2(1 - x)] / beta, which holds the Coulomb singularity */
} velocity_functions;

/* The rounding of s reaches beta as REAL_EPSILON / beta^2, however the formulas are arranged. */
KERNEL mask is_at_threshold(real beta2) { return less(real_abs(beta2), splat(REAL_EPSILON * 1e12)); }

/* Here r = m^2 / s and log_s = -ln r. 1 - beta cancels for a small mass, so y comes from
 * x = 4r / (1 + beta)^2, and 1 - x is 2 beta / (1 + beta). */
KERNEL velocity_functions make_velocity_functions(real r, real log_s, mask *fragile) {
    velocity_functions v;
    v.beta2 = 1 - 4 * r;
    *fragile |= is_at_threshold(v.beta2);
    const real beta = real_sqrt(v.beta2);
    v.over_beta = reciprocal(beta);
    v.log_beta = real_log(beta);
    v.log_mean = real_log(RATIO(1, 2) * (1 + beta));
    v.y = log_s + 2 * v.log_mean;
    v.y_over_beta = v.y * v.over_beta;
    v.dilog = dilog_from_logs(2 * beta * reciprocal(1 + beta), v.log_beta - v.log_mean, -v.y);
    v.soft = (6 * ZETA2 - RATIO(1, 2) * square(v.y) - 2 * v.dilog) * v.over_beta;
    return v;
}

#endif
