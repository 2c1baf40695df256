/* The parton densities of a point, summed over the flavour channels that share its amplitude. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_RUN_LUMINOSITY_H
#define DIPOLAR_KERNELS_INTEGRATOR_RUN_LUMINOSITY_H

#include "kernels/base/event/arrays.h"
#include "kernels/integrator/pdf/pdf.h"
#include "kernels/integrator/run/tables.h"

/* A point's momentum fractions on the grid, by beam. The shifted ones are for P and K. */
typedef struct located_beams {
    axis_point born[2], shifted[2];
} located_beams;

KERNEL real row_of(const run_arrays *arrays, int row, int64_t index) {
    return load(&arrays->rows, row, index);
}

KERNEL void locate_beams(const run_arrays *arrays, int64_t index, located_beams *beams) {
    for (int beam = 0; beam < 2; beam++) {
        if (!arrays->table->space.hadron[beam])
            continue;
        locate(&arrays->pdf->x, row_of(arrays, ROW_FRACTIONS + beam, index), &beams->born[beam]);
        if (arrays->table->part == DIPOLAR_PART_COLLINEAR)
            locate(&arrays->pdf->x, row_of(arrays, ROW_SHIFTED_FRACTIONS + beam, index),
                   &beams->shifted[beam]);
    }
}

/* Evaluates x f for both beams. A lepton has 1 in slot 0. */
KERNEL void beam_densities(const run_arrays *arrays, const located_beams *beams, real mu_f2,
                           axis_point *at_scale, densities *f) {
    const integral_table *table = arrays->table;
    if (table->space.hadron[0] || table->space.hadron[1])
        locate(&arrays->pdf->q2, mu_f2, at_scale);
    for (int beam = 0; beam < 2; beam++) {
        if (table->space.hadron[beam])
            evaluate_densities(arrays->pdf, &beams->born[beam], at_scale, table->density_slots, &f[beam]);
        else
            f[beam].xf[0] = splat(1);
    }
}

KERNEL real channel_luminosity(const luminosity_entry *row, const densities *f) {
    return f[0].xf[row->slot[0]] * f[1].xf[row->slot[1]];
}

KERNEL real sum_of_quarks(const densities *f, int slots) {
    real sum = splat(0);
    for (int slot = 1; slot < slots; slot++)
        sum += f->xf[slot];
    return sum;
}

/* 6.9 for one beam: <P + K> folded with its densities, times the other beam's. The operators have sampled x
 * and resolved the plus distributions, which leaves for each parent parton
 *
 *     w_0 f(eta) + w_1 f(eta / x).
 *
 * The weights w are linear in ln mu_f^2. The grid holds F(eta) = eta f(eta), and ROW_JACOBIAN has the factor
 * 1 / eta, so what is summed here is
 *
 *     w_0 F(eta) + x w_1 F(eta / x). */
KERNEL real convolution(const run_arrays *arrays, int64_t index, int beam, const located_beams *beams,
                        const axis_point *at_scale, const densities *f) {
    const integral_table *table = arrays->table;
    densities shifted;
    evaluate_densities(arrays->pdf, &beams->shifted[beam], at_scale, table->density_slots, &shifted);
    const densities *const at[2] = {&f[beam], &shifted};
    const real log_scale = real_log(at_scale->value * reciprocal(square(row_of(arrays, ROW_SCALE, index))));
    const real x = beams->born[beam].value * reciprocal(beams->shifted[beam].value);

    real sum = splat(0);
    for (int n = 0; n < 2; n++) { /* at eta, and at eta / x */
        const real quarks = sum_of_quarks(at[n], table->density_slots);
        real by_parent[2] = {splat(0), splat(0)};
        for (int channel = 0; channel < table->channels; channel++) {
            const luminosity_entry *row = &LUMINOSITIES(table)[channel];
            const real other_beam = f[1 - beam].xf[row->slot[1 - beam]];
            by_parent[DIPOLAR_PARENT_SAME] +=
                row->parent_count[beam][DIPOLAR_PARENT_SAME] * at[n]->xf[row->slot[beam]] * other_beam;
            /* The other parent of a quark is the gluon, in slot 0, and that of a gluon is any quark. */
            by_parent[DIPOLAR_PARENT_OTHER] += row->parent_count[beam][DIPOLAR_PARENT_OTHER] *
                                               (row->slot[beam] ? at[n]->xf[0] : quarks) * other_beam;
        }
        for (int parent = 0; parent < 2; parent++) {
            const int place = 4 * beam + 2 * parent + n;
            const real weight = row_of(arrays, ROW_COLLINEAR + place, index) +
                                log_scale * row_of(arrays, ROW_SLOPES + place, index);
            sum += (n ? x * weight : weight) * by_parent[parent];
        }
    }
    return sum;
}

/* The factor of a weight that depends on mu_f. For P and K, it includes the amplitude. */
OUTLINED_UNLESS_UNROLLED real luminosity(const run_arrays *arrays, int64_t index, const located_beams *beams,
                                         real mu_f2) {
    const integral_table *table = arrays->table;
    axis_point at_scale;
    densities f[2];
    beam_densities(arrays, beams, mu_f2, &at_scale, f);
    real sum = splat(0);
    if (table->part == DIPOLAR_PART_COLLINEAR) {
        for (int beam = 0; beam < 2; beam++)
            if (table->space.hadron[beam])
                sum += convolution(arrays, index, beam, beams, &at_scale, f);
        return sum;
    }
    for (int channel = 0; channel < table->channels; channel++)
        sum += LUMINOSITIES(table)[channel].count * channel_luminosity(&LUMINOSITIES(table)[channel], f);
    return sum;
}

/* Densities can be negative, and a probability cannot. */
KERNEL real channel_weight(const luminosity_entry *row, const densities *f) {
    return row->count * real_abs(channel_luminosity(row, f));
}

/* Draws the channel that names a point's legs, in proportion to its densities. */
OUTLINED_UNLESS_UNROLLED void draw_channel(const run_arrays *arrays, int64_t index,
                                           const located_beams *beams, real mu_f2) {
    const integral_table *table = arrays->table;
    axis_point at_scale;
    densities f[2];
    beam_densities(arrays, beams, mu_f2, &at_scale, f);
    real total = splat(0);
    for (int channel = 0; channel < table->channels; channel++)
        total += channel_weight(&LUMINOSITIES(table)[channel], f);

    /* The last channel whose predecessors add up to less than the random part of the total is drawn. */
    real remainder = total * row_of(arrays, ROW_CHANNEL, index), drawn = splat(0);
    for (int channel = 0; channel < table->channels; channel++) {
        drawn = choose(less(splat(0), remainder), splat(channel), drawn);
        remainder -= channel_weight(&LUMINOSITIES(table)[channel], f);
    }
    store(&arrays->rows, ROW_CHANNEL, index, drawn);
}

#endif
