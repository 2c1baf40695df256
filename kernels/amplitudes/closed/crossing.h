/* From the legs of a process to the slots of its closed form. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_CLOSED_CROSSING_H
#define DIPOLAR_KERNELS_AMPLITUDES_CLOSED_CROSSING_H

#include "kernels/amplitudes/closed/closed_form_table.h"
#include "kernels/base/event/event.h"
#include "kernels/base/event/limits.h"
#include "kernels/base/math/scalar_product.h"

/* The number of colours, and of gluons. */
#define N_C C_A
#define N_G (N_C * N_C - 1)

KERNEL uniform mass_squared(const closed_form *form) { return (uniform)form->mass * form->mass; }

/* This sign turns the product of two physical momenta into that of the outgoing ones. */
KERNEL uniform crossing_sign(const closed_form *form, int i, int j) { return form->sign[i] * form->sign[j]; }

/* Crossing a fermion changes the sign of a spin sum. With two legs incoming, this is the sign for a family
 * of four fermions and a gluon. */
KERNEL uniform four_fermion_sign(const closed_form *form) { return form->sign[GLUON]; }

KERNEL real physical_product(const closed_form *form, const event *ev, int i, int j) {
    return product(ev, form->leg[i], form->leg[j]);
}

KERNEL real outgoing_product(const closed_form *form, const event *ev, int i, int j) {
    return crossing_sign(form, i, j) * physical_product(form, ev, i, j);
}

/* The event has the reciprocal only if both legs are coloured. */
KERNEL real inverse_outgoing_product(const closed_form *form, const event *ev, int i, int j) {
    return crossing_sign(form, i, j) * ev->inverse_products[pair_index(form->leg[i], form->leg[j])];
}

/* Returns p.q for a Born's denominator, and flags the lanes where it has lost five digits. Such events are
 * rare, so rescuing them costs less than scalar_product() would for all. */
KERNEL real pole_product(vec4 p, vec4 q, mask *fragile) {
    const real energies = p.e * q.e;
    const real pq = energies - dot3(p, q);
    *fragile |= less(pq, FRAGILE_DIFFERENCE * energies);
    return pq;
}

/* This is for a p of squared mass m2, which may vanish, and a massless q. A soft recoil leaves a
 * counter-event with angles so small that pole_product() would lose their squares even in a rescue. */
KERNEL real light_pole_product(vec4 p, uniform m2, vec4 q, mask *fragile) {
    if (!IN_HIGH_PRECISION || m2 > 0)
        return pole_product(p, q, fragile);
    return scalar_product(p, 0, q, 0);
}

#endif
