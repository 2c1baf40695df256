/* The momentum fractions of the incoming legs. With two hadrons, the event's rapidity Y shares tau = eta_0
 * eta_1 between them:
 *
 *     eta_0 = sqrt(tau) exp(Y),    |Y| < -ln(tau) / 2,    d eta_0 d eta_1 = d tau dY. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_FRACTIONS_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_FRACTIONS_H

#include "kernels/integrator/phase_space/tree.h"

/* Returns Y, such that the rapidity y + Y of the slice's legs peaks in the slice. With two sides, each half
 * of the points takes one sign of y + Y. */
KERNEL real aim_at_slice(const phase_space_table *space, const vec4 *p, real most, unit_point *point) {
    const rapidity_slice *slice = &space->slice;
    vec4 sum = zero_vec4();
    for (int leg = 2; leg < space->legs.count; leg++)
        if (slice->legs >> leg & 1)
            sum = add(sum, p[leg]);
    /* Any y leaves the integral as it is, so rounding along the beams need only leave it finite. */
    const real y = RATIO(1, 2) * real_log(real_max(sum.e + sum.z, REAL_EPSILON * sum.e) *
                                          reciprocal(real_max(sum.e - sum.z, REAL_EPSILON * sum.e)));
    real u = next_coordinate(point), lower = -most, upper = most, centre = slice->centre - y;
    if (slice->has_two_sides) {
        const mask is_backward = less(u, splat(RATIO(1, 2)));
        const real middle = real_min(real_max(-y, lower), upper);
        u = 2 * u - choose(is_backward, splat(0), splat(1));
        lower = choose(is_backward, lower, middle);
        upper = choose(is_backward, middle, upper);
        centre = choose(is_backward, -slice->centre - y, centre);
        point->weight *= 2;
    }
    const real exp_t0 = exp_asinh((lower - centre) * (1 / slice->width));
    const real Y =
        lower + sample_moving_peak(u, upper - lower, centre - lower, exp_t0, slice->width, &point->weight);
    const mask has_room = less(lower, upper);
    point->weight = choose(has_room, point->weight, splat(0));
    return choose(has_room, Y, splat(0));
}

/* Three products or more can have more energy than the beams. Such a point has the weight 0. */
KERNEL void sample_fractions(const phase_space_table *space, real tau, unit_point *point, sampled_event *ev) {
    ev->fraction[0] = space->hadron[0] ? tau : splat(1);
    ev->fraction[1] = space->hadron[1] ? tau : splat(1);
    if (!space->hadron[0] || !space->hadron[1])
        return;
    const mask fits = less(tau, splat(1));
    tau = choose(fits, tau, splat(RATIO(1, 2)));
    point->weight = choose(fits, point->weight, splat(0));
    const real most = -RATIO(1, 2) * real_log(tau);
    real Y;
    if (space->slice.legs) {
        Y = aim_at_slice(space, ev->p, most, point);
    } else {
        Y = (2 * next_coordinate(point) - 1) * most;
        point->weight *= 2 * most;
    }
    ev->fraction[0] = real_exp(Y - most);
    ev->fraction[1] = real_min(tau * reciprocal(ev->fraction[0]), splat(1));
}

#endif
