/* Initial-state emitter a, final-state spectator j: section 5.3. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_IF_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_IF_H

#include "kernels/subtraction/dipoles/initial_splitting.h"
#include "kernels/subtraction/dipoles/mixed.h"

/* 5.71 */
KERNEL dipole_term if_term(const mapping_row *row, dipolar_splitting splitting, const event *ev,
                           const mixed_kinematics *k) {
    const real inverse_pi_pj = ev->inverse_products[row->ij], inverse_pa_pi = ev->inverse_products[row->ik];
    dipole_term term;
    term.cut_variable = k->z_i;
    term.propagator = RATIO(1, 2) * inverse_pa_pi * k->inverse_x;
    term.splitting = initial_splitting(splitting, k->x, k->one_minus_x, k->inverse_x, k->soft_i,
                                       k->z_i * k->z_j * inverse_pi_pj);
    return term;
}

/* The vector p_i / z_i - p_j / z_j of 5.83 and 5.85. */
KERNEL vec4 if_vector(const mapping_row *row, const event *ev) {
    const real pa_P = ev->products[row->ik] + ev->products[row->jk];
    const vec4 w = combine(pa_P * ev->inverse_products[row->ik], ev->p[row->i],
                           -pa_P * ev->inverse_products[row->jk], ev->p[row->j]);
    return transverse_part(w, ev->p[row->k], ev->inverse_energy[row->k]);
}

#endif
