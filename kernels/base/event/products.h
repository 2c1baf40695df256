/* The scalar products of an event, free of cancellation. */
#ifndef DIPOLAR_KERNELS_BASE_EVENT_PRODUCTS_H
#define DIPOLAR_KERNELS_BASE_EVENT_PRODUCTS_H

#include "kernels/base/event/event.h"
#include "kernels/base/math/scalar_product.h"

/* A pair of coloured legs is close if p_i.p_j is below angle E_i E_j, or below floor. */
typedef struct closeness {
    uniform angle;
    real floor;
} closeness;

/* Fills in the event's products and reciprocals, and returns the lanes that have a close pair. */
OUTLINED_IN_RESCUE mask take_products(const leg_table *legs, int count, event *ev, closeness close) {
#ifdef DIPOLAR_DOUBLE_DOUBLE
    vec4 *const velocity = ev->velocity;
#else
    vec4 velocity[LEG_ROOM];
#endif
    UNROLLED
    for (int leg = 0; leg < count; leg++) {
        ev->inverse_energy[leg] = inverse_energy_of(ev->p[leg]);
        velocity[leg] = velocity_of(ev->p[leg], legs->mass[leg], ev->inverse_energy[leg]);
    }

    real least_opening = splat(INFINITY), least_product = splat(INFINITY);
    int64_t pair = 0;
    UNROLLED
    for (int i = 1; i < count; i++) {
        const vec4 u = velocity[i];
        const real energy = ev->p[i].e;
        const uint32_t partners = (legs->coloured >> i & 1) ? legs->coloured : 0;
        UNROLLED
        for (int j = 0; j < i; j++, pair++) {
            const real opening = opening_between(u, velocity[j]);
            const real pq = product_from_opening(energy, ev->p[j].e, opening);
            ev->products[pair] = pq;
            if (partners >> j & 1) {
                ev->inverse_products[pair] = reciprocal(pq);
                least_opening = real_min(opening, least_opening);
                least_product = real_min(pq, least_product);
            }
        }
    }
    return less(least_opening, splat(2 * close.angle)) | less(least_product, close.floor);
}

#endif
