/* The dipole mappings run backwards: from a Born point and three numbers to a real event. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_EMISSION_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_EMISSION_H

#include "kernels/integrator/phase_space/decays.h"
#include "kernels/integrator/phase_space/space_table.h"

/* Flat in the square root of a virtuality, for the reason given at emission_angles(). */
KERNEL real take_squared(unit_point *point) {
    const real u = take(point);
    point->weight *= 2 * u;
    return square(u);
}

/* P becomes legs i and j; the angles are z_i and the azimuth about the spectator. */
KERNEL void split_emitter(const mapping_row *row, vec4 P, real release, unit_point *point, vec4 *p) {
    const decay system = {P, {splat(row->mass_i), splat(row->mass_j)}, release};
    const decay_angles angles = emission_angles(point);
    point->weight *= decay_along(&system, &p[row->k], &angles, &p[row->i], &p[row->j]) * (1 / (2 * PI));
}

/* 5.9 and 5.11: in the rest frame of emitter and spectator, the spectator keeps its direction. */
KERNEL void emit_final(const mapping_row *row, unit_point *point, vec4 *p) {
    const uniform m_j = row->mass_ij, m_k = row->mass_k;
    const vec4 Q = add(p[row->j], p[row->k]);
    const real s = real_max(2 * (dot(p[row->j], p[row->k]) - m_j * m_k), REAL_EPSILON * square(Q.e));
    const real room = mass_above(m_j + m_k, s), M = room + (m_j + m_k), inverse_M = reciprocal(M);
    const real range = room * (room + 2 * m_j);
    const real release = mass_above(m_j, range * take_squared(point));

    const decay system = {Q, {splat(m_k), release + m_j}, real_max(room - release, REAL_EPSILON * room)};
    const decay_angles onwards = make_angles(splat(1), splat(0), splat(0));
    const vec4 spectator = p[row->k];
    const real before = decay_momentum(room, splat(m_j), splat(m_k), inverse_M) * inverse_M * (1 / (4 * PI));
    vec4 P;
    point->weight *= range * decay_along(&system, &spectator, &onwards, &p[row->k], &P) * reciprocal(before);
    split_emitter(row, P, release, point, p);
}

/* 5.43 and 5.48, which serve FI and IF alike. `most` bounds 1/x - 1. Returns 1/x. */
KERNEL real emit_mixed(const mapping_row *row, real most, unit_point *point, vec4 *p) {
    const real u = take_squared(point);
    const real stretch = sample_peak(u, most, 0, 1, &point->weight);
    const vec4 p_j = p[row->j], p_a = p[row->k];
    const real s = real_max(2 * dot(p_j, p_a), REAL_EPSILON * p_j.e * p_a.e);
    point->weight *= s;
    p[row->k] = scale(1 + stretch, p_a);
    split_emitter(row, add(p_j, scale(stretch, p_a)), mass_above(row->mass_ij, stretch * s), point, p);
    return 1 + stretch;
}

/* The II mapping, in a form that treats both beams alike: the Born, of mass M and at rest, takes the recoil
 * as a whole. Returns 1/x. */
KERNEL real emit_initial(const space_table *space, real M, real most, unit_point *point, vec4 *p) {
    const int emitted = space->emission.i;
    const real u = take(point);
    const real stretch = sample_peak(u, most, 0, 1, &point->weight);
    const real growth = real_sqrt(1 + stretch), energy = RATIO(1, 2) * M * stretch * reciprocal(growth);
    const decay_angles angles = emission_angles(point);
    p[emitted] = on_sphere(energy, energy, angles.forward, angles.backward, angles.turn);
    point->weight *= square(M) * stretch * reciprocal(1 + stretch) * (1 / (16 * PI * PI));

    vec4 K = reflect(p[emitted]);
    K.e = M * growth - energy;
    const real inverse_M = reciprocal(M);
    for (int leg = 0; leg < space->legs.count; leg++)
        if (leg != emitted)
            p[leg] = leg < 2 ? scale(growth, p[leg]) : boost_from_rest(p[leg], K, M, inverse_M);
    return 1 + stretch;
}

#endif
