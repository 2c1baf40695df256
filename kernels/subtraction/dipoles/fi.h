/* Final-state emitter ij, initial-state spectator a: section 5.2. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_FI_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_FI_H

#include "kernels/subtraction/dipoles/mixed.h"

/* `propagator` is 1 / ((p_i + p_j)^2 - m_ij^2). The soft poles are those of mixed_map(), less 1. */
KERNEL splitting_function fi_splitting(const mapping_row *row, dipolar_splitting splitting, three_pairs p,
                                       const mixed_kinematics *k, real propagator) {
    const uniform m2 = (uniform)row->mass_j * row->mass_j;
    switch (splitting) {
    case DIPOLAR_GLUON_TO_QUARKS: /* 5.51 */
        return correlated(splat(T_R), -4 * T_R * propagator);
    case DIPOLAR_GLUON_TO_GLUONS: { /* 5.40 of Catani and Seymour, hep-ph/9605323 */
        const real soft_j = (p.ik - p.ij) * reciprocal(p.ij + p.jk);
        return correlated(2 * C_A * (k->soft_i + soft_j), 4 * C_A * propagator);
    }
    case DIPOLAR_SQUARK_TO_GLUON_SQUARK: /* C.3 */
        return diagonal(C_F * (2 * k->soft_i - 2 * m2 * propagator));
    case DIPOLAR_QUARK_TO_GLUON_QUARK:
    case DIPOLAR_GLUINO_TO_GLUON_GLUINO: { /* 5.50, with 2 / (2 - x - z_j) - 1 - z_j = 2 soft_i + z_i */
        const uniform colour = splitting == DIPOLAR_GLUINO_TO_GLUON_GLUINO ? C_A : C_F;
        return diagonal(colour * (2 * k->soft_i + k->z_i - 2 * m2 * propagator));
    }
    case DIPOLAR_QUARK_IN_GLUON_OUT:
    case DIPOLAR_GLUON_IN_QUARK_OUT:
    case DIPOLAR_QUARK_IN_QUARK_OUT:
    case DIPOLAR_GLUON_IN_GLUON_OUT:
        break;
    }
    UNREACHABLE();
}

/* 5.40 */
KERNEL dipole_term fi_term(const mapping_row *row, dipolar_splitting splitting, const event *ev,
                           const mixed_kinematics *k) {
    const real propagator = inverse_virtuality(row, splitting, ev);
    dipole_term term;
    term.cut_variable = k->one_minus_x;
    term.propagator = propagator * k->inverse_x;
    term.splitting = fi_splitting(row, splitting, pairs_of(row, ev), k, propagator);
    return term;
}

KERNEL vec4 fi_vector(const mapping_row *row, event *ev, const mixed_kinematics *k) {
    return final_gluon_vector(row, ev, k->z_i, k->z_j, mixed_recoil(row, ev, k));
}

#endif
