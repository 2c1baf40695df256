/* Cuts, scales and bins of one event or counter-event: analyse() it once, and then ask for each. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_ANALYSIS_ANALYSIS_H
#define DIPOLAR_KERNELS_INTEGRATOR_ANALYSIS_ANALYSIS_H

#include "kernels/integrator/analysis/observables.h"

typedef struct observed {
    real values[MAX_OBSERVABLES];
} observed;

OUTLINED_UNLESS_UNROLLED void observe_all(const analysis_table *table, const particle_list *particles,
                                          observed *seen) {
    jet_list jets;
    jets.places = 0;
    jets.count = jets.y23 = jets.y34 = splat(0);
    if (table->uses_jets)
        find_jets(&table->jets, *particles, &jets);
    for (int n = 0; n < table->observable_count; n++)
        seen->values[n] = observe(table, &table->observables[n], particles, &jets);
}

/* Returns the lanes that pass the cuts. A missing observable fails its cut. */
KERNEL mask analyse(const analysis_table *table, const particle_list *particles, observed *seen) {
    if (table->observable_count > 0)
        observe_all(table, particles, seen);
    mask passes = mask_not(no_lanes());
    for (int n = 0; n < table->cut_count; n++) {
        const cut_entry *cut = &table->cuts[n];
        const real value = seen->values[cut->observable];
        passes &= less_equal(splat(cut->min), value) & less_equal(value, splat(cut->max));
    }
    return passes;
}

KERNEL real squared_if_needed(const scale_entry *entry, real value) {
    return entry->is_squared ? value : value * value;
}

/* mu^2, for a scale without an observable. */
KERNEL real fixed_scale_squared(const analysis_table *table, dipolar_scale which) {
    return squared_if_needed(&table->scales[which], splat(table->scales[which].factor));
}

/* mu^2, which may be NaN in a lane that fails the cuts. */
KERNEL real scale_squared(const analysis_table *table, dipolar_scale which, const observed *seen) {
    const scale_entry *entry = &table->scales[which];
    return entry->observable < 0 ? fixed_scale_squared(table, which)
                                 : squared_if_needed(entry, entry->factor * seen->values[entry->observable]);
}

/* The observable in units of bins: i plus a fraction in bin i, below 0 in the underflow, from `bins` on in
 * the overflow, and never more than half a bin outside. NaN where the observable is missing. */
KERNEL real bin_position(const analysis_table *table, int histogram, const observed *seen) {
    const histogram_entry *entry = &table->histograms[histogram];
    const double *edges = table->edges + entry->first_edge;
    const real *value = &seen->values[entry->observable];
    double bins[LANES], lower[LANES], upper[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        int32_t bin = 0; /* by bisection, in as many steps for every lane */
        for (int32_t span = entry->bins; span > 1; span -= span / 2)
            bin += lane_of(value, lane) >= edges[bin + span / 2] ? span / 2 : 0;
        bins[lane] = bin;
        lower[lane] = edges[bin];
        upper[lane] = edges[bin + 1];
    }
    const real position =
        load_lanes(bins) + (*value - load_lanes(lower)) / (load_lanes(upper) - load_lanes(lower));
    const mask inside = less_equal(splat(entry->min), *value) & less_equal(*value, splat(entry->max));
    /* A count stands in the middle of its bin, where smearing leaves it. */
    if (table->observables[entry->observable].kind == OBSERVABLE_JET_COUNT)
        return choose(inside, load_lanes(bins) + 0.5,
                      choose(less(position, splat(0)), splat(-0.5), splat(entry->bins + 0.5)));
    const real lowest = choose(inside, splat(0), splat(-0.5));
    const real highest = choose(inside, splat(entry->bins - 1e-9), splat(entry->bins + 0.5));
    return choose(less(position, lowest), lowest, choose(less(highest, position), highest, position));
}

#endif
