/* The third stage of a run: one point enters the sums. So do its squared weights if it is a replica by
 * itself; otherwise the sampler squares the replica's. `real` must be one double here. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_RUN_TALLY_H
#define DIPOLAR_KERNELS_INTEGRATOR_RUN_TALLY_H

#include "kernels/base/event/arrays.h"
#include "kernels/integrator/run/exact_sum.h"
#include "kernels/integrator/run/tables.h"

/* A CPU thread adds a block of points in their order, and makes only the block's sums exact. */
#ifdef __CUDACC__
#include "kernels/integrator/run/warp_sum.h"
typedef exact_sum running_sum;
KERNEL void add_to_sum(running_sum *sum, double term) { add_within_warp(sum, term); }
#else
typedef double running_sum;
KERNEL void add_to_sum(running_sum *sum, double term) { *sum += term; }
#endif

KERNEL void add_weights(const run_arrays *arrays, running_sum *sums, const double *weights) {
    for (int variation = 0; variation < arrays->table->variations; variation++) {
        add_to_sum(&sums[2 * variation], weights[variation]);
        if (arrays->replicas.points == 1)
            add_to_sum(&sums[2 * variation + 1], weights[variation] * weights[variation]);
    }
}

/* A point has the status of its amplitudes, unless a weight is NaN or too large for the sums. */
KERNEL int point_status(const run_arrays *arrays, int64_t index) {
    const integral_table *table = arrays->table;
    const int status = arrays->status[index];
    double size = 0;
    for (int variation = 0; variation < table->variations; variation++)
        size += fabs(load(&arrays->rows, ROW_TOTALS + variation, index));
    for (int subevent = 0; subevent < table->subevents && table->is_differential; subevent++)
        size += fabs(load(&arrays->rows, SUBEVENT_ROW(table, subevent, SUBEVENT_WEIGHTS), index));
    return status > DIPOLAR_EVENT_RESCUED || size < LARGEST_WEIGHT ? status : (int)DIPOLAR_EVENT_NOT_FINITE;
}

/* An entry is spread evenly over `smearing` of a bin, so a part of it may spill into the next. Bin 0 is the
 * underflow. */
typedef struct bin_entry {
    int bin;
    double spill;
} bin_entry;

enum { NO_BIN = INT32_MAX };

KERNEL bin_entry entry_of(const run_arrays *arrays, int64_t index, int subevent, int histogram) {
    const double position =
        load(&arrays->rows, SUBEVENT_ROW(arrays->table, subevent, SUBEVENT_BINS + histogram), index);
    /* The entry covers `smearing` from `start` on, where the 1 is for the underflow. */
    const double smearing = arrays->table->smearing, start = position + 1 - smearing / 2;
    bin_entry entry = {isnan(position) ? (int)NO_BIN : (int)start, 0};
    if (smearing > 0 && entry.bin != NO_BIN && start + smearing > entry.bin + 1)
        entry.spill = (start + smearing - (entry.bin + 1)) / smearing;
    return entry;
}

/* Adds up what the subevents put into `bin`, and returns the next bin into which they put anything. */
KERNEL int sum_subevents(const run_arrays *arrays, int64_t index, int histogram, int bin, double *weights) {
    const integral_table *table = arrays->table;
    int next = NO_BIN;
    for (int subevent = 0; subevent < table->subevents; subevent++) {
        const bin_entry entry = entry_of(arrays, index, subevent, histogram);
        const bool spills = entry.spill > 0;
        const int later = entry.bin == bin && spills ? bin + 1 : entry.bin;
        next = later > bin && later < next ? later : next;
        if (entry.bin != bin && !(spills && entry.bin == bin - 1))
            continue;
        const double share = entry.bin == bin ? 1 - entry.spill : entry.spill;
        for (int variation = 0; variation < table->variations; variation++)
            weights[variation] +=
                share *
                load(&arrays->rows, SUBEVENT_ROW(table, subevent, SUBEVENT_WEIGHTS + variation), index);
    }
    return next;
}

/* The subevents of a group are summed in each bin before they are squared. */
KERNEL void fill_histogram(const run_arrays *arrays, int64_t index, int histogram, running_sum *sums) {
    const integral_table *table = arrays->table;
    int bin = NO_BIN;
    for (int subevent = 0; subevent < table->subevents; subevent++) {
        const int own = entry_of(arrays, index, subevent, histogram).bin;
        bin = own < bin ? own : bin;
    }
    const int overflow = arrays->analysis->histograms[histogram].bins + 1;
    while (bin <= overflow) {
        double weights[VARIATIONS] = {0};
        const int next = sum_subevents(arrays, index, histogram, bin, weights);
        add_weights(arrays,
                    sums + WEIGHT_SUMS(table->variations, FIRST_BIN(arrays->analysis, histogram) + bin),
                    weights);
        bin = next;
    }
}

/* A grid gives the least variance if it is trained on w^2, but a few large weights would then decide it. So
 * beyond the cap, the training weight grows only as |w|. Without a cap it is |w|. */
KERNEL double training_weight(double size, double cap) { return size < cap ? size * size / cap : size; }

KERNEL void tally_central_weight(const run_arrays *arrays, int64_t index, double weight, running_sum *sums) {
    const integral_table *table = arrays->table;
    const uint32_t in_round =
        (uint32_t)(arrays->first_point + (uint64_t)index - arrays->replicas.first_point);
    const double training = training_weight(fabs(weight), arrays->training_cap);
    add_to_sum(&sums[SUM_OF_OUTCOMES + (int)load(&arrays->rows, ROW_OUTCOME, index)], 1);
    add_to_sum(&sums[SUM_OF_SUBSAMPLES + in_round / (uint32_t)arrays->replicas.points % SUBSAMPLES], weight);
    add_to_sum(&sums[SUM_OF_SIZES], fabs(weight));
    add_to_sum(&sums[SUM_OF_TRAINING_SQUARES], training * training);
    running_sum *cells = sums + POINT_SUMS;
    for (int n = 0; n < table->dimensions; n++, cells += VEGAS_CELLS)
        add_to_sum(&cells[(int)load(&arrays->rows, table->first_cell_row + n, index)], training);
}

/* The sums beyond the bins go to `cell_sums`, which may be the same set of sums. */
KERNEL void tally_point(const run_arrays *arrays, int64_t index, running_sum *sums, running_sum *cell_sums) {
    const integral_table *table = arrays->table;
    const int status = point_status(arrays, index);
    add_to_sum(&sums[status], 1);
    if (status > DIPOLAR_EVENT_RESCUED)
        return;
    double totals[VARIATIONS] = {0};
    for (int variation = 0; variation < table->variations; variation++)
        totals[variation] = load(&arrays->rows, ROW_TOTALS + variation, index);
    add_weights(arrays, sums + SUMS_OF_WEIGHTS, totals);
    for (int histogram = 0; histogram < arrays->analysis->histogram_count; histogram++)
        fill_histogram(arrays, index, histogram, sums);
    tally_central_weight(arrays, index, totals[0], cell_sums + END_OF_BINS(table, arrays->analysis));
}

#endif
