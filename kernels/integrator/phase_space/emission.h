/* The dipole mappings run backwards: from a Born point and three numbers to a real event. They serve
 * where a beam is a lepton. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_EMISSION_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_EMISSION_H

#include "kernels/integrator/phase_space/decays.h"
#include "kernels/integrator/phase_space/tables.h"

/* A virtuality goes as theta^2, so it is sampled flat in its square root: see emission_angles(). */
KERNEL real next_coordinate_squared(unit_point *point) {
    const real u = next_soft_coordinate(point);
    point->weight *= 2 * u;
    return square(u);
}

/* P decays into legs i and j, with the weight d phi(p_i, p_j; P) / (2 pi). In the rest frame of P, the cosine
 * of the angle to the spectator is linear in z_i. */
KERNEL void split_emitter(const mapping_row *row, vec4 P, real kinetic, unit_point *point, vec4 *p) {
    const decay system = {P, {splat(row->mass_i), splat(row->mass_j)}, kinetic};
    const decay_angles angles = emission_angles(point);
    point->weight *= decay_along(&system, &p[row->k], &angles, &p[row->i], &p[row->j]) * (1 / (2 * PI));
}

/* The inverse of 5.9: in the rest frame of Q = p~_ij + p~_k, the spectator keeps its direction. The measure
 * of 5.10 and 5.11 is then made of two-body phase spaces:
 *
 *     [dp_i] = phi(p_k, P; Q) / phi(p~_k, p~_ij; Q)  dP^2 / (2 pi)  d phi(p_i, p_j; P),    P = p_i + p_j.
 *
 * Here m_ij = m_i + m_j even for g -> Q Qbar, so P^2 - m_ij^2 runs from 0 to
 *
 *     (sqrt(Q^2) - m_k)^2 - m_ij^2 = T (T + 2 m_ij),    T = sqrt(Q^2) - m_ij - m_k. */
KERNEL void emit_final(const mapping_row *row, unit_point *point, vec4 *p) {
    const uniform m_ij = row->mass_ij, m_k = row->mass_k;
    const vec4 Q = add(p[row->j], p[row->k]);
    /* This is Q^2 - (m_ij + m_k)^2, which rounding must not make negative. */
    const real excess = real_max(2 * (dot(p[row->j], p[row->k]) - m_ij * m_k), REAL_EPSILON * square(Q.e));
    const real dipole_kinetic = mass_above_threshold(m_ij + m_k, excess), M = dipole_kinetic + (m_ij + m_k),
               inverse_M = reciprocal(M);
    const real range = dipole_kinetic * (dipole_kinetic + 2 * m_ij);
    const real kinetic = mass_above_threshold(m_ij, range * next_coordinate_squared(point));

    const decay system = {
        Q, {splat(m_k), kinetic + m_ij}, real_max(dipole_kinetic - kinetic, REAL_EPSILON * dipole_kinetic)};
    const decay_angles along_axis = make_angles(splat(1), splat(0), splat(0));
    const vec4 spectator = p[row->k];
    const real born_volume =
        decay_momentum(dipole_kinetic, splat(m_ij), splat(m_k), inverse_M) * inverse_M * (1 / (4 * PI));
    vec4 P;
    point->weight *=
        range * decay_along(&system, &spectator, &along_axis, &p[row->k], &P) * reciprocal(born_volume);
    split_emitter(row, P, kinetic, point, p);
}

/* The inverse of 5.43, which serves FI and IF alike. With r = 1/x - 1 and s = 2 p~_ij.p~_a,
 *
 *     p_a = (1 + r) p~_a,    P = p_i + p_j = p~_ij + r p~_a,    P^2 - m_ij^2 = r s.
 *
 * The Born's momentum fraction x eta is sampled in place of eta, which turns 5.48 into
 *
 *     d eta dx [dp_i] = d(x eta)  s dr / (2 pi)  d phi(p_i, p_j; P).
 *
 * Returns 1/x. */
KERNEL real emit_mixed(const mapping_row *row, real r_max, unit_point *point, vec4 *p) {
    const real u = next_coordinate_squared(point);
    const real r = sample_peak(u, r_max, 0, 1, &point->weight);
    const vec4 p_j = p[row->j], p_a = p[row->k];
    const real s = real_max(2 * dot(p_j, p_a), REAL_EPSILON * p_j.e * p_a.e);
    point->weight *= s;
    p[row->k] = scale(1 + r, p_a);
    split_emitter(row, add(p_j, scale(r, p_a)), mass_above_threshold(row->mass_ij, r * s), point, p);
    return 1 + r;
}

#endif
