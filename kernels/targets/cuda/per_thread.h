/* What a thread does, in the general and the specialised kernels alike. */
#ifndef DIPOLAR_KERNELS_TARGETS_CUDA_PER_THREAD_H
#define DIPOLAR_KERNELS_TARGETS_CUDA_PER_THREAD_H

#include "kernels/integrator/run/sample.h"
#include "kernels/integrator/run/tally.h"
#include "kernels/integrator/run/weigh.h"
#include "kernels/targets/cuda/arguments.h"
#include "kernels/targets/dispatch.h"

KERNEL void run_and_flag(kernel_id kernel, const leg_table *table, const event_arrays *arrays,
                         flagged_events *flagged) {
    const int64_t index = thread_index();
    run_kernel(kernel, table, arrays, index, index + 1);
    if (arrays->status[index] == EVENT_FLAGGED)
        FLAGGED_NUMBERS(flagged)[atomicAdd(&flagged->count, 1)] = (int32_t)index;
}

KERNEL void tally_in_copy(const run_arrays *arrays, sum_copies sums) {
    const uint32_t copy = (uint32_t)(sums.preceding + thread_index()) / sums.points % sums.copies;
    const uint32_t cell_copy = blockIdx.x % sums.cell_copies;
    tally_point(arrays, thread_index(), sums.data + (size_t)copy * sums.count,
                sums.data + (size_t)cell_copy * sums.count);
}

#endif
