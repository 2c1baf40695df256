/* The flavour constants. Divided by the Casimir, they depend on the spin alone. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_PARTONS_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_PARTONS_H

#include "kernels/base/math/dilog.h"
#include "kernels/subtraction/operators/model.h"

/* gamma / T^2: 5.91, C.7, C.12 */
KERNEL uniform anomalous_dimension(const operator_model *model, int spin) {
    if (spin == SPIN_GLUON)
        return RATIO(11, 6) - RATIO(2, 3) * T_R / C_A * model->light_flavours;
    return spin == SPIN_FERMION ? RATIO(3, 2) : 2;
}

/* K / T^2: 6.17, C.7, C.12 */
KERNEL uniform cusp_constant(const operator_model *model, int spin) {
    if (spin == SPIN_GLUON)
        return RATIO(67, 18) - ZETA2 - RATIO(10, 9) * T_R / C_A * model->light_flavours;
    return (spin == SPIN_FERMION ? RATIO(7, 2) : 4) - ZETA2;
}

/* Dimensional reduction lowers K / T^2 of a massless parton by this much. */
KERNEL uniform reduction_constant(const operator_model *model, int spin) {
    if (model->regularisation == DIPOLAR_CDR)
        return 0;
    return spin == SPIN_FERMION ? RATIO(1, 2) : RATIO(1, 6);
}

/* Looking these up costs less than choosing them anew for every pair and channel. */
typedef struct spin_constants {
    uniform gamma[SPIN_COUNT];
    uniform insertion[2][SPIN_COUNT]; /* (gamma + K) / T^2 - pi^2/3 of 6.16, by whether there is a mass */
} spin_constants;

KERNEL void set_spin_constants(const operator_model *model, spin_constants *constants) {
    for (int spin = 0; spin < SPIN_COUNT; spin++) {
        constants->gamma[spin] = anomalous_dimension(model, spin);
        constants->insertion[1][spin] = constants->gamma[spin] + cusp_constant(model, spin) - 2 * ZETA2;
        constants->insertion[0][spin] = constants->insertion[1][spin] - reduction_constant(model, spin);
    }
}

/* A coloured leg, in all the channels that share a point. */
typedef struct operator_leg {
    uniform mass;
    uniform log_mass2; /* 0 if massless */
    bool incoming;
    bool can_be_gluon;
} operator_leg;

KERNEL bool are_alike(const operator_leg *j, const operator_leg *k) {
    return j->mass == k->mass && j->incoming == k->incoming && j->can_be_gluon == k->can_be_gluon;
}

#endif
