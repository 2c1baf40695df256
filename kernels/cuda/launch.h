/* The device's side of the cuda back end, callable from C. All pointers are to device memory, but for the
 * structs that hold them and the results that are said to be on the host. */
#ifndef DIPOLAR_KERNELS_CUDA_LAUNCH_H
#define DIPOLAR_KERNELS_CUDA_LAUNCH_H

#include <cuda_runtime_api.h>

#include "kernels/event/tables.h"
#include "kernels/kernel_id.h"
#include "kernels/sampling/tables.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Whether this build has code that the current device can run. */
cudaError_t dp_cuda_probe(void);

enum { WARP_THREADS = 32 };

/* These four only enqueue their work. */
cudaError_t dp_cuda_generate(const leg_table *legs, const generator_table *generator, const field *momenta,
                             int64_t count, cudaStream_t stream);
cudaError_t dp_cuda_run(kernel_id kernel, const leg_table *table, const event_arrays *arrays, int64_t count,
                        cudaStream_t stream);

/* Copies between a field whose events are neighbours and one whose rows are, in either direction. */
cudaError_t dp_cuda_transpose(const field *to, const field *from, int64_t count, cudaStream_t stream);

typedef enum cuda_move { GATHER_INPUTS, SCATTER_OUTPUTS } cuda_move;

/* Moves the listed events between their chunk and the first `count` places of `packed`. */
cudaError_t dp_cuda_move_events(cuda_move move, const event_arrays *chunk, const event_arrays *packed,
                                const int32_t *listed, int64_t count, cudaStream_t stream);

/* Temporary storage for Thrust, whose own allocations would stall both streams. */
typedef struct cuda_workspace {
    char *memory;
    size_t bytes;
    cudaStream_t stream;
} cuda_workspace;

/* What the algorithms below need for up to `count` events on the current device. */
cudaError_t dp_cuda_workspace_bytes(int64_t count, size_t *bytes);

/* Lists the flagged events in order. Waits for the stream; `found` is on the host. */
cudaError_t dp_cuda_list_flagged(const uint8_t *status, int64_t count, int32_t *listed, int64_t *found,
                                 const cuda_workspace *workspace);

/* Adds to the host's count of events by status. Waits for the stream. */
cudaError_t dp_cuda_count_statuses(const uint8_t *status, int64_t count, int64_t *by_status,
                                   const cuda_workspace *workspace);

enum { CUDA_SUM_BLOCK = 256 };

typedef struct block_sum {
    double real, sum, weight;
} block_sum;

/* Enqueues the sums over each CUDA_SUM_BLOCK events, leaving out the refused ones. */
cudaError_t dp_cuda_sum_blocks(const event_arrays *arrays, int64_t count, block_sum *sums,
                               const cuda_workspace *workspace);

#ifdef __cplusplus
}
#endif

#endif
