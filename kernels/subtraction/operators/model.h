/* The choices that define the operators, as plain data. The kernels and the reference both read them. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_MODEL_H
#define DIPOLAR_KERNELS_SUBTRACTION_OPERATORS_MODEL_H

#include <stdint.h>

#include "dipolar/operators.h"

enum { MAX_HEAVY_FLAVOURS = 6 };

/* The operators depend on a parton only through its mass, its Casimir and this. A gluino is a fermion. */
typedef enum parton_spin { SPIN_FERMION, SPIN_SCALAR, SPIN_GLUON, SPIN_COUNT } parton_spin;

typedef struct operator_model {
    double kappa;
    double alpha_cut[4]; /* by dipolar_kind */
    double heavy_mass[MAX_HEAVY_FLAVOURS];
    int32_t heavy_flavours;
    int32_t light_flavours;
    dipolar_scheme scheme;
    dipolar_convention convention;
    dipolar_regularisation regularisation;
    dipolar_prefactor prefactor;
} operator_model;

#endif
