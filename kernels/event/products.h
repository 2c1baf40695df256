/* The scalar products of an event, free of cancellation. */
#ifndef DIPOLAR_KERNELS_EVENT_PRODUCTS_H
#define DIPOLAR_KERNELS_EVENT_PRODUCTS_H

#include "kernels/event/event.h"

/* A pair of coloured legs is close if p_i.p_j is below angle E_i E_j, or below floor. */
typedef struct closeness {
    uniform angle;
    real floor;
} closeness;

typedef struct polar_leg {
    vec4 direction; /* the unit vector n in x, y, z, and |p| in e */
    real defect;    /* E - |p| */
} polar_leg;

KERNEL polar_leg to_polar(vec4 p, uniform mass) {
    polar_leg leg;
    const real length = mass > 0 ? real_sqrt(dot3(p, p)) : p.e;
    /* A leg at rest has no direction, and needs none. */
    leg.direction = scale(reciprocal(real_max(length, splat(1e-150))), p);
    leg.direction.e = length;
    leg.defect = mass > 0 ? mass * mass * reciprocal(p.e + length) : splat(0);
    return leg;
}

/* p.q = |p||q| |n_p - n_q|^2 / 2 + (E_p - |p|) E_q + |p| (E_q - |q|) */
KERNEL real polar_product(polar_leg p, polar_leg q, real energy_q) {
    const vec4 gap = subtract(p.direction, q.direction);
    return p.direction.e * RATIO(1, 2) * q.direction.e * dot3(gap, gap) +
           (p.defect * energy_q + p.direction.e * q.defect);
}

/* Fills ev->products, and returns the lanes that have a close pair. */
KERNEL mask take_products(const leg_table *legs, event *ev, closeness close) {
    polar_leg polar[MAX_LEGS];
    for (int leg = 0; leg < legs->count; leg++)
        polar[leg] = to_polar(ev->p[leg], legs->mass[leg]);

    mask found = no_lanes();
    real *next = ev->products;
    for (int i = 1; i < legs->count; i++) {
        const polar_leg p = polar[i];
        const real angular_bound = close.angle * ev->p[i].e;
        const uint32_t partners = (legs->coloured >> i & 1) ? legs->coloured : 0;
        for (int j = 0; j < i; j++) {
            const real pq = polar_product(p, polar[j], ev->p[j].e);
            *next++ = pq;
            if (partners >> j & 1)
                found = found | less(pq, real_max(angular_bound * ev->p[j].e, close.floor));
        }
    }
    return found;
}

#endif
