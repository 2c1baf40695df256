/* The quasi-collinear splitting functions of section 4.2. Here kt2 is -k_perp^2, and zbar is 1 - z: it is
 * passed in so that exchanging the daughters costs no digits. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_QUASI_COLLINEAR_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_QUASI_COLLINEAR_H

#include "kernels/base/math/real.h"

/* P = -g^{mu nu} diagonal + k_perp^mu k_perp^nu tensor, or delta_ss' diagonal */
typedef struct collinear_kernel {
    real diagonal, tensor, average;
} collinear_kernel;

KERNEL collinear_kernel uncorrelated_splitting(real value) {
    const collinear_kernel p = {value, splat(0), value};
    return p;
}

/* The two terms on the left cancel in the dead cone, so they are joined by means of 4.3:
 *
 *     2z / (1 - z) - m^2 / p_i.p_j = 2z / (1 - z) kt2 / (kt2 + (1 - z)^2 m^2). */
KERNEL real massive_eikonal(real z, real zbar, real kt2, uniform mass) {
    return 2 * z / zbar * (kt2 / (kt2 + square(mass * zbar)));
}

/* 4.6 and 4.13, with (1 + z^2) / (1 - z) = 2z / (1 - z) + 1 - z. `casimir` is C_F for a quark and C_A for a
 * gluino. 4.7 and 4.14 exchange z and zbar. */
KERNEL collinear_kernel fermion_splitting(uniform casimir, real z, real zbar, real kt2, uniform mass,
                                          uniform epsilon) {
    return uncorrelated_splitting(casimir * (massive_eikonal(z, zbar, kt2, mass) + (1 - epsilon) * zbar));
}

/* The limit of C.1 and C.3. */
KERNEL collinear_kernel squark_splitting(real z, real zbar, real kt2, uniform mass) {
    return uncorrelated_splitting(C_F * massive_eikonal(z, zbar, kt2, mass));
}

/* 4.8 and 4.15 */
KERNEL collinear_kernel gluon_to_quarks_splitting(real z, real zbar, real kt2, uniform mass,
                                                  uniform epsilon) {
    const real propagator = z * zbar / (kt2 + mass * mass); /* 1 / (p_i + p_j)^2, from 4.3 */
    const collinear_kernel p = {splat(T_R), -4 * T_R * propagator,
                                T_R * (1 - 2 * kt2 * propagator / (1 - epsilon))};
    return p;
}

/* 4.9 and 4.16 */
KERNEL collinear_kernel gluon_to_gluons_splitting(real z, real zbar, real kt2, uniform epsilon) {
    const real poles = z / zbar + zbar / z;
    const collinear_kernel p = {2 * C_A * poles, 4 * C_A * (1 - epsilon) * z * zbar / kt2,
                                2 * C_A * (poles + z * zbar)};
    return p;
}

#endif
