/* Initial-state emitter a, initial-state spectator b: section 5.5 of Catani and Seymour, hep-ph/9605323. */
#ifndef DIPOLAR_KERNELS_DIPOLES_II_H
#define DIPOLAR_KERNELS_DIPOLES_II_H

#include "kernels/dipoles/initial_splitting.h"

typedef struct ii_kinematics {
    real pa_pi, pb_pi, pa_pb;
    real inverse_pa_pb;
    real x, one_minus_x, inverse_x;
    real v; /* p_a.p_i / p_a.p_b */
} ii_kinematics;

/* p.K for an outgoing leg of the Born, with K = p_a + p_b - p_i taken as the sum of those legs. Unlike that
 * difference, the sum does not cancel at small x. */
KERNEL real product_with_recoil(const leg_table *legs, const mapping_row *row, const event *ev, int leg) {
    const uniform mass = legs->mass[real_leg(row, leg)];
    real sum = splat(mass * mass);
    for (int other = 2; other < legs->count - 1; other++)
        if (other != leg)
            sum += product(ev, real_leg(row, leg), real_leg(row, other));
    return sum;
}

KERNEL ii_kinematics ii_map(const leg_table *legs, const mapping_row *row, event *ev) {
    ii_kinematics k;
    k.pa_pi = ev->products[row->ij];
    k.pb_pi = ev->products[row->ik];
    k.pa_pb = ev->products[row->jk];
    k.inverse_pa_pb = reciprocal(k.pa_pb);
    k.v = k.pa_pi * k.inverse_pa_pb;
    k.one_minus_x = (k.pa_pi + k.pb_pi) * k.inverse_pa_pb;
    real K2 = splat(0);
    for (int leg = 2; leg < legs->count - 1; leg++)
        K2 += product_with_recoil(legs, row, ev, leg);
    k.x = K2 * RATIO(1, 2) * k.inverse_pa_pb;
    k.inverse_x = reciprocal(k.x);
    ev->fragile = ev->fragile | is_small_difference(k.x, splat(1));
    return k;
}

/* The Lorentz transformation that takes K = p_a + p_b - p_i to K~ = x p_a + p_b moves every outgoing leg:
 *     p -> p - 2 p.(K + K~) / (K + K~)^2 (K + K~) + 2 p.K / K^2 K~ */
KERNEL void ii_born_momenta(const leg_table *legs, const mapping_row *row, const event *ev,
                            const ii_kinematics *k, vec4 *born) {
    const int a = row->j, b = row->k;
    born[a] = scale(k->x, ev->p[a]);
    born[b] = ev->p[b];

    const vec4 mapped_K = add(born[a], born[b]);
    const vec4 both_K = add(mapped_K, subtract(add(ev->p[a], ev->p[b]), ev->p[row->i]));
    const real two_over_K2 = k->inverse_x * k->inverse_pa_pb;
    const real two_over_both2 = reciprocal(4 * k->x * k->pa_pb + k->one_minus_x * k->pa_pi);
    for (int leg = 2; leg < legs->count - 1; leg++) {
        const int from = real_leg(row, leg);
        const real p_pa = product(ev, from, a), p_pb = product(ev, from, b);
        const real p_K = product_with_recoil(legs, row, ev, leg);
        const real p_both = p_K + (k->x * p_pa + p_pb);
        born[leg] = add(ev->p[from], combine(p_K * two_over_K2, mapped_K, -p_both * two_over_both2, both_K));
    }
}

KERNEL void ii_term(const mapping_row *row, const dipole_row *dipole, const event *ev, const ii_kinematics *k,
                    dipole_term *term) {
    const real inverse_pa_pi = reciprocal(k->pa_pi);
    term->variables[0] = k->one_minus_x;
    term->variables[1] = term->cut_variable = k->v;
    term->propagator = RATIO(1, 2) * inverse_pa_pi * k->inverse_x;

    real inverse_norm = splat(0);
    if (dipole->has_tensor) {
        const vec4 w = subtract(ev->p[row->i], scale(k->v, ev->p[row->k]));
        term->vector = transverse_part(w, ev->p[row->j]);
        inverse_norm = k->pa_pb * inverse_pa_pi * reciprocal(k->pb_pi);
    }
    term->splitting = initial_splitting(dipole->splitting, k->x, k->one_minus_x, k->inverse_x,
                                        k->x * reciprocal(k->one_minus_x), inverse_norm);
}

#endif
