/* What the four kinds of dipole have in common. */
#ifndef DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_TERM_H
#define DIPOLAR_KERNELS_SUBTRACTION_DIPOLES_TERM_H

#include "kernels/base/event/event.h"
#include "kernels/base/event/limits.h"
#include "kernels/subtraction/dipoles/tables.h"

/* A splitting function over 8 pi alpha_s:  scalar (delta_ss' or -g^{mu nu}) + tensor w^mu w^nu. */
typedef struct splitting_function {
    real scalar;
    real tensor;
} splitting_function;

/* A dipole without its Born and its vector. */
typedef struct dipole_term {
    real cut_variable; /* the dipole is kept where this is at most alpha */
    real propagator;   /* including the factor 1 / x of FI, IF and II */
    splitting_function splitting;
} dipole_term;

/* The scalar products of a mapping's three legs. */
typedef struct three_pairs {
    real ij, ik, jk;
} three_pairs;

KERNEL three_pairs pairs_of(const mapping_row *row, const event *ev) {
    const three_pairs three = {ev->products[row->ij], ev->products[row->ik], ev->products[row->jk]};
    return three;
}

KERNEL splitting_function correlated(real scalar, real tensor) {
    const splitting_function function = {scalar, tensor};
    return function;
}

KERNEL splitting_function diagonal(real scalar) { return correlated(scalar, splat(0)); }

/* Returns the lanes where a difference, which should be positive, has lost five digits of its terms. */
KERNEL mask is_small_difference(real difference, real terms) {
    return less(difference, FRAGILE_DIFFERENCE * terms);
}

/* Returns w - (w^0 / p^0) p. Near the collinear limit w lies almost along the gluon's momentum p, a part that
 * drops out of the Born only through the Ward identity. Taking it away here spares the Born that
 * cancellation. */
KERNEL vec4 transverse_part(vec4 w, vec4 p, real inverse_energy) {
    vec4 v = add_scaled(w, -w.e * inverse_energy, p);
    v.e = splat(0);
    return v;
}

/* The vector w = z_i p_i - z_j p_j of 5.17, 5.19 and 5.51, for the Born's gluon p = p_i + p_j - recoil.
 * Multiples of p drop out, so we take whichever of
 *
 *     w + z_j p = (z_i + z_j) p_i - z_j recoil,        w - z_i p = -(z_i + z_j) p_j + z_i recoil
 *
 * lacks the harder parton, whose rounding would swamp a soft one. */
KERNEL vec4 final_gluon_vector(const mapping_row *row, event *ev, real z_i, real z_j, vec4 recoil) {
    const vec4 p_i = ev->p[row->i], p_j = ev->p[row->j], gluon = subtract(add(p_i, p_j), recoil);
    const mask i_softer = less(p_i.e, p_j.e);
    const vec4 w = combine(choose(i_softer, z_i + z_j, -(z_i + z_j)), choose_vec4(i_softer, p_i, p_j),
                           choose(i_softer, -z_j, z_i), recoil);
    const vec4 v = transverse_part(w, gluon, reciprocal(gluon.e));
    if (row->mass_i > 0) /* v vanishes at a heavy pair's threshold, where no scalar product is small. */
        ev->fragile = ev->fragile | is_small_difference(dot3(v, v), FRAGILE_DIFFERENCE * p_i.e * p_j.e);
    return v;
}

/* (p_i + p_j)^2 - m_ij^2 = 2 p_i.p_j + m_i^2 + m_j^2 - m_ij^2, in which nothing cancels. */
KERNEL real virtuality(const mapping_row *row, const event *ev) {
    return 2 * ev->products[row->ij] + precise_value(row->mass_excess);
}

/* Unless a gluon splits into quarks the virtuality is 2 p_i.p_j, whose reciprocal the event has already. */
KERNEL real inverse_virtuality(const mapping_row *row, dipolar_splitting splitting, const event *ev) {
    return splitting == DIPOLAR_GLUON_TO_QUARKS ? reciprocal(virtuality(row, ev))
                                                : RATIO(1, 2) * ev->inverse_products[row->ij];
}

/* The Born's legs are the real's without the emitted one. */
KERNEL int real_leg(const mapping_row *row, int born_leg) { return born_leg + (born_leg >= row->i); }

#endif
