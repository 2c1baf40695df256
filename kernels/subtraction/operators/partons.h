/* The flavour constants. Divided by the Casimir, they depend on the spin alone. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_PARTONS_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_PARTONS_H

#include "kernels/base/math/dilog.h"
#include "kernels/subtraction/operators/model.h"

/* gamma / T^2: 5.91, C.7, C.12 */
KERNEL uniform anomalous_dimension(const operator_model *model, parton_spin spin) {
    switch (spin) {
    case SPIN_FERMION:
        return RATIO(3, 2);
    case SPIN_SCALAR:
        return 2;
    case SPIN_GLUON:
        return RATIO(11, 6) - RATIO(2, 3) * T_R / C_A * model->light_flavours;
    case SPIN_COUNT:
        break;
    }
    UNREACHABLE();
}

/* K / T^2: 6.17, C.7, C.12 */
KERNEL uniform cusp_constant(const operator_model *model, parton_spin spin) {
    switch (spin) {
    case SPIN_FERMION:
        return RATIO(7, 2) - ZETA2;
    case SPIN_SCALAR:
        return 4 - ZETA2;
    case SPIN_GLUON:
        return RATIO(67, 18) - ZETA2 - RATIO(10, 9) * T_R / C_A * model->light_flavours;
    case SPIN_COUNT:
        break;
    }
    UNREACHABLE();
}

/* Dimensional reduction lowers K / T^2 of a massless parton by this much. */
KERNEL uniform reduction_constant(const operator_model *model, parton_spin spin) {
    switch (model->regularisation) {
    case DIPOLAR_CDR:
        return 0;
    case DIPOLAR_DIMENSIONAL_REDUCTION:
        return spin == SPIN_FERMION ? RATIO(1, 2) : RATIO(1, 6);
    }
    UNREACHABLE();
}

/* Looking these up costs less than choosing them anew for every pair and channel. */
typedef struct spin_constants {
    uniform gamma[SPIN_COUNT];
    uniform insertion[2][SPIN_COUNT]; /* (gamma + K) / T^2 - pi^2/3 of 6.16, by whether there is a mass */
} spin_constants;

KERNEL void set_spin_constants(const operator_model *model, spin_constants *constants) {
    for (int number = 0; number < SPIN_COUNT; number++) {
        const parton_spin spin = (parton_spin)number;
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
