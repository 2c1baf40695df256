/* Initial-state emitter a, initial-state spectator b: section 5.5 of Catani and Seymour, hep-ph/9605323. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_II_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_II_H

#include "kernels/subtraction/dipoles/initial_splitting.h"

typedef struct ii_kinematics {
    real x, one_minus_x, inverse_x;
    real v;    /* p_a.p_i / p_a.p_b */
    real soft; /* x / (1 - x) */
} ii_kinematics;

/* Sums the products of `leg` with the legs from `first` up to `end`, without the emitted leg i. */
KERNEL real product_with_others(const event *ev, int i, int leg, int first, int end) {
    real sum = splat(-0.0); /* x + -0 is x even for x = -0, so the compiler can drop the first addition. */
    UNROLLED
    for (int other = first; other < end; other++)
        if (other != i)
            sum += product(ev, leg, other);
    return sum;
}

KERNEL uniform leg_mass_squared(const leg_table *legs, int leg) {
    return (uniform)legs->mass[leg] * legs->mass[leg];
}

/* x = K^2 / 2 p_a.p_b, where K = p_a + p_b - p_i. That difference cancels at small x, so K is taken as the
 * sum of the other outgoing legs. `count` and `i` repeat the table's, so that a caller can make them
 * constants. */
KERNEL ii_kinematics ii_map(const leg_table *legs, int count, int i, const mapping_row *row, event *ev) {
    ii_kinematics k;
    const real pa_pi = ev->products[row->ij], pb_pi = ev->products[row->ik];
    const real inverse_pa_pb = ev->inverse_products[row->jk];
    real K2 = splat(0);
    UNROLLED
    for (int leg = 2; leg < count; leg++)
        if (leg != i)
            K2 += leg_mass_squared(legs, leg) + 2 * product_with_others(ev, i, leg, 2, leg);
    k.x = K2 * RATIO(1, 2) * inverse_pa_pb;
    k.one_minus_x = (pa_pi + pb_pi) * inverse_pa_pb;
    k.v = pa_pi * inverse_pa_pb;
    two_reciprocals(k.x, k.one_minus_x, &k.inverse_x, &k.soft);
    k.soft *= k.x;
    ev->fragile = ev->fragile | is_small_difference(k.x, splat(1));
    return k;
}

/* The Lorentz transformation that takes K to K~ = x p_a + p_b moves every outgoing leg:
 *
 *     p -> p - 2 p.(K + K~) / (K + K~)^2 (K + K~) + 2 p.K / K^2 K~,
 *
 * where K^2 = 2 x p_a.p_b and (K + K~)^2 = 8 x p_a.p_b + 2 (1 - x) p_a.p_i are sums of positive terms. */
KERNEL void ii_move_legs(const leg_table *legs, int count, int i, const mapping_row *row, const event *ev,
                         const ii_kinematics *k, vec4 *born) {
    const int a = row->j, b = row->k;
    const vec4 p_a = ev->p[a], p_b = ev->p[b];
    born[a] = scale(k->x, p_a);
    born[b] = p_b;

    const vec4 mapped_K = add(scale(k->x, p_a), p_b),
               K_sum = add(mapped_K, subtract(add(p_a, p_b), ev->p[i]));
    const real two_over_K2 = k->inverse_x * ev->inverse_products[row->jk];
    const real two_over_K_sum2 =
        reciprocal(4 * k->x * ev->products[row->jk] + k->one_minus_x * ev->products[row->ij]);
    UNROLLED
    for (int leg = 2; leg < count; leg++) {
        if (leg == i)
            continue;
        const real *with_beams = &ev->products[pair_index(leg, 0)]; /* the product with leg 1 comes next */
        const real p_K = leg_mass_squared(legs, leg) + product_with_others(ev, i, leg, 2, leg) +
                         product_with_others(ev, i, leg, leg + 1, count);
        const real p_K_sum = p_K + (k->x * with_beams[a] + with_beams[b]);
        const int born_leg = leg - (leg > i);
        born[born_leg] = add_scaled(add_scaled(ev->p[leg], p_K * two_over_K2, mapped_K),
                                    -p_K_sum * two_over_K_sum2, K_sum);
    }
}

KERNEL dipole_term ii_term(const mapping_row *row, dipolar_splitting splitting, const event *ev,
                           const ii_kinematics *k) {
    const real inverse_pa_pi = ev->inverse_products[row->ij], inverse_pb_pi = ev->inverse_products[row->ik];
    dipole_term term;
    term.cut_variable = k->v;
    term.propagator = RATIO(1, 2) * inverse_pa_pi * k->inverse_x;
    term.splitting = initial_splitting(splitting, k->x, k->one_minus_x, k->inverse_x, k->soft,
                                       ev->products[row->jk] * inverse_pa_pi * inverse_pb_pi);
    return term;
}

/* The vector p_i - (p_a.p_i / p_a.p_b) p_b. */
KERNEL vec4 ii_vector(const mapping_row *row, const event *ev, const ii_kinematics *k) {
    const vec4 w = add_scaled(ev->p[row->i], -k->v, ev->p[row->k]);
    return transverse_part(w, ev->p[row->j], ev->inverse_energy[row->j]);
}

#endif
