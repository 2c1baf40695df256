/* The strong coupling of a PDF set, by the rules of LHAPDF 6.5. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PDF_COUPLING_H
#define DIPOLAR_KERNELS_INTEGRATOR_PDF_COUPLING_H

#include "kernels/integrator/pdf/knots.h"

/* Below the table the coupling follows a power law, and above it the coupling is frozen. */
KERNEL real tabulated_alpha_s(const coupling_table *coupling, real q2) {
    axis_point point;
    locate(&coupling->q2, q2, &point);
    real sum = splat(0);
    for (int i = 0; i < STENCIL; i++) {
        double values[LANES];
        for (int lane = 0; lane < LANES; lane++)
            values[lane] = coupling->values[point.interval[lane] + i];
        sum += point.weight[i] * load_lanes(values);
    }
    const uniform first = first_knot(&coupling->q2);
    const mask below = mask_not(less_equal(splat(first), q2));
    if (!any(below))
        return sum;
    return choose(below, coupling->values[1] * real_exp(coupling->low_power * real_log(q2 / first)), sum);
}

/* The asymptotic solution of  d alpha_s / dt = -sum beta[n] alpha_s^(n + 2)  in t = ln(Q^2 / Lambda^2):
 *
 *     alpha_s = sum terms[n] a^(n + 1),    a = 1 / (beta[0] t),    c_n = beta[n] / beta[0],    l = ln t.
 *
 * At and below Lambda the result is NaN. */
KERNEL real analytic_alpha_s(const coupling_table *coupling, real q2) {
    real lambda2 = splat(coupling->regions[0].lambda2), beta[MAX_LOOPS];
    for (int n = 0; n < MAX_LOOPS; n++)
        beta[n] = splat(coupling->regions[0].beta[n]);
    for (int r = 1; r < coupling->region_count; r++) {
        const coupling_region *region = &coupling->regions[r];
        const mask within = less(splat(region->above_q2), q2);
        lambda2 = choose(within, splat(region->lambda2), lambda2);
        for (int n = 0; n < MAX_LOOPS; n++)
            beta[n] = choose(within, splat(region->beta[n]), beta[n]);
    }
    const real t = real_log(q2 / lambda2), l = real_log(t), a = 1 / (beta[0] * t);
    const real c1 = beta[1] / beta[0], c2 = beta[2] / beta[0], c3 = beta[3] / beta[0];
    const real terms[MAX_LOOPS] = {splat(1), -c1 * l, c1 * c1 * (l * l - l - 1) + c2,
                                   -c1 * c1 * c1 * (l * l * l - 2.5 * l * l - 2 * l + 0.5) - 3 * c1 * c2 * l +
                                       c3 / 2};
    real sum = splat(0);
    for (int n = MAX_LOOPS - 1; n >= 0; n--)
        if (n < coupling->loops)
            sum = (sum + terms[n]) * a;
    return choose(less(lambda2, q2), sum, splat(NAN));
}

/* Returns NaN for a set that has no coupling. */
OUTLINED_KERNEL real running_alpha_s(const coupling_table *coupling, real q2) {
    switch ((coupling_kind)coupling->kind) {
    case COUPLING_TABULATED:
        return tabulated_alpha_s(coupling, q2);
    case COUPLING_ANALYTIC:
        return analytic_alpha_s(coupling, q2);
    case COUPLING_ABSENT:
        break;
    }
    return splat(NAN);
}

#endif
