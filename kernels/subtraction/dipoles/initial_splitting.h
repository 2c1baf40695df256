/* The splitting functions of an incoming parton. IF and II dipoles differ only in the two arguments `soft`
 * and `inverse_norm`. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_INITIAL_SPLITTING_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_INITIAL_SPLITTING_H

#include "kernels/subtraction/dipoles/term.h"

/* `soft` is the soft pole less 1, and `inverse_norm` is the factor that normalises w^mu w^nu:
 *
 *           soft                     inverse_norm
 *     IF    1 / (2 - x - z_j) - 1    z_i z_j / p_i.p_j
 *     II    1 / (1 - x) - 1          p_a.p_b / (p_a.p_i p_b.p_i) */
KERNEL splitting_function initial_splitting(dipolar_splitting splitting, real x, real one_minus_x,
                                            real inverse_x, real soft, real inverse_norm) {
    switch (splitting) {
    case DIPOLAR_QUARK_IN_GLUON_OUT: /* 5.81 */
        return diagonal(C_F * (2 * soft + one_minus_x));
    case DIPOLAR_GLUON_IN_QUARK_OUT: /* 5.82 */
        return diagonal(T_R * (1 - 2 * x * one_minus_x));
    case DIPOLAR_QUARK_IN_QUARK_OUT: /* 5.83 */
        return correlated(C_F * x, 2 * C_F * one_minus_x * inverse_x * inverse_norm);
    case DIPOLAR_GLUON_IN_GLUON_OUT: /* 5.85 */
        return correlated(2 * C_A * (soft + x * one_minus_x),
                          2 * C_A * one_minus_x * inverse_x * inverse_norm);
    case DIPOLAR_QUARK_TO_GLUON_QUARK:
    case DIPOLAR_GLUON_TO_QUARKS:
    case DIPOLAR_GLUON_TO_GLUONS:
    case DIPOLAR_SQUARK_TO_GLUON_SQUARK:
    case DIPOLAR_GLUINO_TO_GLUON_GLUINO:
        break;
    }
    UNREACHABLE();
}

#endif
