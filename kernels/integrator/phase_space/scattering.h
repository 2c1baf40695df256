/* A massless lepton scatters off a parton. The variables are Q^2, Bjorken's x and the mass W of the hadronic
 * system, with
 *
 *     y = Q^2 / (x S),    s = (Q^2 + W^2) / y,    (1 - cos theta) / 2 = Q^2 / (s - W^2).
 *
 * No dipole moves the lepton, so the cuts on it bound a whole group. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_SCATTERING_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_SCATTERING_H

#include "kernels/integrator/phase_space/tree.h"

/* Flat in ln x, with the weight dx / x. The hadronic system's threshold and the cuts on y bound it too. */
KERNEL real sample_bjorken_x(const scattering_table *cuts, real q2, uniform threshold, uniform S,
                             unit_point *point) {
    const real least = real_max(splat(cuts->x_min), q2 * (1 / (S * cuts->y_max)));
    real most = real_min(splat(cuts->x_max), q2 * reciprocal(q2 + threshold * threshold));
    if (cuts->y_min > 0)
        most = real_min(most, q2 * (1 / (S * cuts->y_min)));
    const real span = real_max(real_log(most * reciprocal(least)), splat(0));
    point->weight *= span;
    return least * real_exp(next_coordinate(point) * span);
}

/* Samples the last cluster, which is the lepton and the hadronic system. At fixed Q^2 and W,
 *
 *     d eta = (s / S) dx / x,    d cos theta / 2 = dQ^2 / (s - W^2). */
KERNEL void sample_scattering(const phase_space_table *space, uniform S, unit_point *point,
                              sampled_event *ev) {
    const scattering_table *cuts = &space->scattering;
    const decay_node *root = &space->nodes[FIRST_CLUSTER + space->clusters - 1];
    const uniform threshold = space->nodes[root->child[1]].threshold;
    const real u = next_coordinate(point);
    const real q2 =
        cuts->q2_min + sample_peak(u, splat(cuts->q2_max - cuts->q2_min), 0, cuts->q2_width, &point->weight);
    const real x = sample_bjorken_x(cuts, q2, threshold, S, point);

    const real excess = q2 * (reciprocal(x) - 1) - threshold * threshold;
    real spare = mass_above_threshold(threshold, real_max(excess, REAL_EPSILON * q2));
    const real W = take_mass(space, root->child[1], spare, &spare, point, ev);
    const real s = (q2 + square(W)) * x * S * reciprocal(q2), q2_max = real_max(s - square(W), q2);
    set_incoming(s, ev);

    const real M = 2 * ev->p[0].e, zero = splat(0), backward = q2 * reciprocal(q2_max);
    const decay system = {make_vec4(M, zero, zero, zero), {zero, W}, q2_max * reciprocal(M + W)};
    const decay_angles angles = make_angles(real_max(1 - backward, splat(REAL_EPSILON)), backward, zero);
    point->weight *= s * reciprocal(S * q2_max) *
                     decay_along(&system, &ev->p[root->axis], &angles, &ev->p[place_of(root->child[0])],
                                 &ev->p[place_of(root->child[1])]);
}

#endif
