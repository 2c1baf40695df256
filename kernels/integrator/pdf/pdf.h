/* Parton densities by the rules of LHAPDF 6.5. Locate each x and each scale once, and combine them freely:
 *
 *     locate(&pdf->x, x, &at_x);
 *     locate(&pdf->q2, mu2, &at_q2);
 *     evaluate_densities(pdf, &at_x, &at_q2, 1 + 2 * nf, &f);      f.xf[PDF_SLOT(code)] is x f */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PDF_PDF_H
#define DIPOLAR_KERNELS_INTEGRATOR_PDF_PDF_H

#include "kernels/integrator/pdf/knots.h"

typedef struct densities {
    real xf[PDF_SLOT_ROOM];
} densities;

/* Sums the 4 x 4 knots around the point in `lane`. Here a vector holds that one point's flavours, which lie
 * side by side in the table; the caller transposes the results. */
KERNEL real sum_stencil(const double *corner, int64_t x_stride, const real *x_weight, const real *q2_weight,
                        int lane) {
    real along_q2[STENCIL];
    for (int i = 0; i < STENCIL; i++, corner += x_stride) {
        along_q2[i] = lane_of(&q2_weight[0], lane) * load_lanes(corner);
        for (int j = 1; j < STENCIL; j++)
            along_q2[i] = multiply_add(splat(lane_of(&q2_weight[j], lane)),
                                       load_lanes(corner + j * PLANE_SLOTS), along_q2[i]);
    }
    real sum = lane_of(&x_weight[0], lane) * along_q2[0];
    for (int i = 1; i < STENCIL; i++)
        sum = multiply_add(splat(lane_of(&x_weight[i], lane)), along_q2[i], sum);
    return sum;
}

OUTLINED_UNLESS_UNROLLED void interpolate_grid(const pdf_table *pdf, const axis_point *x,
                                               const axis_point *q2, int slots, densities *f) {
    /* A subgrid with two scales is linear in x as well. */
    const real x_weight[STENCIL] = {
        choose(q2->linear, splat(0), x->weight[0]), choose(q2->linear, 1 - x->fraction, x->weight[1]),
        choose(q2->linear, x->fraction, x->weight[2]), choose(q2->linear, splat(0), x->weight[3])};
    const int32_t x_stride = (pdf->q2.count + STENCIL - 1) * PLANE_SLOTS;
    const int64_t plane = (int64_t)(pdf->x.count + STENCIL - 1) * x_stride;
    int32_t corner[LANES];
    for (int lane = 0; lane < LANES; lane++)
        corner[lane] = x->interval[lane] * x_stride + q2->interval[lane] * PLANE_SLOTS;
    for (int slot = 0; slot < slots; slot += LANES) {
        if (slot >= pdf->slots)
            continue;
        const double *values = (const double *)pdf + PDF_VALUES_OFFSET / sizeof(double) +
                               slot / PLANE_SLOTS * plane + slot % PLANE_SLOTS;
        for (int lane = 0; lane < LANES; lane++)
            f->xf[slot + lane] = sum_stencil(values + corner[lane], x_stride, x_weight, q2->weight, lane);
        transpose_lanes(&f->xf[slot]);
    }
}

/* Where `beyond` is set, continues f from the `end` of an axis along the line from the `inner` knot beside
 * it. The line is drawn in ln f if both values exceed 1e-3. */
KERNEL void continue_line(mask beyond, real value, uniform end, uniform inner, const densities *at_inner,
                          int slots, densities *f) {
    const real t = real_log(choose(beyond, value / end, splat(1))) / real_log(splat(inner / end));
    for (int slot = 0; slot < slots; slot++) {
        const real f0 = f->xf[slot], f1 = at_inner->xf[slot];
        const mask large = less(splat(1e-3), f0) & less(splat(1e-3), f1);
        const real power_law = f0 * real_exp(t * real_log(choose(large, f1 / f0, splat(1))));
        f->xf[slot] = choose(beyond, choose(large, power_law, f0 + t * (f1 - f0)), f0);
    }
}

OUTLINED_KERNEL void continue_to_high_q2(const pdf_table *pdf, const axis_point *x, const axis_point *q2,
                                         int slots, densities *f) {
    interpolate_grid(pdf, x, q2, slots, f);
    const uniform end = last_knot(&pdf->q2), inner = pdf->q2.knots[pdf->q2.count - 2][KNOT_AT];
    const mask beyond = less(splat(end), q2->value);
    if (!any(beyond))
        return;
    axis_point inner_q2;
    densities at_inner;
    locate(&pdf->q2, splat(inner), &inner_q2);
    interpolate_grid(pdf, x, &inner_q2, slots, &at_inner);
    continue_line(beyond, q2->value, end, inner, &at_inner, slots, f);
}

OUTLINED_KERNEL void continue_to_low_x(const pdf_table *pdf, const axis_point *x, const axis_point *q2,
                                       int slots, densities *f) {
    continue_to_high_q2(pdf, x, q2, slots, f);
    const uniform end = first_knot(&pdf->x), inner = pdf->x.knots[1][KNOT_AT];
    const mask beyond = less(x->value, splat(end));
    if (!any(beyond))
        return;
    axis_point inner_x;
    densities at_inner;
    locate(&pdf->x, splat(inner), &inner_x);
    continue_to_high_q2(pdf, &inner_x, q2, slots, &at_inner);
    continue_line(beyond, x->value, end, inner, &at_inner, slots, f);
}

/* Below the grid, f goes as a power of r = Q^2 / Q_min^2 that moves from its anomalous dimension there to 1:
 *
 *     f = f(Q_min^2) r^(gamma r + 1 - r),    gamma = d ln f / d ln Q^2.
 *
 * The step of 1% in the derivative, and the bounds on f and gamma, are LHAPDF's. */
OUTLINED_KERNEL void continue_to_low_q2(const pdf_table *pdf, const axis_point *x, const axis_point *q2,
                                        int slots, densities *f) {
    continue_to_low_x(pdf, x, q2, slots, f);
    const uniform end = first_knot(&pdf->q2);
    const mask beyond = less(q2->value, splat(end));
    if (!any(beyond))
        return;
    axis_point inner_q2;
    densities at_inner;
    locate(&pdf->q2, splat(1.01 * end), &inner_q2);
    continue_to_low_x(pdf, x, &inner_q2, slots, &at_inner);
    const real r = choose(beyond, q2->value / end, splat(1)), log_r = real_log(r);
    for (int slot = 0; slot < slots; slot++) {
        const real f0 = f->xf[slot], slope = (at_inner.xf[slot] - f0) / f0 / 0.01;
        const real anomalous =
            choose(less(real_abs(f0), splat(1e-5)), splat(1), real_max(slope, splat(-2.5)));
        f->xf[slot] = choose(beyond, f0 * real_exp((anomalous * r + 1 - r) * log_r), f0);
    }
}

/* Serves a vector of which some lanes lie beyond the grid. The outlined functions need addresses, so they get
 * copies, and the caller's own variables can stay in registers. */
KERNEL void extrapolate(const pdf_table *pdf, axis_point x, axis_point q2, int slots, densities *f) {
    densities continued;
    continue_to_low_q2(pdf, &x, &q2, slots < pdf->slots ? slots : (int)pdf->slots, &continued);
    for (int slot = 0; slot < slots; slot++)
        f->xf[slot] = slot < pdf->slots ? continued.xf[slot] : splat(0);
}

/* Fills the first `slots` of f. They are 0 above the last x knot, and NaN unless x and Q^2 are positive. */
OUTLINED_UNLESS_UNROLLED void evaluate_densities(const pdf_table *pdf, const axis_point *x,
                                                 const axis_point *q2, int slots, densities *f) {
    const mask valid = less(splat(0), x->value) & less(splat(0), q2->value);
    const mask has_value = valid & less_equal(x->value, splat(last_knot(&pdf->x)));
    const real otherwise = choose(valid, splat(0), splat(NAN));
    if (any(less(x->value, splat(first_knot(&pdf->x))) | less(q2->value, splat(first_knot(&pdf->q2))) |
            less(splat(last_knot(&pdf->q2)), q2->value)))
        extrapolate(pdf, *x, *q2, slots, f);
    else
        interpolate_grid(pdf, x, q2, slots, f);
    const int64_t present = pdf->slots;
    for (int slot = 0; slot < slots; slot++)
        f->xf[slot] = slot < present
                          ? choose(has_value, real_max(splat(pdf->floor[slot]), f->xf[slot]), otherwise)
                          : otherwise;
}

#endif
