/* The second stage of a run: each member of a group is cut, scaled and binned on its own momenta, and its
 * amplitude becomes a weight for each variation of the scales. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_RUN_WEIGH_H
#define DIPOLAR_KERNELS_INTEGRATOR_RUN_WEIGH_H

#include "kernels/integrator/analysis/analysis.h"
#include "kernels/integrator/pdf/coupling.h"
#include "kernels/integrator/run/laboratory.h"
#include "kernels/integrator/run/luminosity.h"

/* What turns an amplitude into weights. With fixed scales, one serves the whole group. */
typedef struct scaled_factors {
    real mu_r2, mu_f2, alpha_s;
    real factor[VARIATIONS];
} scaled_factors;

/* V + I at another mu_r, at the same alpha_s. Both go as mu_r^(2 eps); besides, V is renormalised. */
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

OUTLINED_UNLESS_UNROLLED void find_factors(const run_arrays *arrays, int64_t index,
                                           const located_beams *beams, scaled_factors *scaled) {
    const integral_table *table = arrays->table;
    real of_mu_r[SCALE_CHOICES], of_mu_f[SCALE_CHOICES];
    for (int choice = 0; choice < SCALES_IN_USE(table); choice++) {
        const uniform squared = SCALE_FACTOR(choice) * SCALE_FACTOR(choice);
        const real alpha_s = alpha_s_at(arrays, choice, squared * scaled->mu_r2);
        if (choice == 0)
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

/* The part of a member's amplitude that does not depend on the scales. */
KERNEL real amplitude_of(const run_arrays *arrays, int64_t index, int member) {
    const integral_table *table = arrays->table;
    if (HAS_OPERATOR(table))
        return splat(1);
    const member_row *row = &MEMBER_ROWS(table)[member];
    real amplitude = member == 0 ? row_of(arrays, ROW_SQUARED, index) : splat(0);
    for (int n = row->first_dipole; n < row->first_dipole + row->dipole_count; n++)
        amplitude -= row_of(arrays, table->value_rows + MEMBER_DIPOLES(table)[n], index);
    return amplitude;
}

KERNEL bool has_dynamic_scales(const analysis_table *analysis) {
    return analysis->scales[DIPOLAR_MU_R].observable >= 0 || analysis->scales[DIPOLAR_MU_F].observable >= 0;
}

/* The first row of a member's weights. Without an observer the one member's weights are the totals. */
KERNEL int weight_rows(const integral_table *table, int member) {
    return table->is_observed ? MEMBER_ROW(table, member, MEMBER_WEIGHTS) : (int)ROW_TOTALS;
}

/* A scale, squared, for the lanes that have none. */
#define HARMLESS_SCALE 1e4

/* Stores a member's bins and dynamic scales, and its amplitude in place of its first weight. Where it does
 * not count, it has no bins and the amplitude is 0. */
KERNEL void analyse_member(const run_arrays *arrays, int64_t index, int member) {
    const integral_table *table = arrays->table;
    const analysis_table *analysis = arrays->analysis;
    const int first = MEMBER_ROW(table, member, 0);
    const real amplitude = amplitude_of(arrays, index, member);
    mask counts = less(splat(0), real_abs(amplitude));
    observed seen;
    if (any(counts) && analysis->observable_count > 0) {
        vec4 p[LEG_ROOM];
        load_in_laboratory(arrays, index, member, p);
        const particle_list particles = {p, MEMBER_ROWS(table)[member].flavours,
                                         MEMBER_ROWS(table)[member].legs};
        counts &= analyse(analysis, &particles, &seen);
    }
    store(&arrays->rows, weight_rows(table, member), index, choose(counts, amplitude, splat(0)));
    for (int histogram = 0; histogram < analysis->histogram_count; histogram++)
        store(&arrays->rows, first + MEMBER_BINS + histogram, index,
              any(counts) ? choose(counts, bin_position(analysis, histogram, &seen), splat(NAN))
                          : splat(NAN));
    if (!has_dynamic_scales(analysis) || !any(counts))
        return;
    store(&arrays->rows, first + MEMBER_MU_R2, index,
          choose(counts, scale_squared(analysis, DIPOLAR_MU_R, &seen), splat(HARMLESS_SCALE)));
    store(&arrays->rows, first + MEMBER_MU_F2, index,
          choose(counts, scale_squared(analysis, DIPOLAR_MU_F, &seen), splat(HARMLESS_SCALE)));
}

KERNEL void take_scales(const run_arrays *arrays, int64_t index, int member, scaled_factors *scaled) {
    const analysis_table *analysis = arrays->analysis;
    const int first = MEMBER_ROW(arrays->table, member, 0);
    const bool is_dynamic = has_dynamic_scales(analysis);
    scaled->mu_r2 = is_dynamic ? row_of(arrays, first + MEMBER_MU_R2, index)
                               : fixed_scale_squared(analysis, DIPOLAR_MU_R);
    scaled->mu_f2 = is_dynamic ? row_of(arrays, first + MEMBER_MU_F2, index)
                               : fixed_scale_squared(analysis, DIPOLAR_MU_F);
}

KERNEL void store_scales(const run_arrays *arrays, int64_t index, int member, const scaled_factors *scaled) {
    const int first = MEMBER_ROW(arrays->table, member, 0);
    store(&arrays->rows, first + MEMBER_MU_R2, index, scaled->mu_r2);
    store(&arrays->rows, first + MEMBER_MU_F2, index, scaled->mu_f2);
    store(&arrays->rows, first + MEMBER_ALPHA_S, index, scaled->alpha_s);
}

/* Turns the members' amplitudes into weights. */
KERNEL void weigh_members(const run_arrays *arrays, int64_t index) {
    const integral_table *table = arrays->table;
    const bool is_dynamic = has_dynamic_scales(arrays->analysis);
    located_beams beams;
    locate_beams(arrays, index, &beams);

    real totals[VARIATIONS], naming_scale = splat(HARMLESS_SCALE);
    for (int variation = 0; variation < VARIATIONS; variation++)
        totals[variation] = splat(0);
    scaled_factors scaled;
    bool has_factors = false;
    int member = -1;
    while (++member < table->members) { /* not unrolled, so that there is one copy of the densities */
        const real amplitude = row_of(arrays, weight_rows(table, member), index);
        const mask counts = less(splat(0), real_abs(amplitude));
        if (any(counts) && (is_dynamic || !has_factors)) {
            take_scales(arrays, index, member, &scaled);
            naming_scale = is_dynamic ? choose(counts, scaled.mu_f2, naming_scale) : scaled.mu_f2;
            find_factors(arrays, index, &beams, &scaled);
            has_factors = true;
        }
        for (int variation = 0; variation < table->variations; variation++) {
            const real weight =
                has_factors ? choose(counts, amplitude * scaled.factor[variation], splat(0)) : splat(0);
            store(&arrays->rows, weight_rows(table, member) + variation, index, weight);
            totals[variation] += weight;
        }
        if (table->keeps_events && any(counts))
            store_scales(arrays, index, member, &scaled);
    }
    for (int variation = 0; variation < table->variations; variation++)
        store(&arrays->rows, ROW_TOTALS + variation, index, totals[variation]);
    if (table->keeps_events)
        draw_channel(arrays, index, &beams, naming_scale);
}

KERNEL void weigh_point(const run_arrays *arrays, int64_t index) {
    for (int member = 0; member < arrays->table->members; member++)
        analyse_member(arrays, index, member);
    weigh_members(arrays, index);
}

#endif
