#include "host/integrator/pdf/axis.h"

#include "kernels/integrator/pdf/knots.h"

/* The logarithmic width of an interval. It is 0 between subgrids, and outside the axis. */
static double width(const double *knots, int count, int interval) {
    return interval >= 0 && interval < count - 1
               ? (double)quad_log(knots[interval + 1]) - (double)quad_log(knots[interval])
               : 0;
}

static double inverse_or_zero(double x) { return x > 0 ? 1 / x : 0; }

/* The bits of a positive double grow much like its logarithm, so the buckets are about even in that. */
static void fill_buckets(grid_axis *axis) {
    const int64_t origin = bits_of(first_knot(axis));
    axis->shift = 0;
    while ((bits_of(last_knot(axis)) - origin) >> axis->shift >= AXIS_BUCKETS)
        axis->shift++;
    int interval = 0;
    for (int64_t bucket = 0; bucket < AXIS_BUCKETS; bucket++) {
        while (interval < axis->count - 1 &&
               bits_of(axis->knots[interval + 1][KNOT_AT]) - origin <= bucket << axis->shift)
            interval++;
        axis->bucket_start[bucket] = (uint16_t)interval;
    }
}

void dp_build_axis(grid_axis *axis, const double *knots, int count) {
    axis->count = count;
    for (int i = 0; i < count; i++) {
        const double own = width(knots, count, i);
        const precise logarithm = make_precise(quad_log(knots[i]));
        double *knot = axis->knots[i];
        knot[KNOT_AT] = knots[i];
        knot[KNOT_INVERSE] = 1 / knots[i];
        knot[KNOT_LOG] = logarithm.high;
        knot[KNOT_LOG_REST] = logarithm.low;
        knot[KNOT_INVERSE_WIDTH] = inverse_or_zero(own);
        knot[KNOT_BELOW] = own / 2 * inverse_or_zero(width(knots, count, i - 1));
        knot[KNOT_ABOVE] = own / 2 * inverse_or_zero(width(knots, count, i + 1));
    }
    /* A point on the last knot belongs to the last subgrid, whether that is linear or not. */
    axis->knots[count - 1][KNOT_BELOW] = axis->knots[count - 2][KNOT_BELOW];
    axis->knots[count][KNOT_AT] = INFINITY;
    fill_buckets(axis);
}
