/* A one-loop amplitude at one point, for every renormalisation scale. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_LOOPS_TERMS_H
#define DIPOLAR_KERNELS_AMPLITUDES_LOOPS_TERMS_H

#include "kernels/base/math/laurent.h"

typedef struct loop_terms {
    real born;
    laurent series; /* 2 Re(M0* M1) at the scale below, in units of alpha_s / 2 pi */
    real log_scale2;
    uniform running; /* The coupling's counterterm adds this times the Born per unit of ln mu^2. */
} loop_terms;

/* Returns the series at another scale, for the same value of alpha_s. This takes no logarithm. */
KERNEL laurent loop_at_scale(const loop_terms *terms, real log_mu2) {
    const real log_ratio = log_mu2 - terms->log_scale2;
    laurent moved = change_scale(terms->series, log_ratio);
    moved.finite += log_ratio * terms->running * terms->born;
    return moved;
}

#endif
