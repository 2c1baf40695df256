/* The second stage of a run: each subevent of a group is cut, scaled and binned on its own momenta, and its
 * amplitude becomes a weight for each variation of the scales. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_RUN_WEIGH_H
#define DIPOLAR_KERNELS_INTEGRATOR_RUN_WEIGH_H

#include "kernels/integrator/analysis/analysis.h"
#include "kernels/integrator/pdf/coupling.h"
#include "kernels/integrator/run/laboratory.h"
#include "kernels/integrator/run/luminosity.h"

/* The factors that turn an amplitude into weights. With fixed scales, the whole group has the same. */
typedef struct scaled_factors {
    real mu_r2, mu_f2, alpha_s;
    real factor[VARIATIONS];
} scaled_factors;

/* The finite part of V + I at mu_r, from the Laurent series at mu = ROW_SCALE and with the same alpha_s. Both
 * go as mu^(2 eps), so with L = ln(mu_r^2 / mu^2),
 *
 *     exp(eps L) (c_2 / eps^2 + c_1 / eps + c_0)  has the finite part  c_0 + L c_1 + L^2 c_2 / 2.
 *
 * The counterterm of the coupling does not scale so, which adds L `renormalisation` times the Born to V. */
KERNEL real virtual_at(const run_arrays *arrays, int64_t index, real mu_r2) {
    const integral_table *table = arrays->table;
    real laurent[3];
    for (int order = 0; order < 3; order++) {
        laurent[order] = row_of(arrays, ROW_INSERTION + order, index);
        if (table->has_loop)
            laurent[order] += row_of(arrays, ROW_LOOP + order, index);
    }
    if (table->has_loop)
        laurent[1] += table->renormalisation * row_of(arrays, ROW_SQUARED, index);
    const real L = real_log(mu_r2 * reciprocal(square(row_of(arrays, ROW_SCALE, index))));
    return laurent[2] + L * (laurent[1] + RATIO(1, 2) * L * laurent[0]);
}

KERNEL real alpha_s_at(const run_arrays *arrays, int choice, real mu_r2) {
    const double fixed = arrays->table->fixed_alpha_s[choice];
    return fixed > 0 ? splat(fixed) : running_alpha_s(&arrays->pdf->coupling, mu_r2);
}

/* Each variation is a product of a factor that depends on mu_r and one that depends on mu_f, so the seven
 * take only three evaluations of each. */
OUTLINED_UNLESS_UNROLLED void find_factors(const run_arrays *arrays, int64_t index,
                                           const located_beams *beams, scaled_factors *scaled) {
    const integral_table *table = arrays->table;
    real of_mu_r[SCALE_CHOICES], of_mu_f[SCALE_CHOICES];
    for (int choice = 0; choice < SCALES_IN_USE(table); choice++) {
        const uniform squared = SCALE_FACTOR(choice) * SCALE_FACTOR(choice);
        const real alpha_s = alpha_s_at(arrays, choice, squared * scaled->mu_r2);
        if (choice == SCALE_CENTRAL)
            scaled->alpha_s = alpha_s;
        of_mu_r[choice] = row_of(arrays, ROW_JACOBIAN, index);
        for (int power = 0; power < table->alpha_s_power; power++)
            of_mu_r[choice] *= alpha_s * (1 / table->alpha_s);
        if (table->part == DIPOLAR_PART_VIRTUAL)
            of_mu_r[choice] *= virtual_at(arrays, index, squared * scaled->mu_r2);
        of_mu_f[choice] = luminosity(arrays, index, beams, squared * scaled->mu_f2);
    }
    for (int variation = 0; variation < table->variations; variation++)
        scaled->factor[variation] = of_mu_r[MU_R_CHOICE(variation)] * of_mu_f[MU_F_CHOICE(variation)];
}

/* The part of a subevent's amplitude that does not depend on the scales. */
KERNEL real amplitude_of(const run_arrays *arrays, int64_t index, int subevent) {
    const integral_table *table = arrays->table;
    if (HAS_OPERATOR(table))
        return splat(1);
    const subevent_entry *row = &SUBEVENTS(table)[subevent];
    real amplitude = subevent == 0 ? row_of(arrays, ROW_SQUARED, index) : splat(0);
    for (int n = row->first_dipole; n < row->first_dipole + row->dipole_count; n++)
        amplitude -= row_of(arrays, table->first_dipole_row + SUBEVENT_DIPOLES(table)[n], index);
    return amplitude;
}

KERNEL bool has_dynamic_scales(const analysis_table *analysis) {
    return analysis->scales[DIPOLAR_MU_R].observable >= 0 || analysis->scales[DIPOLAR_MU_F].observable >= 0;
}

/* Unless the integral is differential, it has one subevent, whose weights are the totals. */
KERNEL int first_weight_row(const integral_table *table, int subevent) {
    return table->is_differential ? SUBEVENT_ROW(table, subevent, SUBEVENT_WEIGHTS) : (int)ROW_TOTALS;
}

/* Lanes that do not contribute get this squared scale, at which densities and alpha_s are finite. */
#define PLACEHOLDER_SCALE2 1e4

/* Stores a subevent's bins and dynamic scales, and its amplitude in place of its first weight. Where it does
 * not contribute, it has no bins and the amplitude is 0. */
KERNEL void analyse_subevent(const run_arrays *arrays, int64_t index, int subevent) {
    const integral_table *table = arrays->table;
    const analysis_table *analysis = arrays->analysis;
    const int first = SUBEVENT_ROW(table, subevent, 0);
    const real amplitude = amplitude_of(arrays, index, subevent);
    mask contributes = less(splat(0), real_abs(amplitude));
    observed seen;
    if (any(contributes) && analysis->observable_count > 0) {
        vec4 p[LEG_ROOM];
        load_in_laboratory(arrays, index, subevent, p);
        const particle_list particles = {p, SUBEVENTS(table)[subevent].flavours,
                                         SUBEVENTS(table)[subevent].legs};
        contributes &= analyse(analysis, &particles, &seen);
    }
    store(&arrays->rows, first_weight_row(table, subevent), index, choose(contributes, amplitude, splat(0)));
    for (int histogram = 0; histogram < analysis->histogram_count; histogram++)
        store(&arrays->rows, first + SUBEVENT_BINS + histogram, index,
              any(contributes) ? choose(contributes, bin_position(analysis, histogram, &seen), splat(NAN))
                               : splat(NAN));
    if (!has_dynamic_scales(analysis) || !any(contributes))
        return;
    store(&arrays->rows, first + SUBEVENT_MU_R2, index,
          choose(contributes, scale_squared(analysis, DIPOLAR_MU_R, &seen), splat(PLACEHOLDER_SCALE2)));
    store(&arrays->rows, first + SUBEVENT_MU_F2, index,
          choose(contributes, scale_squared(analysis, DIPOLAR_MU_F, &seen), splat(PLACEHOLDER_SCALE2)));
}

KERNEL void load_scales(const run_arrays *arrays, int64_t index, int subevent, scaled_factors *scaled) {
    const analysis_table *analysis = arrays->analysis;
    const int first = SUBEVENT_ROW(arrays->table, subevent, 0);
    const bool is_dynamic = has_dynamic_scales(analysis);
    scaled->mu_r2 = is_dynamic ? row_of(arrays, first + SUBEVENT_MU_R2, index)
                               : fixed_scale_squared(analysis, DIPOLAR_MU_R);
    scaled->mu_f2 = is_dynamic ? row_of(arrays, first + SUBEVENT_MU_F2, index)
                               : fixed_scale_squared(analysis, DIPOLAR_MU_F);
}

KERNEL void store_scales(const run_arrays *arrays, int64_t index, int subevent,
                         const scaled_factors *scaled) {
    const int first = SUBEVENT_ROW(arrays->table, subevent, 0);
    store(&arrays->rows, first + SUBEVENT_MU_R2, index, scaled->mu_r2);
    store(&arrays->rows, first + SUBEVENT_MU_F2, index, scaled->mu_f2);
    store(&arrays->rows, first + SUBEVENT_ALPHA_S, index, scaled->alpha_s);
}

KERNEL mask is_outside(const grid_axis *axis, real value, uniform margin) {
    return less(value, splat(axis->knots[0][KNOT_AT] * margin)) |
           less(splat(axis->knots[axis->count - 1][KNOT_AT]), value * margin);
}

/* The lanes with a scale outside the PDF set's grid, or less than the factor `margin` inside it. */
KERNEL mask has_scale_outside(const run_arrays *arrays, const scaled_factors *scaled, uniform margin) {
    const integral_table *table = arrays->table;
    mask outside = no_lanes();
    if (table->space.hadron[0] || table->space.hadron[1])
        outside |= is_outside(&arrays->pdf->q2, scaled->mu_f2, margin * margin);
    if (table->fixed_alpha_s[SCALE_CENTRAL] == 0)
        outside |= is_outside(&arrays->pdf->q2, scaled->mu_r2, margin * margin);
    return outside;
}

/* The lanes that have each bit of a point_outcome. */
typedef struct outcome_masks {
    mask accepted, scale_outside, varied_scale_outside;
} outcome_masks;

KERNEL void store_outcome(const run_arrays *arrays, int64_t index, const outcome_masks *lanes) {
    mask x_outside = no_lanes();
    for (int beam = 0; beam < 2; beam++)
        if (arrays->table->space.hadron[beam])
            x_outside |= is_outside(&arrays->pdf->x, row_of(arrays, ROW_FRACTIONS + beam, index), 1);
    const real outcome = splat(OUTCOME_ACCEPTED) + choose(x_outside, splat(OUTCOME_X_OUTSIDE), splat(0)) +
                         choose(lanes->scale_outside, splat(OUTCOME_SCALE_OUTSIDE), splat(0)) +
                         choose(lanes->varied_scale_outside, splat(OUTCOME_VARIED_SCALE_OUTSIDE), splat(0));
    const mask accepted = lanes->accepted & less(splat(0), row_of(arrays, ROW_JACOBIAN, index));
    store(&arrays->rows, ROW_OUTCOME, index, choose(accepted, outcome, splat(0)));
}

/* Turns the subevents' amplitudes into weights. */
KERNEL void weigh_subevents(const run_arrays *arrays, int64_t index) {
    const integral_table *table = arrays->table;
    const bool is_dynamic = has_dynamic_scales(arrays->analysis);
    located_beams beams;
    locate_beams(arrays, index, &beams);

    real totals[VARIATIONS], channel_mu_f2 = splat(PLACEHOLDER_SCALE2);
    for (int variation = 0; variation < VARIATIONS; variation++)
        totals[variation] = splat(0);
    scaled_factors scaled;
    bool has_factors = false;
    /* Where the amplitude vanishes, the weight is known without the cuts. */
    outcome_masks lanes = {less_equal(real_abs(amplitude_of(arrays, index, 0)), splat(0)), no_lanes(),
                           no_lanes()};
    int subevent = -1;
    /* A specialised kernel would unroll a `for`, and repeat the densities for each subevent. */
    while (++subevent < table->subevents) {
        const real amplitude = row_of(arrays, first_weight_row(table, subevent), index);
        const mask contributes = less(splat(0), real_abs(amplitude));
        if (any(contributes) && (is_dynamic || !has_factors)) {
            load_scales(arrays, index, subevent, &scaled);
            channel_mu_f2 = is_dynamic ? choose(contributes, scaled.mu_f2, channel_mu_f2) : scaled.mu_f2;
            find_factors(arrays, index, &beams, &scaled);
            has_factors = true;
        }
        lanes.accepted |= contributes;
        if (is_dynamic && any(contributes)) {
            lanes.scale_outside |= contributes & has_scale_outside(arrays, &scaled, 1);
            if (table->variations > 1)
                lanes.varied_scale_outside |=
                    contributes & has_scale_outside(arrays, &scaled, SCALE_FACTOR(SCALE_UP));
        }
        for (int variation = 0; variation < table->variations; variation++) {
            const real weight =
                has_factors ? choose(contributes, amplitude * scaled.factor[variation], splat(0)) : splat(0);
            store(&arrays->rows, first_weight_row(table, subevent) + variation, index, weight);
            totals[variation] += weight;
        }
        if (table->keeps_events && any(contributes))
            store_scales(arrays, index, subevent, &scaled);
    }
    for (int variation = 0; variation < table->variations; variation++)
        store(&arrays->rows, ROW_TOTALS + variation, index, totals[variation]);
    store_outcome(arrays, index, &lanes);
    if (table->keeps_events)
        draw_channel(arrays, index, &beams, channel_mu_f2);
}

KERNEL void weigh_point(const run_arrays *arrays, int64_t index) {
    for (int subevent = 0; subevent < arrays->table->subevents; subevent++)
        analyse_subevent(arrays, index, subevent);
    weigh_subevents(arrays, index);
}

#endif
