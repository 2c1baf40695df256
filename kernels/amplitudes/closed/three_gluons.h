/* Q Qbar g g g, summed over colours and spins, with g_s = 1. Proved in derivations/three_gluons.frm.
 *
 * With all momenta outgoing, a_i = Q.k_i, b_i = Qbar.k_i, c_i = k_j.k_k and d = Q.Qbar + m^2. These obey the
 * relations of massless kinematics. The square of the colour ordering (Q, i, j, k, Qbar) is then
 *
 *     8 numerator / (a_i c_k c_i b_k d) + 8 m^2 [(m^2 phi - sum psi_n)^2 + sum psi_n (psi_n - c_n phi)]
 *
 * The first term is the Parke-Taylor form. phi and the psi_n are amplitudes with scalars for the gluons, and
 * satisfy the same linear relations between orderings as the true ones; so the colour sum acts on each
 * product alone. No term is more singular than the result in a soft or collinear limit. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_CLOSED_THREE_GLUONS_H
#define DIPOLAR_KERNELS_AMPLITUDES_CLOSED_THREE_GLUONS_H

#include "kernels/amplitudes/closed/crossing.h"

enum { GLUONS = 3, ORDERINGS = 6 };

typedef struct three_gluon_products {
    real a[GLUONS], b[GLUONS], c[GLUONS], d;
} three_gluon_products;

typedef struct ordering {
    int i, j, k;
} ordering;

/* An amplitude for each ordering, by its first and its last gluon. */
typedef struct ordered_amplitudes {
    real from_to[GLUONS][GLUONS];
} ordered_amplitudes;

/* Numbers the orderings: 012, 120 and 201 are the cyclic ones, and 021, 102 and 210 follow. */
KERNEL ordering nth_ordering(int n) {
    const int step = n < GLUONS ? 1 : 2;
    const ordering o = {n % GLUONS, (n + step) % GLUONS, (n + 2 * step) % GLUONS};
    return o;
}

/* The ordering (i, k) with gluon j made a photon is the sum over the places of j: (j, i, k), (i, j, k) and
 * (i, k, j). */
KERNEL real with_photon(const ordered_amplitudes *x, ordering o) {
    return x->from_to[o.j][o.k] + x->from_to[o.i][o.k] + x->from_to[o.i][o.j];
}

/* With three photons, the amplitude is the sum of all six orderings. */
KERNEL real with_photons(const ordered_amplitudes *x) {
    return with_photon(x, nth_ordering(0)) + with_photon(x, nth_ordering(ORDERINGS - 1));
}

/* The sum over colours, in units of N_G / 8, from the sums over orderings with no, one and three photons. */
KERNEL real three_gluon_colours(real none, real one, real three) {
    return N_C * N_C * none - one + (1 + 1 / (N_C * N_C)) * three;
}

/* Returns the colour sum of the product of two amplitudes. */
KERNEL real interfere(const ordered_amplitudes *x, const ordered_amplitudes *y) {
    real none = splat(0);
    real one = splat(0);
    UNROLLED
    for (int n = 0; n < ORDERINGS; n++) {
        const ordering o = nth_ordering(n);
        none = multiply_add(x->from_to[o.i][o.k], y->from_to[o.i][o.k], none);
        one = multiply_add(with_photon(x, o), with_photon(y, o), one);
    }
    return three_gluon_colours(none, one, with_photons(x) * with_photons(y));
}

KERNEL real parke_taylor_numerator(const three_gluon_products *s, uniform m2) {
    real massless = splat(0);
    real massive = 3 * s->c[0] * s->c[1] * s->c[2];
    UNROLLED
    for (int n = 0; n < GLUONS; n++) {
        const real ab = s->a[n] * s->b[n];
        massless += ab * (square(s->a[n]) + square(s->b[n]));
        massive += ab * (s->d - 2 * s->c[n]) - m2 * square(s->c[n]);
    }
    return massless + 2 * m2 * massive;
}

/* The colour sum of 1 / (a_i c_k c_i b_k d). `over` holds the products' reciprocals. */
KERNEL real parke_taylor_colours(const three_gluon_products *s, const three_gluon_products *over) {
    real none = splat(0);
    real one = splat(0);
    real three = s->d;
    UNROLLED
    for (int n = 0; n < GLUONS; n++) {
        const ordering o = nth_ordering(n);
        const real both_ways = over->a[o.i] * over->b[o.k] + over->a[o.k] * over->b[o.i];
        const real photon = over->a[o.j] * over->b[o.j];
        none += both_ways * (over->c[o.i] * over->c[o.k]);
        one += both_ways * (photon * over->c[o.j]);
        three *= photon;
    }
    return three_gluon_colours(none * over->d, one, three);
}

/* psi_n: gluon n is a scalar that couples to the mass; the other two are a pair of another flavour. */
KERNEL real scalar_pair(const three_gluon_products *s, const three_gluon_products *over, int n, ordering o) {
    if (n == o.j)
        return over->d;
    const real share = n == o.i ? s->b[o.j] * over->a[n] : s->a[o.j] * over->b[n];
    return (share - (s->c[o.i] + s->c[o.k]) * over->d) * over->c[n];
}

/* The colour sum of the square bracket. */
KERNEL real scalar_colours(const three_gluon_products *s, const three_gluon_products *over, uniform m2) {
    ordered_amplitudes phi, psi, total, weighted;
    UNROLLED
    for (int n = 0; n < ORDERINGS; n++) {
        const ordering o = nth_ordering(n);
        phi.from_to[o.i][o.k] = over->a[o.i] * over->b[o.k];
        total.from_to[o.i][o.k] = m2 * phi.from_to[o.i][o.k];
        weighted.from_to[o.i][o.k] = splat(0);
    }
    real sum = splat(0);
    UNROLLED
    for (int gluon = 0; gluon < GLUONS; gluon++) {
        UNROLLED
        for (int n = 0; n < ORDERINGS; n++) {
            const ordering o = nth_ordering(n);
            psi.from_to[o.i][o.k] = scalar_pair(s, over, gluon, o);
            total.from_to[o.i][o.k] -= psi.from_to[o.i][o.k];
            weighted.from_to[o.i][o.k] += s->c[gluon] * psi.from_to[o.i][o.k];
        }
        sum += interfere(&psi, &psi);
    }
    return sum + interfere(&total, &total) - interfere(&phi, &weighted);
}

KERNEL real three_gluons_squared(const closed_form *form, const event *ev) {
    const uniform m2 = mass_squared(form);
    three_gluon_products s, over;
    UNROLLED
    for (int n = 0; n < GLUONS; n++) {
        const ordering o = nth_ordering(n);
        s.a[n] = outgoing_product(form, ev, QUARK, FIRST_GLUON + n);
        s.b[n] = outgoing_product(form, ev, ANTIQUARK, FIRST_GLUON + n);
        s.c[n] = outgoing_product(form, ev, FIRST_GLUON + o.j, FIRST_GLUON + o.k);
        over.a[n] = inverse_outgoing_product(form, ev, QUARK, FIRST_GLUON + n);
        over.b[n] = inverse_outgoing_product(form, ev, ANTIQUARK, FIRST_GLUON + n);
        over.c[n] = inverse_outgoing_product(form, ev, FIRST_GLUON + o.j, FIRST_GLUON + o.k);
    }
    s.d = outgoing_product(form, ev, QUARK, ANTIQUARK) + m2;
    over.d = reciprocal(s.d);

    real sum = parke_taylor_numerator(&s, m2) * parke_taylor_colours(&s, &over);
    if (form->mass != 0)
        sum += m2 * scalar_colours(&s, &over, m2);
    return N_G * crossing_sign(form, QUARK, ANTIQUARK) * sum;
}

#endif
