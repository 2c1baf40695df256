/* The device's kernels that are never specialised, callable from C. Each call only enqueues its work. All
 * pointers are to device memory, but for the structs that hold them. */
#ifndef DIPOLAR_KERNELS_TARGETS_CUDA_LAUNCH_H
#define DIPOLAR_KERNELS_TARGETS_CUDA_LAUNCH_H

#include <cuda_runtime_api.h>

#include "kernels/base/event/kernel_id.h"
#include "kernels/base/event/tables.h"
#include "kernels/targets/cuda/arguments.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Whether this build has code that the current device can run. */
cudaError_t dp_cuda_probe(void);

/* Evaluates the flagged events again in double-double. For each of the threads, the arrays have
 * RESCUE_FRAME_BYTES in `frames`, and a workspace of pairs of doubles. */
cudaError_t dp_cuda_rescue(kernel_id kernel, const leg_table *table, const event_arrays *arrays,
                           flagged_events *flagged, int64_t threads, cudaStream_t stream);

/* Copies between two fields, in each of which either the events or the rows are neighbours. */
cudaError_t dp_cuda_copy_field(const field *to, const field *from, int64_t count, cudaStream_t stream);

cudaError_t dp_cuda_fill(double *numbers, double value, int64_t count, cudaStream_t stream);

enum { CUDA_SUM_BLOCK = 256 };

typedef struct block_sum {
    double real, sum, weight;
} block_sum;

/* Adds the events that are not DIPOLAR_EVENT_OK to `by_status`. Unless `sums` is NULL, it gets the sums over
 * each CUDA_SUM_BLOCK events, without the refused ones. */
cudaError_t dp_cuda_take_totals(const event_arrays *arrays, int64_t count, int32_t *by_status,
                                block_sum *sums, cudaStream_t stream);

/* Squares the first `weights` sums of weights of each copy, which must hold one replica, and puts each square
 * beside its sum. */
cudaError_t dp_cuda_end_replicas(const sum_copies *sums, int weights, cudaStream_t stream);

/* Adds all copies to `total`. */
cudaError_t dp_cuda_fold(const sum_copies *sums, struct exact_sum *total, cudaStream_t stream);

#ifdef __cplusplus
}
#endif

#ifdef __CUDACC__
/* The kernel's last parameter is its number of threads. A chunk is far smaller than the largest grid. */
template <typename... Parameters, typename... Arguments>
static cudaError_t launch(void (*kernel)(Parameters...), int64_t threads, cudaStream_t stream,
                          Arguments... arguments) {
    const auto blocks = static_cast<unsigned>((threads + BLOCK_THREADS - 1) / BLOCK_THREADS);
    kernel<<<blocks, BLOCK_THREADS, 0, stream>>>(arguments..., threads);
    return cudaGetLastError();
}
#endif

#endif
