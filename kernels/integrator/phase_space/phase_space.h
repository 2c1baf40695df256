/* From the unit cube to events of any multiplicity. docs/integration.md describes the variables. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_PHASE_SPACE_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_PHASE_SPACE_H

#include "kernels/base/event/balance.h"
#include "kernels/base/event/products.h"
#include "kernels/integrator/phase_space/emission.h"

/* Where an event keeps the momentum of a node: its clusters follow the legs that it has room for. */
KERNEL int place_of(int node) { return node < ROOT_NODE ? node : node - ROOT_NODE + LEG_ROOM; }

/* An event near its centre-of-mass frame, where its products keep the most digits. */
typedef struct sampled_event {
    vec4 p[2 * LEG_ROOM];
    real fraction[2];
    real s;      /* of the incoming legs */
    real weight; /* d eta_0 d eta_1 d Phi, for the fractions that vary */
} sampled_event;

/* The mass of a cluster above its lightest, which is less than `room`. */
KERNEL real sample_mass(const node_row *node, real room, unit_point *point) {
    const uniform lightest = node->lightest;
    const real u = take(point);
    return mass_above(lightest,
                      sample_peak(u, room * (room + 2 * lightest), node->mass2.centre - lightest * lightest,
                                  node->mass2.width, &point->weight));
}

/* The first decay's azimuth is left to the rotation of the whole event. */
KERNEL decay_angles sample_angles(const node_row *node, const decay *system, bool is_root,
                                  unit_point *point) {
    real backward = take(point);
    if (node->exchange > 0) { /* Q^2 is proportional to 1 - cos theta */
        const real most = system->release * (system->release + 2 * system->mass[1]),
                   inverse = reciprocal(most);
        const real least = real_min(splat(node->least_exchange), RATIO(1, 2) * most);
        backward = (least + sample_peak(backward, most - least, 0, node->exchange, &point->weight)) * inverse;
        point->weight *= inverse;
    }
    return make_angles(1 - backward, backward, is_root ? splat(0) : take(point));
}

/* `room` is the root's mass above its lightest. */
KERNEL void sample_decays(const space_table *space, real room, unit_point *point, vec4 *p) {
    real rooms[LEG_ROOM];
    rooms[0] = room;
    for (int cluster = 0; cluster < space->clusters; cluster++) {
        const node_row *node = &space->nodes[ROOT_NODE + cluster];
        decay system = {p[place_of(ROOT_NODE + cluster)], {splat(0), splat(0)}, rooms[cluster]};
        for (int n = 0; n < 2; n++) {
            const int child = node->child[n];
            system.mass[n] = splat(space->nodes[child].lightest);
            if (child < ROOT_NODE)
                continue;
            const real above = rooms[child - ROOT_NODE] =
                sample_mass(&space->nodes[child], system.release, point);
            point->weight *= 1 / (2 * PI);
            system.mass[n] += above;
            system.release = real_max(system.release - above, REAL_EPSILON * above);
        }
        const decay_angles angles = sample_angles(node, &system, cluster == 0, point);
        point->weight *= decay_along(&system, &p[place_of(node->axis)], &angles, &p[place_of(node->child[0])],
                                     &p[place_of(node->child[1])]);
    }
}

/* This sector's share of a point: 1 / p_i.p_j summed over its pairs, over the sum for all singular pairs. */
KERNEL real sector_share(const space_table *space, const vec4 *p) {
    event ev;
    for (int leg = 0; leg < space->legs.count; leg++)
        ev.p[leg] = p[leg];
    const closeness never = {0, splat(0)};
    take_products(&space->legs, space->legs.count, &ev, never);
    real ours = splat(0), all = splat(0);
    for (int pair = 0; pair < space->legs.count * (space->legs.count - 1) / 2; pair++) {
        if (space->roles[pair] == PAIR_REGULAR)
            continue;
        const real pole = reciprocal(real_max(ev.products[pair], splat(1e-100)));
        all += pole;
        if (space->roles[pair] == PAIR_OURS)
            ours += pole;
    }
    return ours * reciprocal(all);
}

/* Returns the factor by which the emission raises s. `most` is how far it may, less 1. */
KERNEL real sample_emission(const space_table *space, real M, real most, unit_point *point, vec4 *p) {
    if (space->emission.kind == MAPPING_INITIAL)
        return emit_initial(space, M, most, point, p);
    if (space->emission.kind == MAPPING_MIXED)
        return emit_mixed(&space->emission, most, point, p);
    emit_final(&space->emission, point, p);
    return splat(1);
}

/* Shares tau = eta_0 eta_1 between the beams, flat in rapidity. */
KERNEL void sample_fractions(const space_table *space, real tau, unit_point *point, real *fraction) {
    fraction[0] = space->hadron[0] ? tau : splat(1);
    fraction[1] = space->hadron[1] ? tau : splat(1);
    if (!space->hadron[0] || !space->hadron[1])
        return;
    const real log_tau = real_log(tau);
    point->weight *= -log_tau;
    fraction[0] = real_exp(take(point) * log_tau);
    fraction[1] = tau * reciprocal(fraction[0]);
}

KERNEL void sample_event(const space_table *space, unit_point *point, sampled_event *ev) {
    const node_row *root = &space->nodes[ROOT_NODE];
    const uniform S = 4 * space->beam_energy[0] * space->beam_energy[1];
    real room = real_sqrt(splat(S)) - root->lightest;
    if (space->hadron[0] || space->hadron[1]) {
        room = sample_mass(root, room, point);
        point->weight *= 1 / S;
    }
    const real M = room + root->lightest, half = RATIO(1, 2) * M, zero = splat(0);
    ev->p[0] = make_vec4(half, zero, zero, half);
    ev->p[1] = make_vec4(half, zero, zero, -half);
    ev->p[place_of(ROOT_NODE)] = make_vec4(M, zero, zero, zero);
    sample_decays(space, room, point, ev->p);

    ev->s = square(M);
    if (space->emits)
        ev->s *=
            sample_emission(space, M, real_max(S * reciprocal(ev->s) - 1, splat(REAL_EPSILON)), point, ev->p);
    for (int leg = 2; leg < space->legs.count; leg++)
        ev->p[leg].e = shell_energy(ev->p[leg], space->legs.mass[leg]);
    sample_fractions(space, ev->s * (1 / S), point, ev->fraction);
    ev->weight = space->is_sector ? point->weight * sector_share(space, ev->p) : point->weight;
}

#endif
