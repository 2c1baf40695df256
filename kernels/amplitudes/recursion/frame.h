/* The frame of the wave functions. Where the centre of mass has the rapidity y, their scalar products cancel
 * to e^(-2y) of their terms, so a fast event is brought to rest along z. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_RECURSION_FRAME_H
#define DIPOLAR_KERNELS_AMPLITUDES_RECURSION_FRAME_H

#include "kernels/amplitudes/recursion/tables.h"
#include "kernels/base/math/vec4.h"

/* Up to this e^(2|y|) a boost would round away more than it saves. */
#define LEAST_BOOST 8

typedef struct light_cone {
    real plus, minus; /* E + p_z, E - p_z */
} light_cone;

/* E - |p_z| cancels for a leg near the beam, so it is taken as (p_T^2 + m^2) / (E + |p_z|). */
KERNEL light_cone to_light_cone(vec4 p, uniform mass) {
    const real large = p.e + real_abs(p.z), small = (p.x * p.x + p.y * p.y + mass * mass) * reciprocal(large);
    const mask backward = less(p.z, splat(0));
    const light_cone parts = {choose(backward, small, large), choose(backward, large, small)};
    return parts;
}

typedef struct wave_frame {
    mask is_boosted;
    light_cone factor; /* e^-y, e^y */
} wave_frame;

KERNEL wave_frame frame_of(const recursion_table *table, const vec4 *p) {
    light_cone total = {splat(0), splat(0)};
    for (int leg = 0; leg < table->incoming; leg++) {
        const light_cone parts = to_light_cone(p[leg], table->leg[leg].mass);
        total.plus += parts.plus;
        total.minus += parts.minus;
    }
    const real inverse_mass = reciprocal(real_sqrt(total.plus * total.minus));
    const wave_frame frame = {
        less(LEAST_BOOST * real_min(total.plus, total.minus), real_max(total.plus, total.minus)),
        {total.minus * inverse_mass, total.plus * inverse_mass}};
    return frame;
}

KERNEL vec4 momentum_in(const wave_frame *frame, vec4 p, uniform mass) {
    if (!any(frame->is_boosted))
        return p;
    const light_cone parts = to_light_cone(p, mass);
    const real plus = frame->factor.plus * parts.plus, minus = frame->factor.minus * parts.minus;
    return choose_vec4(frame->is_boosted,
                       make_vec4(RATIO(1, 2) * (plus + minus), p.x, p.y, RATIO(1, 2) * (plus - minus)), p);
}

/* Boosts a vector that has no time component. Only the spatial part of the result is needed: v_z cosh y. */
KERNEL vec4 spatial_part_in(const wave_frame *frame, vec4 v) {
    v.z = choose(frame->is_boosted, RATIO(1, 2) * (frame->factor.plus + frame->factor.minus) * v.z, v.z);
    return v;
}

#endif
