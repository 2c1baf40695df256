/* The value of one observable. It is NaN where an operand is missing, such as a second jet. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_ANALYSIS_OBSERVABLES_H
#define DIPOLAR_KERNELS_INTEGRATOR_ANALYSIS_OBSERVABLES_H

#include "kernels/integrator/analysis/jets.h"

/* Finds the hardest outgoing particle of a flavour, and returns the lanes that have one. */
KERNEL mask find_particle(const particle_list *particles, int flavour, vec4 *p) {
    bool found = false;
    *p = zero_vec4();
    for (int leg = FIRST_OUTGOING; leg < particles->count; leg++) {
        if (particles->flavours[leg] != flavour)
            continue;
        const vec4 candidate = particles->p[leg];
        *p = found ? choose_vec4(less(pt_squared(*p), pt_squared(candidate)), candidate, *p) : candidate;
        found = true;
    }
    return found ? mask_not(no_lanes()) : no_lanes();
}

KERNEL mask find_operand(const operand *wanted, const particle_list *particles, const jet_list *jets,
                         vec4 *p) {
    if (wanted->flavour != 0)
        return find_particle(particles, wanted->flavour, p);
    *p = wanted->jet < jets->places ? jets->p[wanted->jet] : zero_vec4();
    return less(splat(wanted->jet), jets->count);
}

/* From 0 to pi: tan(delta phi) = |p x q| / p.q in the transverse plane. */
KERNEL real delta_phi(vec4 p, vec4 q) {
    return real_atan2(real_abs(p.x * q.y - p.y * q.x), p.x * q.x + p.y * q.y);
}

KERNEL real delta_r(vec4 p, vec4 q) {
    const real dy = rapidity(p) - rapidity(q), dphi = delta_phi(p, q);
    return real_sqrt(dy * dy + dphi * dphi);
}

KERNEL real sum_of_transverse_masses(const particle_list *particles) {
    real sum = splat(0);
    for (int leg = FIRST_OUTGOING; leg < particles->count; leg++)
        sum += real_sqrt(mt_squared(particles->p[leg]));
    return sum;
}

/* T = max_n sum |p_i.n| / sum |p_i|. The numerator is also the largest |sum s_i p_i| over the signs s_i =
 * +-1, so all of those are tried, with the last one fixed. */
KERNEL real thrust(const particle_list *particles) {
    const vec4 *p = particles->p + FIRST_OUTGOING;
    const int count = particles->count - FIRST_OUTGOING;
    real longest2 = splat(0), total = splat(0);
    for (int signs = 0; signs < 1 << (count - 1); signs++) {
        vec4 sum = p[count - 1];
        for (int i = 0; i < count - 1; i++)
            sum = signs >> i & 1 ? subtract(sum, p[i]) : add(sum, p[i]);
        longest2 = real_max(longest2, dot3(sum, sum));
    }
    for (int i = 0; i < count; i++)
        total += real_sqrt(dot3(p[i], p[i]));
    return real_sqrt(longest2) / total;
}

/* Deep inelastic scattering of a lepton k off a hadron P, with the momentum transfer q. All are NaN without a
 * scattered lepton. */
typedef struct scattering {
    real q2; /* Q^2 = -q^2 */
    real x;  /* Q^2 / 2 P.q */
    real y;  /* P.q / P.k */
} scattering;

KERNEL scattering scattering_of(const analysis_table *table, const particle_list *particles) {
    const vec4 k = particles->p[table->lepton_leg], parton = particles->p[1 - table->lepton_leg];
    const vec4 hadron = scale(table->hadron_energy / parton.e, parton);
    vec4 scattered;
    const mask found = find_particle(particles, table->scattered_flavour, &scattered);
    const vec4 q = subtract(k, scattered);
    scattering result;
    result.q2 = choose(found, real_max(-dot(q, q), splat(0)), splat(NAN));
    result.x = result.q2 / (2 * dot(hadron, q));
    result.y = choose(found, dot(hadron, q) / dot(hadron, k), splat(NAN));
    return result;
}

/* An observable OF_PAIR is of `first` and `second`, and one OF_SUM is of their sum. */
KERNEL real formula_of(observable_kind kind, vec4 first, vec4 second, const analysis_table *table,
                       const particle_list *particles, const jet_list *jets) {
    const vec4 p = add(first, second);
    switch (kind) {
    case OBSERVABLE_PT:
        return real_sqrt(pt_squared(p));
    case OBSERVABLE_MT:
        return real_sqrt(mt_squared(p));
    case OBSERVABLE_MASS:
        return real_sqrt(mass_squared(p));
    case OBSERVABLE_ENERGY:
        return p.e;
    case OBSERVABLE_RAPIDITY:
        return rapidity(p);
    case OBSERVABLE_ABS_RAPIDITY:
        return real_abs(rapidity(p));
    case OBSERVABLE_ETA:
        return pseudorapidity(p);
    case OBSERVABLE_ABS_ETA:
        return real_abs(pseudorapidity(p));
    case OBSERVABLE_COS_THETA:
        return p.z / real_sqrt(nonzero(dot3(p, p)));
    case OBSERVABLE_DELTA_Y:
        return rapidity(first) - rapidity(second);
    case OBSERVABLE_DELTA_PHI:
        return delta_phi(first, second);
    case OBSERVABLE_DELTA_R:
        return delta_r(first, second);
    case OBSERVABLE_HT:
        return sum_of_transverse_masses(particles);
    case OBSERVABLE_THRUST:
        return thrust(particles);
    case OBSERVABLE_JET_COUNT:
        return jets->count;
    case OBSERVABLE_Y23:
        return jets->y23;
    case OBSERVABLE_Y34:
        return jets->y34;
    case OBSERVABLE_DIS_X:
        return scattering_of(table, particles).x;
    case OBSERVABLE_DIS_Y:
        return scattering_of(table, particles).y;
    case OBSERVABLE_DIS_Q2:
        return scattering_of(table, particles).q2;
    case OBSERVABLE_DIS_Q:
        return real_sqrt(scattering_of(table, particles).q2);
    }
    return splat(NAN);
}

KERNEL real observe(const analysis_table *table, const observable *what, const particle_list *particles,
                    const jet_list *jets) {
    vec4 earlier = zero_vec4(), last = zero_vec4();
    mask found = mask_not(no_lanes());
    for (int n = 0; n < what->operand_count; n++) {
        earlier = add(earlier, last);
        found &= find_operand(&what->operands[n], particles, jets, &last);
    }
    return choose(found, formula_of((observable_kind)what->kind, earlier, last, table, particles, jets),
                  splat(NAN));
}

#endif
