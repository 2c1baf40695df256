/* From a kernel's number to its code, for the CPU and the GPU alike. */
#ifndef DIPOLAR_KERNELS_TARGETS_DISPATCH_H
#define DIPOLAR_KERNELS_TARGETS_DISPATCH_H

#include "kernels/base/event/kernel_id.h"
#include "kernels/integrator/pdf/pdf_batch.h"
#include "kernels/subtraction/dipoles/evaluate.h"
#include "kernels/subtraction/operators/evaluate.h"

/* Each back end makes one entry point per kernel from this list, so `kernel` below is always a constant. */
#define FOR_EACH_KERNEL(entry)                                                                          \
    entry(KERNEL_DIPOLES) entry(KERNEL_WEIGHTS) entry(KERNEL_RECURSION_WEIGHTS) entry(KERNEL_OPERATORS) \
        entry(KERNEL_RECURSION_OPERATORS) entry(KERNEL_DENSITIES)

/* Evaluates the events from `first` up to `end`. */
KERNEL void run_kernel(kernel_id kernel, const leg_table *table, const event_arrays *arrays, int64_t first,
                       int64_t end) {
    const amplitude_source source = amplitude_source_of(kernel);
    switch (kernel) {
    case KERNEL_DIPOLES:
    case KERNEL_WEIGHTS:
    case KERNEL_RECURSION_WEIGHTS:
        for (int64_t index = first; index < end; index += STRIP_EVENTS)
            evaluate_dipoles((const plan_table *)table, arrays, strip_from(index, end), source);
        break;
    case KERNEL_OPERATORS:
    case KERNEL_RECURSION_OPERATORS:
        for (int64_t index = first; index < end; index += LANES)
            evaluate_operators((const operator_table *)table, arrays, index, source == RECURSION);
        break;
    case KERNEL_DENSITIES:
        for (int64_t index = first; index < end; index += LANES)
            evaluate_pdf_points(&((const densities_table *)table)->pdf, arrays, index);
        break;
    case KERNEL_CONTRACTION: /* It is written for one double, so cuda/entries.cu calls it directly. */
    case KERNEL_COUNT:
        break;
    }
}

#endif
