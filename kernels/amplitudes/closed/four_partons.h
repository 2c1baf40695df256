/* g g g g, Q Qbar g g and Q Qbar q qbar, summed over colours and spins, with g_s = 1. In every physical
 * crossing the signs cancel, so these take the products of the physical momenta.
 * Proved in derivations/four_gluons.frm, two_gluons.frm and four_quarks.frm. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_CLOSED_FOUR_PARTONS_H
#define DIPOLAR_KERNELS_AMPLITUDES_CLOSED_FOUR_PARTONS_H

#include "kernels/amplitudes/closed/crossing.h"
#include "kernels/amplitudes/correlators.h"

/* Four slots split into two pairs in three ways: (01)(23), (02)(13) and (03)(12). For either pair i, j of a
 * split, the exclusive or of i and j is the slot that goes with 0. Complementary pairs have the same product,
 * but for the mass. */
KERNEL int partner_of_first(int i, int j) { return i ^ j; }

/* All colour orderings of four gluons share this factor. s, t, u are one gluon's products with the others. */
KERNEL real four_gluons_prefactor(real s, real t, real u) {
    return 2 * N_C * N_C * N_G * square((s * s + t * t + u * u) * reciprocal(s * t * u));
}

KERNEL real four_gluons_squared(const closed_form *form, const event *ev) {
    const real s = physical_product(form, ev, 0, 1);
    const real t = physical_product(form, ev, 0, 2);
    const real u = physical_product(form, ev, 0, 3);
    return four_gluons_prefactor(s, t, u) * (s * s + t * t + u * u);
}

/* Flipping one helicity makes the amplitude vanish, so there is no spin correlation. */
KERNEL correlators four_gluons_correlators(const vec4 *p, int emitter, int spectator, vec4 v, mask *fragile) {
    const int partner = partner_of_first(emitter, spectator);
    /* s belongs to the correlated pair, and t and u to the other two of the legs 1, 2 and 3. */
    const real s = light_pole_product(p[0], 0, p[partner], fragile);
    const real t = light_pole_product(p[0], 0, p[partner % 3 + 1], fragile);
    const real u = light_pole_product(p[0], 0, p[(partner + 1) % 3 + 1], fragile);
    const real colour = -N_C / 2 * four_gluons_prefactor(s, t, u) * (t * t + u * u);
    return make_correlators(colour, colour * dot3(v, v) * RATIO(1, 2));
}

/* Each colour ordering of Q Qbar g g is a multiple of the amplitude with two photons. With a1 = Q.k1,
 * a2 = Q.k2, c = k1.k2 and w = m^2 c / (a1 a2), the square of that amplitude is 8 (massless + massive). */
typedef struct two_gluons {
    real massless;  /* (a1^2 + a2^2) / (a1 a2) */
    real massive;   /* w (2 - w) */
    real first;     /* (a2 / c)^2, the squared multiple for the ordering with the first gluon next to Q */
    real second;    /* (a1 / c)^2, for the ordering with the second gluon next to Q */
    real inverse_a; /* 1 / (a1 a2) */
} two_gluons;

/* One division gives both 1 / c and 1 / (a1 a2). */
KERNEL two_gluons make_two_gluons(real a1, real a2, real c, uniform m2) {
    const real inverse = reciprocal(a1 * a2 * c);
    const real inverse_c = inverse * (a1 * a2);
    two_gluons parts;
    parts.inverse_a = inverse * c;
    const real w = m2 * c * parts.inverse_a;
    parts.massless = (a1 * a1 + a2 * a2) * parts.inverse_a;
    parts.massive = w * (2 - w);
    parts.first = square(a2 * inverse_c);
    parts.second = square(a1 * inverse_c);
    return parts;
}

KERNEL real two_gluons_squared(const closed_form *form, const event *ev) {
    const two_gluons parts = make_two_gluons(
        physical_product(form, ev, QUARK, FIRST_GLUON), physical_product(form, ev, QUARK, FIRST_GLUON + 1),
        physical_product(form, ev, FIRST_GLUON, FIRST_GLUON + 1), mass_squared(form));
    return 2 * N_G / N_C * (N_C * N_C * (parts.first + parts.second) - 1) * (parts.massless + parts.massive);
}

/* Returns <T_i.T_j> for two slots, divided by massless + massive. */
KERNEL real two_gluons_colour(const two_gluons *parts, int i, int j) {
    const int partner = partner_of_first(i, j);
    const bool are_quarks = i < FIRST_GLUON && j < FIRST_GLUON,
               are_gluons = i >= FIRST_GLUON && j >= FIRST_GLUON;
    const uniform neighbours = -N_G * N_C * N_C;
    const uniform first = are_quarks ? N_G : partner == FIRST_GLUON + 1 ? 0 : neighbours;
    const uniform second = are_quarks ? N_G : partner == FIRST_GLUON ? 0 : neighbours;
    const uniform photons = are_quarks ? -N_G * (1 + 1 / (N_C * N_C)) : are_gluons ? 0 : N_G;
    return photons + first * parts->first + second * parts->second;
}

KERNEL correlators two_gluons_correlators(const closed_form *form, const vec4 *p, int emitter, int spectator,
                                          bool with_spin, vec4 v, mask *fragile) {
    const vec4 quark = p[form->leg[QUARK]];
    const vec4 k1 = p[form->leg[FIRST_GLUON]];
    const vec4 k2 = p[form->leg[FIRST_GLUON + 1]];
    const uniform m2 = mass_squared(form);
    const real a1 = light_pole_product(quark, m2, k1, fragile);
    const real a2 = light_pole_product(quark, m2, k2, fragile);
    const two_gluons parts = make_two_gluons(a1, a2, light_pole_product(k1, 0, k2, fragile), m2);
    const real colour = two_gluons_colour(&parts, emitter, spectator);

    real polarised = splat(0);
    if (with_spin) {
        /* The eikonal current Q / Q.k - Qbar / Qbar.k of the emitter k, along v. */
        const real vq = dot3(v, quark);
        const real vqbar = dot3(v, p[form->leg[ANTIQUARK]]);
        const real current = emitter == FIRST_GLUON ? vq * a2 - vqbar * a1 : vq * a1 - vqbar * a2;
        polarised = RATIO(1, 2) * dot3(v, v) * parts.massless + m2 * square(current * parts.inverse_a);
    }
    return make_correlators(colour * (parts.massless + parts.massive), colour * polarised);
}

/* pr = Q.q, ps = Q.qbar, rs = q.qbar */
KERNEL real four_quarks(real pr, real ps, real rs, uniform m2) {
    return 2 * N_G * (pr * pr + ps * ps + m2 * rs) * square(reciprocal(rs));
}

KERNEL real four_quarks_squared(const closed_form *form, const event *ev) {
    return four_quarks(physical_product(form, ev, QUARK, FERMION),
                       physical_product(form, ev, QUARK, ANTIFERMION),
                       physical_product(form, ev, FERMION, ANTIFERMION), mass_squared(form));
}

/* T_i.T_j is a number, as there is one colour structure. */
KERNEL uniform four_quarks_colour(int i, int j) {
    if (partner_of_first(i, j) == ANTIQUARK)
        return 1 / (2 * N_C);
    return partner_of_first(i, j) == FERMION ? -1 / N_C : (2 - N_C * N_C) / (2 * N_C);
}

KERNEL correlators four_quarks_correlators(const closed_form *form, const vec4 *p, int emitter, int spectator,
                                           mask *fragile) {
    const vec4 quark = p[form->leg[QUARK]];
    const vec4 r = p[form->leg[FERMION]];
    const vec4 s = p[form->leg[ANTIFERMION]];
    const real squared =
        four_quarks(dot(quark, r), dot(quark, s), light_pole_product(r, 0, s, fragile), mass_squared(form));
    return make_correlators(four_quarks_colour(emitter, spectator) * squared, splat(0));
}

#endif
