/* Collider coordinates of a momentum. The beams run along z. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_ANALYSIS_DIRECTIONS_H
#define DIPOLAR_KERNELS_INTEGRATOR_ANALYSIS_DIRECTIONS_H

#include "kernels/base/math/vec4.h"

/* A real event or a counter-event in the laboratory frame. The first two legs are incoming. */
typedef struct particle_list {
    const vec4 *p;
    const int32_t *flavours;
    int count;
} particle_list;

enum { FIRST_OUTGOING = 2 };

/* Keeps a square positive, so that a particle at rest or along the beam has finite coordinates. */
KERNEL real nonzero(real square) { return real_max(square, splat(1e-200)); }

KERNEL real pt_squared(vec4 p) { return p.x * p.x + p.y * p.y; }
KERNEL real mass_squared(vec4 p) { return real_max(dot(p, p), splat(0)); }
/* m_T^2 = E^2 - p_z^2 = m^2 + p_T^2, which rounding must not take below p_T^2. */
KERNEL real mt_squared(vec4 p) { return real_max((p.e - p.z) * (p.e + p.z), pt_squared(p)); }
KERNEL real azimuth(vec4 p) { return real_atan2(p.y, p.x); }

/* ln((e + z) / (e - z)) / 2 = sign(z) ln((e + |z|)^2 / (e^2 - z^2)) / 2, which does not cancel near the
 * beams. `transverse2` is e^2 - z^2. */
KERNEL real boost_angle(real e, real z, real transverse2) {
    const real magnitude = real_log(nonzero(square(e + real_abs(z))) / nonzero(transverse2)) / 2;
    return choose(less(z, splat(0)), -magnitude, magnitude);
}

KERNEL real rapidity(vec4 p) { return boost_angle(p.e, p.z, mt_squared(p)); }
KERNEL real pseudorapidity(vec4 p) { return boost_angle(real_sqrt(dot3(p, p)), p.z, pt_squared(p)); }

/* From 0 to pi. */
KERNEL real azimuth_between(real phi1, real phi2) {
    const real difference = real_abs(phi1 - phi2);
    return real_min(difference, 2 * PI - difference);
}

#endif
