/* LHAPDF's cubic along one axis: a Hermite spline in the logarithm, whose slope at a knot is the plain mean
 * of the slopes on its two sides. That is linear in the values, so it comes down to a weight for each of
 * four. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PDF_KNOTS_H
#define DIPOLAR_KERNELS_INTEGRATOR_PDF_KNOTS_H

#include <string.h>

#include "kernels/base/math/lanes.h"
#include "kernels/integrator/pdf/pdf_table.h"

typedef struct axis_point {
    real value; /* as it was asked for; the rest describes the nearest point within the axis */
    real weight[STENCIL];
    real fraction; /* of the interval */
    mask linear;   /* the subgrid has two knots only */
    int32_t interval[LANES];
} axis_point;

KERNEL uniform first_knot(const grid_axis *axis) { return axis->knots[0][KNOT_AT]; }
KERNEL uniform last_knot(const grid_axis *axis) { return axis->knots[axis->count - 1][KNOT_AT]; }

KERNEL int64_t bits_of(double x) {
    int64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

KERNEL bool is_past_interval(const grid_axis *axis, const real *values, int lane, const int32_t *interval) {
    return (double)lane_of(values, lane) >= axis->knots[interval[lane] + 1][KNOT_AT];
}

/* Finds the last knot at or below each value, which must lie within the axis. The bits of a positive double
 * grow much like its logarithm, so the leading ones pick a bucket, from whose knot a short search starts. All
 * lanes take each step together, so that their loads overlap. */
KERNEL void find_intervals(const grid_axis *axis, const real *values, int32_t interval[LANES]) {
    const int64_t origin = bits_of(axis->knots[0][KNOT_AT]);
    for (int lane = 0; lane < LANES; lane++)
        interval[lane] = axis->bucket_start[(bits_of((double)lane_of(values, lane)) - origin) >> axis->shift];
    for (int lane = 0; lane < LANES; lane++)
        interval[lane] += is_past_interval(axis, values, lane, interval);
    bool needs_more_steps = false; /* a bucket seldom has two knots */
    for (int lane = 0; lane < LANES; lane++)
        needs_more_steps |= is_past_interval(axis, values, lane, interval);
    for (int lane = 0; lane < LANES && needs_more_steps; lane++)
        while (is_past_interval(axis, values, lane, interval))
            interval[lane]++;
}

/* With the values f0 to f3 and the fraction t = 1 - u of the interval from f1 to f2, the spline is
 *
 *     (1 + 2 t) u^2 f1 + (1 + 2 u) t^2 f2 + h10 m1 + h11 m2,    h10 = t u^2,    h11 = -t^2 u,
 *     m1 = (f2 - f1) / 2 + below (f1 - f0),    m2 = (f2 - f1) / 2 + above (f3 - f2).
 *
 * At an end of a subgrid, `below` or `above` is 0 and the slope is the whole of f2 - f1. */
KERNEL void set_hermite_weights(real t, real below, real above, real weight[STENCIL]) {
    const real u = 1 - t, h10 = t * u * u, h11 = -t * t * u;
    const real own_slope = h10 * choose(less(splat(0), below), splat(0.5), splat(1)) +
                           h11 * choose(less(splat(0), above), splat(0.5), splat(1));
    weight[0] = -below * h10;
    weight[3] = above * h11;
    weight[1] = (1 + 2 * t) * u * u - weight[0] - own_slope;
    weight[2] = (1 + 2 * u) * t * t - weight[3] + own_slope;
}

/* LHAPDF subtracts two logarithms that are rounded to doubles. Just above a threshold, where x f rises from
 * 0, that rounding shows in the ninth digit, so we round alike: the sum here is accurate enough to do so. It
 * is
 *
 *     ln value = ln knot + ln(1 + excess),    ln(1 + excess) = ln ratio + lost,
 *
 * to first order in what was `lost` when 1 + excess was rounded to `ratio`. */
KERNEL real fraction_of_interval(real value, const real knot[KNOT_FIELDS]) {
    const real excess = (value - knot[KNOT_AT]) * knot[KNOT_INVERSE], ratio = 1 + excess;
    const real lost = choose(less(excess, splat(1e-3)), excess - (ratio - 1), splat(0));
    double logarithm[LANES]; /* rounds to a double even where `real` is wider */
    store_lanes(logarithm, knot[KNOT_LOG] + (knot[KNOT_LOG_REST] + lost + real_log(ratio)));
    return (load_lanes(logarithm) - knot[KNOT_LOG]) * knot[KNOT_INVERSE_WIDTH];
}

/* Any value is safe, NaN included. Each lane loads its knot's fields as vectors, and a transposition then
 * gives each field a vector of all lanes. */
OUTLINED_UNLESS_UNROLLED void locate(const grid_axis *axis, real value, axis_point *point) {
    const real first = splat(first_knot(axis)), last = splat(last_knot(axis));
    const real inside = choose(less(first, value), real_min(value, last), first);
    real knot[KNOT_FIELDS];
    int32_t interval[LANES];
    find_intervals(axis, &inside, interval);
    for (int lane = 0; lane < LANES; lane++) {
        point->interval[lane] = interval[lane];
        for (int column = 0; column < KNOT_FIELDS; column += LANES)
            knot[column + lane] = load_lanes(&axis->knots[interval[lane]][column]);
    }
    for (int column = 0; column < KNOT_FIELDS; column += LANES)
        transpose_lanes(&knot[column]);
    point->value = value;
    point->fraction = fraction_of_interval(inside, knot);
    point->linear = less_equal(knot[KNOT_BELOW] + knot[KNOT_ABOVE], splat(0));
    set_hermite_weights(point->fraction, knot[KNOT_BELOW], knot[KNOT_ABOVE], point->weight);
}

#endif
