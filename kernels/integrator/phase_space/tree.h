/* A tree of two-body decays, by
 *
 *     d phi(p_1, ..., p_n; Q) = d phi(p_1, P; Q)  dP^2 / (2 pi)  d phi(p_2, ..., p_n; P). */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_TREE_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_TREE_H

#include "kernels/integrator/phase_space/decays.h"
#include "kernels/integrator/phase_space/tables.h"

/* The index of a node in a sampled_event. The clusters start at LEG_ROOM there, which may be less than the
 * table's FIRST_CLUSTER. */
KERNEL int place_of(int node) { return node < FIRST_CLUSTER ? node : node - FIRST_CLUSTER + LEG_ROOM; }

/* An event near its centre-of-mass frame, where its products keep the most digits. */
typedef struct sampled_event {
    vec4 p[2 * LEG_ROOM];
    real kinetic[LEG_ROOM]; /* each cluster's mass less its threshold */
    real fraction[2];
    real s;      /* of the incoming legs */
    real weight; /* d eta_0 d eta_1 d Phi, for the fractions that vary */
} sampled_event;

KERNEL void set_incoming(real s, sampled_event *ev) {
    const real half = RATIO(1, 2) * real_sqrt(s), zero = splat(0);
    ev->s = s;
    ev->p[0] = make_vec4(half, zero, zero, half);
    ev->p[1] = make_vec4(half, zero, zero, -half);
}

/* Returns a cluster's M - m for its threshold m, up to `kinetic_max`, with the weight dM^2. It samples
 *
 *     M^2 - m^2 = (M - m) (M - m + 2 m),
 *
 * or for an emission M - m itself: its virtuality goes as theta^2, and emission_angles() says why theta is
 * to be flat. */
KERNEL real sample_mass(const decay_node *node, real kinetic_max, real hardness, unit_point *point) {
    const uniform threshold = node->threshold;
    if (node->is_emission) {
        const real kinetic = sample_soft(kinetic_max, hardness, point);
        point->weight *= 2 * (kinetic + threshold);
        return kinetic;
    }
    const real u = next_coordinate(point);
    return mass_above_threshold(threshold, sample_peak(u, kinetic_max * (kinetic_max + 2 * threshold),
                                                       node->mass2.centre - threshold * threshold,
                                                       node->mass2.width, &point->weight));
}

/* Returns the mass of a node, whose kinetic energy is taken out of `spare`. */
KERNEL real take_mass(const phase_space_table *space, int node, real hardness, real *spare, unit_point *point,
                      sampled_event *ev) {
    if (node < FIRST_CLUSTER)
        return splat(space->nodes[node].threshold);
    const real kinetic = ev->kinetic[node - FIRST_CLUSTER] =
        sample_mass(&space->nodes[node], *spare, hardness, point);
    point->weight *= 1 / (2 * PI);
    *spare = real_max(*spare - kinetic, REAL_EPSILON * kinetic);
    return kinetic + space->nodes[node].threshold;
}

KERNEL decay_angles sample_angles(const decay_node *node, const decay *system, unit_point *point) {
    if (node->is_emission)
        return emission_angles(point);
    /* This is four times the squared momentum, for products of equal mass. */
    const real reach = system->kinetic * (system->kinetic + 2 * (system->mass[0] + system->mass[1]));
    /* Near the threshold, the density is as good as flat. */
    const real backward =
        node->forward_mt2 > 0
            ? sample_forward(real_min(node->forward_mt2 * reciprocal(reach), splat(4)), point)
            : next_coordinate(point);
    return make_angles(1 - backward, backward, node->has_azimuth ? next_coordinate(point) : splat(0));
}

/* A cluster shares its kinetic energy between the masses of its children and their motion. Its own momentum
 * and kinetic energy are known, and so is its axis. */
KERNEL void decay_cluster(const phase_space_table *space, int cluster, unit_point *point, sampled_event *ev) {
    const decay_node *node = &space->nodes[FIRST_CLUSTER + cluster];
    const vec4 Q = ev->p[LEG_ROOM + cluster];
    decay system = {Q, {splat(0), splat(0)}, ev->kinetic[cluster]};
    for (int n = 0; n < 2; n++)
        system.mass[n] =
            take_mass(space, node->child[n], RATIO(1, 8) * system.kinetic, &system.kinetic, point, ev);
    const decay_angles angles = sample_angles(node, &system, point);
    const vec4 axis =
        node->axis == AXIS_OF_BEAMS ? make_vec4(Q.z, splat(0), splat(0), Q.e) : ev->p[place_of(node->axis)];
    point->weight *= decay_along(&system, &axis, &angles, &ev->p[place_of(node->child[0])],
                                 &ev->p[place_of(node->child[1])]);
}

#endif
