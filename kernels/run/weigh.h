/* The second stage of a run: each member of a group is cut, scaled and binned on its own momenta, and its
 * amplitude becomes a weight for each variation of the scales. */
#ifndef DIPOLAR_KERNELS_RUN_WEIGH_H
#define DIPOLAR_KERNELS_RUN_WEIGH_H

#include "kernels/analysis/analysis.h"
#include "kernels/run/laboratory.h"
#include "kernels/run/luminosity.h"
#include "kernels/sampling/coupling.h"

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

OUTLINED_KERNEL void find_factors(const run_arrays *arrays, int64_t index, const located_beams *beams,
                                  scaled_factors *scaled) {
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

KERNEL mask analyse_member(const run_arrays *arrays, int64_t index, int member, observed *seen) {
    const member_row *row = &MEMBER_ROWS(arrays->table)[member];
    vec4 p[MAX_LEGS];
    if (arrays->analysis->observable_count > 0)
        load_in_laboratory(arrays, index, member, p);
    const particle_list particles = {p, row->flavours, row->legs};
    return analyse(arrays->analysis, &particles, seen);
}

/* A member that does not count gets zero weights and no bins. */
KERNEL void store_member(const run_arrays *arrays, int64_t index, int member, mask counts,
                         const real *weights, const scaled_factors *scaled, const observed *seen) {
    const integral_table *table = arrays->table;
    const int first = MEMBER_ROW(table, member, 0);
    for (int variation = 0; variation < table->variations; variation++)
        store(&arrays->rows, first + MEMBER_WEIGHTS + variation, index, weights[variation]);
    for (int histogram = 0; histogram < arrays->analysis->histogram_count; histogram++)
        store(&arrays->rows, first + MEMBER_BINS + histogram, index,
              any(counts) ? choose(counts, bin_position(arrays->analysis, histogram, seen), splat(NAN))
                          : splat(NAN));
    if (!table->keeps_events || !any(counts))
        return;
    store(&arrays->rows, first + MEMBER_MU_R2, index, scaled->mu_r2);
    store(&arrays->rows, first + MEMBER_MU_F2, index, scaled->mu_f2);
    store(&arrays->rows, first + MEMBER_ALPHA_S, index, scaled->alpha_s);
}

KERNEL void weigh_point(const run_arrays *arrays, int64_t index) {
    const integral_table *table = arrays->table;
    const analysis_table *analysis = arrays->analysis;
    const bool is_dynamic =
        analysis->scales[DIPOLAR_MU_R].observable >= 0 || analysis->scales[DIPOLAR_MU_F].observable >= 0;
    located_beams beams;
    locate_beams(arrays, index, &beams);

    const real harmless = splat(1e4); /* a scale for the lanes that have none */
    real totals[VARIATIONS], weights[VARIATIONS], naming_scale = harmless;
    for (int variation = 0; variation < VARIATIONS; variation++)
        totals[variation] = splat(0);
    scaled_factors scaled;
    bool has_factors = false;
    for (int member = 0; member < table->members; member++) {
        const real amplitude = amplitude_of(arrays, index, member);
        observed seen;
        mask counts = less(splat(0), real_abs(amplitude));
        if (any(counts))
            counts &= analyse_member(arrays, index, member, &seen);
        if (any(counts) && (is_dynamic || !has_factors)) {
            const mask has_scales = is_dynamic ? counts : mask_not(no_lanes());
            scaled.mu_r2 = choose(has_scales, scale_squared(analysis, DIPOLAR_MU_R, &seen), harmless);
            scaled.mu_f2 = choose(has_scales, scale_squared(analysis, DIPOLAR_MU_F, &seen), harmless);
            naming_scale = choose(has_scales, scaled.mu_f2, naming_scale);
            find_factors(arrays, index, &beams, &scaled);
            has_factors = true;
        }
        for (int variation = 0; variation < table->variations; variation++) {
            weights[variation] =
                has_factors ? choose(counts, amplitude * scaled.factor[variation], splat(0)) : splat(0);
            totals[variation] += weights[variation];
        }
        if (table->is_observed)
            store_member(arrays, index, member, counts, weights, &scaled, &seen);
    }
    for (int variation = 0; variation < table->variations; variation++)
        store(&arrays->rows, ROW_TOTALS + variation, index, totals[variation]);
    if (table->keeps_events)
        draw_channel(arrays, index, &beams, naming_scale);
}

#endif
