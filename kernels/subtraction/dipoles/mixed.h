/* The kinematics of sections 5.2.1 and 5.3.1, for the final legs i and j and the incoming leg a. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_MIXED_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_MIXED_H

#include "kernels/subtraction/dipoles/term.h"

typedef struct mixed_kinematics {
    real x, one_minus_x, inverse_x; /* 5.42, 5.74 */
    real z_i, z_j;
    real soft_i; /* 1 / (2 - x - z_j) - 1, where i is massless and j keeps its mass */
} mixed_kinematics;

/* With P = p_i + p_j, 5.42 gives the two quantities that vanish in a limit as ratios, which do not cancel:
 *
 *     1 - x = (P^2 - m_ij^2) / 2 p_a.P,        2 - x - z_j = (p_i.p_j + p_a.p_i) / p_a.P. */
KERNEL mixed_kinematics mixed_map(const mapping_row *row, event *ev) {
    mixed_kinematics k;
    const real pi_pj = ev->products[row->ij], pa_pi = ev->products[row->ik], pa_pj = ev->products[row->jk];
    const real pa_P = pa_pi + pa_pj, half_virtuality = virtuality(row, ev) * RATIO(1, 2);
    const real x_pa_P = pa_P - half_virtuality;
    const real inverse_pa_P = reciprocal(pa_P);
    k.z_i = pa_pi * inverse_pa_P;
    k.z_j = pa_pj * inverse_pa_P;
    k.one_minus_x = half_virtuality * inverse_pa_P;
    k.x = x_pa_P * inverse_pa_P;
    k.inverse_x = pa_P * reciprocal(x_pa_P);
    k.soft_i = (pa_pj - pi_pj) * reciprocal(pi_pj + pa_pi);

    /* x and the mapped energy are differences, which lose digits if they are small. */
    const real E_P = ev->p[row->i].e + ev->p[row->j].e;
    ev->fragile = ev->fragile | is_small_difference(k.x, splat(1)) |
                  is_small_difference(E_P - k.one_minus_x * ev->p[row->k].e, E_P);
    return k;
}

/* (1 - x) p_a */
KERNEL vec4 mixed_recoil(const mapping_row *row, const event *ev, const mixed_kinematics *k) {
    return scale(k->one_minus_x, ev->p[row->k]);
}

/* 5.43, 5.73 */
KERNEL void mixed_move_legs(const mapping_row *row, const event *ev, const mixed_kinematics *k, vec4 *born) {
    const vec4 P = add(ev->p[row->i], ev->p[row->j]), p_a = ev->p[row->k];
    born[row->born_j] = subtract(P, mixed_recoil(row, ev, k));
    born[row->born_k] = scale(k->x, p_a);
}

#endif
