/* LHAPDF's cubic along one axis: a Hermite spline in the logarithm, whose slope at a knot is the plain mean
 * of the slopes on its two sides. That is linear in the values, so it comes down to a weight for each of
 * four. */
#ifndef DIPOLAR_KERNELS_SAMPLING_KNOTS_H
#define DIPOLAR_KERNELS_SAMPLING_KNOTS_H

#include <string.h>

#include "kernels/math/lanes.h"
#include "kernels/sampling/pdf_table.h"

typedef struct axis_point {
    real value; /* as asked for; all else is for the nearest point of the axis */
    real weight[STENCIL];
    real fraction; /* of the interval */
    mask linear;   /* the subgrid has two knots only */
    int32_t interval[LANES];
} axis_point;

KERNEL uniform first_knot(const grid_axis *axis) { return axis->knots[0].at; }
KERNEL uniform last_knot(const grid_axis *axis) { return axis->knots[axis->count - 1].at; }

KERNEL int64_t bits_of(double x) {
    int64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

/* The last knot at or below a value within the axis. */
KERNEL int32_t find_interval(const grid_axis *axis, double value) {
    int32_t i = axis->bucket_start[(bits_of(value) - bits_of(axis->knots[0].at)) >> axis->shift];
    i += value >= axis->knots[i + 1].at; /* nearly always enough, and no branch */
    while (value >= axis->knots[i + 1].at)
        i++;
    return i;
}

KERNEL void set_hermite_weights(real t, real below, real above, real weight[STENCIL]) {
    const real u = 1 - t, start_slope = t * u * u, end_slope = -t * t * u;
    const real own_slope = start_slope * choose(less(splat(0), below), splat(0.5), splat(1)) +
                           end_slope * choose(less(splat(0), above), splat(0.5), splat(1));
    weight[0] = -below * start_slope;
    weight[3] = above * end_slope;
    weight[1] = (1 + 2 * t) * u * u - weight[0] - own_slope;
    weight[2] = (1 + 2 * u) * t * t - weight[3] + own_slope;
}

/* Any value is safe, NaN included. */
OUTLINED_KERNEL void locate(const grid_axis *axis, real value, axis_point *point) {
    const real first = splat(first_knot(axis)), last = splat(last_knot(axis));
    const real inside = choose(less(first, value), real_min(value, last), first);
    double at[LANES], inverse_width[LANES], below[LANES], above[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        point->interval[lane] = find_interval(axis, (double)lane_of(&inside, lane));
        const knot *start = &axis->knots[point->interval[lane]];
        at[lane] = start->at;
        inverse_width[lane] = start->inverse_width;
        below[lane] = start->below;
        above[lane] = start->above;
    }
    point->value = value;
    /* A true division, so that a point on a knot gets exactly the knot's value. */
    point->fraction = real_log(inside / load_lanes(at)) * load_lanes(inverse_width);
    point->linear = less_equal(load_lanes(below) + load_lanes(above), splat(0));
    set_hermite_weights(point->fraction, load_lanes(below), load_lanes(above), point->weight);
}

#endif
