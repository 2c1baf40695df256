/* The sectors of a real phase space partition unity. The weight of each is the sum of its pairs' poles,
 * divided by the sum over all singular pairs. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_SECTOR_WEIGHT_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_SECTOR_WEIGHT_H

#include "kernels/base/event/products.h"
#include "kernels/integrator/phase_space/tables.h"

/* Between hadrons, the distance of a pair is its squared relative pT, as in the kT algorithm:
 *
 *     m_Tj^2  to a beam i,    2 p_i.p_j min(m_Ti, m_Tj) / max(m_Ti, m_Tj)  to an outgoing leg i.
 *
 * Unlike p_i.p_j, that does not mistake a hard forward jet for an emission. */
KERNEL real transverse_distance(const event *ev, const real *mt, int i, int j) {
    if (i < 2)
        return square(mt[j]);
    return 2 * ev->products[pair_index(i, j)] * real_min(mt[i], mt[j]) * reciprocal(real_max(mt[i], mt[j]));
}

KERNEL real sector_weight(const phase_space_table *space, const vec4 *p) {
    event ev;
    real mt[LEG_ROOM];
    for (int leg = 0; leg < space->legs.count; leg++) {
        ev.p[leg] = p[leg];
        if (space->is_divided_by_pt && leg >= 2)
            mt[leg] = real_sqrt(square(p[leg].x) + square(p[leg].y) +
                                space->legs.mass[leg] * space->legs.mass[leg]);
    }
    const closeness never = {0, splat(0)};
    take_products(&space->legs, space->legs.count, &ev, never);
    real in_sector = splat(0), all = splat(0);
    for (int j = 2; j < space->legs.count; j++)
        for (int i = 0; i < j; i++) {
            const int role = space->roles[pair_index(i, j)];
            if (role == PAIR_REGULAR)
                continue;
            const real distance = space->is_divided_by_pt ? square(transverse_distance(&ev, mt, i, j))
                                                          : ev.products[pair_index(i, j)];
            const real pole = reciprocal(real_max(distance, splat(1e-100)));
            all += pole;
            if (role == PAIR_IN_SECTOR)
                in_sector += pole;
        }
    return in_sector * reciprocal(all);
}

#endif
