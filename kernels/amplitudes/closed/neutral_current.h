/* Q(p) Qbar(q) l(l) lbar(n), with or without g(k), through a photon or a Z, summed over colours and spins,
 * with e = g_s = 1. Proved in derivations/neutral_current.frm. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_CLOSED_NEUTRAL_CURRENT_H
#define DIPOLAR_KERNELS_AMPLITUDES_CLOSED_NEUTRAL_CURRENT_H

#include "kernels/amplitudes/closed/crossing.h"
#include "kernels/amplitudes/correlators.h"

/* One number for each coupling_product of a neutral_current. */
typedef struct chiralities {
    real same, opposite, flip;
} chiralities;

KERNEL real weigh_bosons(const coupling_product *couplings, real photon, real interference, real z) {
    return precise_value(couplings->photon) * photon + precise_value(couplings->interference) * interference +
           precise_value(couplings->z) * z;
}

/* Returns couplings times squared propagators, given l.n for outgoing momenta. `flip` includes its m^2. */
KERNEL chiralities boson_exchange(const closed_form *form, real ln) {
    const neutral_current *current = &form->current;
    const uniform mass_width = (uniform)current->mz * current->wz;
    const real off_peak = 2 * ln - (uniform)current->mz * current->mz;
    const real over_s = reciprocal(2 * ln);
    const real photon = square(over_s);
    const real z = reciprocal(square(off_peak) + mass_width * mass_width);
    const real interference = over_s * off_peak * z;
    const chiralities weights = {weigh_bosons(&current->same, photon, interference, z),
                                 weigh_bosons(&current->opposite, photon, interference, z),
                                 weigh_bosons(&current->flip, photon, interference, z) * mass_squared(form)};
    return weights;
}

KERNEL real weigh_chiralities(const chiralities *weights, real same, real opposite, real flip) {
    return 16 * N_C * (weights->same * same + weights->opposite * opposite + weights->flip * flip);
}

/* Takes the products of the physical momenta; p.l = q.n and p.n = q.l. */
KERNEL real quarks_leptons(const closed_form *form, real pl, real pn, real ln) {
    const chiralities weights = boson_exchange(form, crossing_sign(form, FERMION, ANTIFERMION) * ln);
    return weigh_chiralities(&weights, pl * pl, pn * pn, ln);
}

KERNEL real quarks_leptons_squared(const closed_form *form, const event *ev) {
    return quarks_leptons(form, physical_product(form, ev, QUARK, FERMION),
                          physical_product(form, ev, QUARK, ANTIFERMION),
                          physical_product(form, ev, FERMION, ANTIFERMION));
}

KERNEL correlators quarks_leptons_correlators(const closed_form *form, const vec4 *p, mask *fragile) {
    const vec4 quark = p[form->leg[QUARK]];
    const vec4 l = p[form->leg[FERMION]];
    const vec4 n = p[form->leg[ANTIFERMION]];
    const real squared = quarks_leptons(form, dot(quark, l), dot(quark, n), pole_product(l, n, fragile));
    return make_correlators(-C_F * squared, splat(0));
}

/* From here on all momenta are outgoing. */

/* A lepton's products with the partons. */
typedef struct lepton_products {
    real p, q, k;
} lepton_products;

typedef struct radiating_quarks {
    lepton_products l, n;
    real pq, ln;
    real over_kp, over_kq;
} radiating_quarks;

/* -J^2 for the eikonal current J = p / k.p - q / k.q. As J.k = 0, it is the square |J x k|^2 / E_k^2 of a
 * cross product. Unlike the usual three terms, that does not cancel at threshold or in the dead cone. */
KERNEL real eikonal_factor(const closed_form *form, const vec4 *p, const radiating_quarks *s) {
    const vec4 k = p[form->leg[GLUON]];
    const vec4 j = combine((uniform)form->sign[QUARK] * s->over_kp, p[form->leg[QUARK]],
                           (uniform)-form->sign[ANTIQUARK] * s->over_kq, p[form->leg[ANTIQUARK]]);
    const real across =
        square(j.y * k.z - j.z * k.y) + square(j.z * k.x - j.x * k.z) + square(j.x * k.y - j.y * k.x);
    return across * reciprocal(square(k.e));
}

/* Quark and lepton l have the same chirality. Swapping l and n gives the opposite ones. */
KERNEL real chiral_sum(const radiating_quarks *s, lepton_products l, lepton_products n, real eikonal,
                       uniform m2) {
    const real from_p =
        (l.p + l.k * (1 + s->pq * s->over_kq - m2 * s->over_kp)) * s->over_kp - l.q * s->over_kq;
    const real from_q =
        (n.q + n.k * (1 + s->pq * s->over_kp - m2 * s->over_kq)) * s->over_kq - n.p * s->over_kp;
    return l.p * n.q * eikonal + n.q * from_p + l.p * from_q;
}

KERNEL real unpolarised_gluon(const closed_form *form, const vec4 *p, const radiating_quarks *s,
                              const chiralities *weights) {
    const uniform m2 = mass_squared(form);
    const real eikonal = eikonal_factor(form, p, s);
    return C_F * four_fermion_sign(form) *
           weigh_chiralities(weights, chiral_sum(s, s->l, s->n, eikonal, m2),
                             chiral_sum(s, s->n, s->l, eikonal, m2),
                             s->ln * eikonal - 2 * s->l.k * s->n.k * s->over_kp * s->over_kq);
}

/* The products of the gluon's polarisation vector v. */
typedef struct polarisation {
    real p_over_kp, q_over_kq, v;
} polarisation;

/* This is the part of chiral_sum() in which the gluon has the polarisation v. vl = v.l and vn = v.n. */
KERNEL real chiral_part(const radiating_quarks *s, lepton_products l, lepton_products n,
                        const polarisation *v, real vl, real vn) {
    const real current = v->p_over_kp - v->q_over_kq;
    const real from_p = current * l.p - (vl - l.k * v->p_over_kp);
    const real from_q = current * n.q + (vn - n.k * v->q_over_kq);
    const real isotropic = s->ln + s->pq * l.k * n.k * s->over_kp * s->over_kq -
                           (l.p + l.q) * n.k * s->over_kq - (n.p + n.q) * l.k * s->over_kp;
    return from_p * from_q + RATIO(1, 2) * v->v * isotropic;
}

/* v.p for a slot's outgoing momentum, as v has no energy. */
KERNEL real along_slot(const closed_form *form, const vec4 *p, vec4 v, int slot) {
    return (uniform)-form->sign[slot] * dot3(v, p[form->leg[slot]]);
}

KERNEL real polarised_gluon(const closed_form *form, const vec4 *p, const radiating_quarks *s,
                            const chiralities *weights, vec4 vector) {
    const polarisation v = {along_slot(form, p, vector, QUARK) * s->over_kp,
                            along_slot(form, p, vector, ANTIQUARK) * s->over_kq, -dot3(vector, vector)};
    const real vl = along_slot(form, p, vector, FERMION);
    const real vn = along_slot(form, p, vector, ANTIFERMION);
    const real flip =
        s->ln * square(v.p_over_kp - v.q_over_kq) + v.v * s->l.k * s->n.k * s->over_kp * s->over_kq;
    return C_F * four_fermion_sign(form) *
           weigh_chiralities(weights, chiral_part(s, s->l, s->n, &v, vl, vn),
                             chiral_part(s, s->n, s->l, &v, vn, vl), flip);
}

KERNEL lepton_products lepton_in_event(const closed_form *form, const event *ev, int slot) {
    const lepton_products products = {outgoing_product(form, ev, slot, QUARK),
                                      outgoing_product(form, ev, slot, ANTIQUARK),
                                      outgoing_product(form, ev, slot, GLUON)};
    return products;
}

KERNEL real quarks_leptons_gluon_squared(const closed_form *form, const event *ev) {
    const radiating_quarks s = {lepton_in_event(form, ev, FERMION),
                                lepton_in_event(form, ev, ANTIFERMION),
                                outgoing_product(form, ev, QUARK, ANTIQUARK),
                                outgoing_product(form, ev, FERMION, ANTIFERMION),
                                reciprocal(outgoing_product(form, ev, GLUON, QUARK)),
                                reciprocal(outgoing_product(form, ev, GLUON, ANTIQUARK))};
    const chiralities weights = boson_exchange(form, s.ln);
    return unpolarised_gluon(form, ev->p, &s, &weights);
}

KERNEL real outgoing_dot(const closed_form *form, const vec4 *p, int i, int j) {
    return crossing_sign(form, i, j) * dot(p[form->leg[i]], p[form->leg[j]]);
}

KERNEL real outgoing_pole(const closed_form *form, const vec4 *p, int i, int j, mask *fragile) {
    return crossing_sign(form, i, j) * pole_product(p[form->leg[i]], p[form->leg[j]], fragile);
}

KERNEL lepton_products lepton_in_born(const closed_form *form, const vec4 *p, int slot) {
    const lepton_products products = {outgoing_dot(form, p, slot, QUARK),
                                      outgoing_dot(form, p, slot, ANTIQUARK),
                                      outgoing_dot(form, p, slot, GLUON)};
    return products;
}

KERNEL correlators quarks_leptons_gluon_correlators(const closed_form *form, const vec4 *p, int emitter,
                                                    int spectator, bool with_spin, vec4 v, mask *fragile) {
    const radiating_quarks s = {lepton_in_born(form, p, FERMION),
                                lepton_in_born(form, p, ANTIFERMION),
                                outgoing_dot(form, p, QUARK, ANTIQUARK),
                                outgoing_pole(form, p, FERMION, ANTIFERMION, fragile),
                                reciprocal(outgoing_pole(form, p, GLUON, QUARK, fragile)),
                                reciprocal(outgoing_pole(form, p, GLUON, ANTIQUARK, fragile))};
    const chiralities weights = boson_exchange(form, s.ln);
    /* With three partons, colour conservation makes T_i.T_j a number. */
    const uniform colour = emitter == GLUON || spectator == GLUON ? -C_A / 2 : C_A / 2 - C_F;
    return make_correlators(colour * unpolarised_gluon(form, p, &s, &weights),
                            with_spin ? colour * polarised_gluon(form, p, &s, &weights, v) : splat(0));
}

#endif
