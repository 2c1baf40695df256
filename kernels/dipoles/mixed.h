/* The kinematics that FI and IF dipoles share: final legs i and j, incoming leg a. Sections 5.2.1 and 5.3.1.
 */
#ifndef DIPOLAR_KERNELS_DIPOLES_MIXED_H
#define DIPOLAR_KERNELS_DIPOLES_MIXED_H

#include "kernels/dipoles/term.h"

typedef struct mixed_kinematics {
    real pi_pj, pa_pi, pa_pj;
    real virtuality;                /* (p_i + p_j)^2 - m_ij^2 */
    real x, one_minus_x, inverse_x; /* 5.42, 5.74 */
    real z_i, z_j;
    real soft_i;          /* 1 / (2 - x - z_j) - 1, where i is massless and j keeps its mass */
    vec4 recoil;          /* (1 - x) p_a */
    vec4 final, incoming; /* 5.43, 5.73 */
} mixed_kinematics;

KERNEL mixed_kinematics mixed_map(const mapping_row *row, event *ev) {
    mixed_kinematics k;
    k.pi_pj = ev->products[row->ij];
    k.pa_pi = ev->products[row->ik];
    k.pa_pj = ev->products[row->jk];
    k.virtuality = virtuality(row, k.pi_pj);

    const real pa_P = k.pa_pi + k.pa_pj, inverse_pa_P = reciprocal(pa_P);
    k.z_i = k.pa_pi * inverse_pa_P;
    k.z_j = k.pa_pj * inverse_pa_P;
    k.one_minus_x = k.virtuality * RATIO(1, 2) * inverse_pa_P;
    const real x_pa_P = pa_P - k.virtuality * RATIO(1, 2);
    k.x = x_pa_P * inverse_pa_P;
    k.inverse_x = pa_P * reciprocal(x_pa_P);
    k.soft_i = (k.pa_pj - k.pi_pj) * reciprocal(k.pi_pj + k.pa_pi);

    const vec4 P = add(ev->p[row->i], ev->p[row->j]), p_a = ev->p[row->k];
    k.recoil = scale(k.one_minus_x, p_a);
    k.final = subtract(P, k.recoil);
    k.incoming = scale(k.x, p_a);
    ev->fragile = ev->fragile | is_small_difference(k.x, splat(1)) | is_small_difference(k.final.e, P.e);
    return k;
}

#endif
