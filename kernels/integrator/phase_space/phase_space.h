/* From the unit cube to events of any multiplicity. A Born point is a tree of decays, by
 *
 *     d phi(p_1, ..., p_n; Q) = d phi(p_1, P; Q)  dP^2 / (2 pi)  d phi(p_2, ..., p_n; P),
 *
 * and a real event adds one emission to it. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_PHASE_SPACE_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_PHASE_SPACE_H

#include "kernels/base/event/balance.h"
#include "kernels/base/event/products.h"
#include "kernels/integrator/phase_space/emission.h"

/* The index of a node's momentum in a sampled_event. The clusters start at LEG_ROOM there, which may be less
 * than the table's ROOT_NODE. */
KERNEL int place_of(int node) { return node < ROOT_NODE ? node : node - ROOT_NODE + LEG_ROOM; }

/* An event near its centre-of-mass frame, where its products keep the most digits. */
typedef struct sampled_event {
    vec4 p[2 * LEG_ROOM];
    real fraction[2];
    real s;      /* of the incoming legs */
    real weight; /* d eta_0 d eta_1 d Phi, for the fractions that vary */
} sampled_event;

/* Returns a cluster's M - m for its threshold m, up to `kinetic_max`. It samples
 *
 *     M^2 - m^2 = (M - m) (M - m + 2 m). */
KERNEL real sample_mass(const decay_node *node, real kinetic_max, unit_point *point) {
    const uniform threshold = node->threshold;
    const real u = next_coordinate(point);
    return mass_above_threshold(threshold, sample_peak(u, kinetic_max * (kinetic_max + 2 * threshold),
                                                       node->mass2.centre - threshold * threshold,
                                                       node->mass2.width, &point->weight));
}

/* The first decay's azimuth is left to the rotation of the whole event. */
KERNEL decay_angles sample_angles(const decay_node *node, const decay *system, bool is_root,
                                  unit_point *point) {
    real backward = next_coordinate(point);
    if (node->q2_width > 0) {
        /* For a massless child[0],  Q^2 = q2_max (1 - cos theta) / 2  with q2_max = M^2 - m_1^2. */
        const real q2_max = system->kinetic * (system->kinetic + 2 * system->mass[1]),
                   inverse = reciprocal(q2_max);
        const real q2_min = real_min(splat(node->least_q2), RATIO(1, 2) * q2_max);
        backward =
            (q2_min + sample_peak(backward, q2_max - q2_min, 0, node->q2_width, &point->weight)) * inverse;
        point->weight *= inverse;
    }
    return make_angles(1 - backward, backward, is_root ? splat(0) : next_coordinate(point));
}

/* Each cluster shares its kinetic energy between the masses of its children and their motion. */
KERNEL void sample_decays(const phase_space_table *space, real root_kinetic, unit_point *point, vec4 *p) {
    real kinetic_of_cluster[LEG_ROOM];
    kinetic_of_cluster[0] = root_kinetic;
    for (int cluster = 0; cluster < space->clusters; cluster++) {
        const decay_node *node = &space->nodes[ROOT_NODE + cluster];
        decay system = {p[place_of(ROOT_NODE + cluster)], {splat(0), splat(0)}, kinetic_of_cluster[cluster]};
        for (int n = 0; n < 2; n++) {
            const int child = node->child[n];
            system.mass[n] = splat(space->nodes[child].threshold);
            if (child < ROOT_NODE)
                continue;
            const real child_kinetic = kinetic_of_cluster[child - ROOT_NODE] =
                sample_mass(&space->nodes[child], system.kinetic, point);
            point->weight *= 1 / (2 * PI);
            system.mass[n] += child_kinetic;
            system.kinetic = real_max(system.kinetic - child_kinetic, REAL_EPSILON * child_kinetic);
        }
        const decay_angles angles = sample_angles(node, &system, cluster == 0, point);
        point->weight *= decay_along(&system, &p[place_of(node->axis)], &angles, &p[place_of(node->child[0])],
                                     &p[place_of(node->child[1])]);
    }
}

/* The sectors partition unity. The weight of this one is the sum of 1 / p_i.p_j over its pairs, divided by
 * the sum over all singular pairs. */
KERNEL real sector_weight(const phase_space_table *space, const vec4 *p) {
    event ev;
    for (int leg = 0; leg < space->legs.count; leg++)
        ev.p[leg] = p[leg];
    const closeness never = {0, splat(0)};
    take_products(&space->legs, space->legs.count, &ev, never);
    real in_sector = splat(0), all = splat(0);
    for (int pair = 0; pair < space->legs.count * (space->legs.count - 1) / 2; pair++) {
        if (space->roles[pair] == PAIR_REGULAR)
            continue;
        const real pole = reciprocal(real_max(ev.products[pair], splat(1e-100)));
        all += pole;
        if (space->roles[pair] == PAIR_IN_SECTOR)
            in_sector += pole;
    }
    return in_sector * reciprocal(all);
}

/* Returns the factor 1/x by which the emission raises s. The beams allow 1/x - 1 up to `r_max`. */
KERNEL real sample_emission(const phase_space_table *space, real M, real r_max, unit_point *point, vec4 *p) {
    switch ((mapping_kind)space->emission.kind) {
    case MAPPING_INITIAL:
        return emit_initial(space, M, r_max, point, p);
    case MAPPING_MIXED:
        return emit_mixed(&space->emission, r_max, point, p);
    case MAPPING_FINAL:
        emit_final(&space->emission, point, p);
        break;
    }
    return splat(1);
}

/* Shares tau = eta_0 eta_1 between the beams, flat in rapidity:
 *
 *     eta_0 = tau^u,    d eta_0 d eta_1 = -ln(tau) d tau du. */
KERNEL void sample_fractions(const phase_space_table *space, real tau, unit_point *point, real *fraction) {
    fraction[0] = space->hadron[0] ? tau : splat(1);
    fraction[1] = space->hadron[1] ? tau : splat(1);
    if (!space->hadron[0] || !space->hadron[1])
        return;
    const real log_tau = real_log(tau);
    point->weight *= -log_tau;
    fraction[0] = real_exp(next_coordinate(point) * log_tau);
    fraction[1] = tau * reciprocal(fraction[0]);
}

KERNEL void sample_event(const phase_space_table *space, unit_point *point, sampled_event *ev) {
    const decay_node *root = &space->nodes[ROOT_NODE];
    const uniform S = 4 * space->beam_energy[0] * space->beam_energy[1];
    real kinetic = real_sqrt(splat(S)) - root->threshold;
    if (space->hadron[0] || space->hadron[1]) {
        kinetic = sample_mass(root, kinetic, point);
        point->weight *= 1 / S; /* d tau = d M^2 / S */
    }
    const real M = kinetic + root->threshold, half = RATIO(1, 2) * M, zero = splat(0);
    ev->p[0] = make_vec4(half, zero, zero, half);
    ev->p[1] = make_vec4(half, zero, zero, -half);
    ev->p[place_of(ROOT_NODE)] = make_vec4(M, zero, zero, zero);
    sample_decays(space, kinetic, point, ev->p);

    ev->s = square(M);
    if (space->emits)
        ev->s *=
            sample_emission(space, M, real_max(S * reciprocal(ev->s) - 1, splat(REAL_EPSILON)), point, ev->p);
    for (int leg = 2; leg < space->legs.count; leg++)
        ev->p[leg].e = shell_energy(ev->p[leg], space->legs.mass[leg]);
    sample_fractions(space, ev->s * (1 / S), point, ev->fraction);
    ev->weight = space->is_sector ? point->weight * sector_weight(space, ev->p) : point->weight;
}

#endif
