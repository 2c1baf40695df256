/* A series in epsilon, up to its finite term. */
#ifndef DIPOLAR_KERNELS_BASE_MATH_LAURENT_H
#define DIPOLAR_KERNELS_BASE_MATH_LAURENT_H

#include "kernels/base/math/real.h"

typedef struct laurent {
    real double_pole, single_pole, finite;
} laurent;

KERNEL laurent make_laurent(real double_pole, real single_pole, real finite) {
    const laurent a = {double_pole, single_pole, finite};
    return a;
}

KERNEL laurent add_laurent(laurent a, laurent b) {
    return make_laurent(a.double_pole + b.double_pole, a.single_pole + b.single_pole, a.finite + b.finite);
}

KERNEL laurent scale_laurent(real factor, laurent a) {
    return make_laurent(factor * a.double_pole, factor * a.single_pole, factor * a.finite);
}

/* Returns a (mu'^2 / mu^2)^eps, given ln(mu'^2 / mu^2). I depends on its scale in just this way. */
KERNEL laurent change_scale(laurent a, real log_ratio) {
    return make_laurent(a.double_pole, a.single_pole + log_ratio * a.double_pole,
                        a.finite + log_ratio * (a.single_pole + RATIO(1, 2) * log_ratio * a.double_pole));
}

#endif
