/* The totals of a chunk. */
#include "kernels/targets/cuda/launch.h"

#include <cub/warp/warp_reduce.cuh>

#include "kernels/targets/cuda/arguments.h"

namespace {

/* Each array is one row, and so is contiguous in either layout. `real`, `sum` and `weight` may be NULL. */
struct summed_arrays {
    const uint8_t *status;
    const double *real, *sum, *weight;
    int64_t count;
};

struct add_sums {
    __device__ block_sum operator()(const block_sum &a, const block_sum &b) const {
        return {a.real + b.real, a.sum + b.sum, a.weight + b.weight};
    }
};

__device__ double term_of(const double *row, int64_t event) { return row ? row[event] : 0; }

/* A warp takes a block of events. CUB's reductions over a whole device would choose their order, and the size
 * of their scratch, by the multiprocessors. */
__global__ void __launch_bounds__(BLOCK_THREADS)
    take_totals(summed_arrays arrays, int32_t *by_status, block_sum *sums, int64_t threads) {
    using warp_reduce = cub::WarpReduce<block_sum>;
    __shared__ warp_reduce::TempStorage storage[BLOCK_THREADS / WARP_THREADS];
    if (thread_index() >= threads)
        return;
    const int64_t block = thread_index() / WARP_THREADS, lane = threadIdx.x % WARP_THREADS;
    const int64_t end = min((block + 1) * CUDA_SUM_BLOCK, arrays.count);
    block_sum of_thread = {};
    for (int64_t event = block * CUDA_SUM_BLOCK + lane; event < end; event += WARP_THREADS) {
        const uint8_t status = arrays.status[event];
        if (status != DIPOLAR_EVENT_OK)
            atomicAdd(&by_status[status], 1);
        if (status <= DIPOLAR_EVENT_RESCUED)
            of_thread = add_sums()(of_thread, {term_of(arrays.real, event), term_of(arrays.sum, event),
                                               term_of(arrays.weight, event)});
    }
    const block_sum all = warp_reduce(storage[threadIdx.x / WARP_THREADS]).Reduce(of_thread, add_sums());
    if (sums && lane == 0)
        sums[block] = all;
}

} // namespace

cudaError_t dp_cuda_take_totals(const event_arrays *arrays, int64_t count, int32_t *by_status,
                                block_sum *sums, cudaStream_t stream) {
    const field *fields = arrays->fields;
    const summed_arrays summed = {arrays->status, fields[FIELD_REAL].data, fields[FIELD_SUM].data,
                                  fields[FIELD_WEIGHT].data, count};
    const int64_t blocks = (count + CUDA_SUM_BLOCK - 1) / CUDA_SUM_BLOCK;
    return launch(take_totals, blocks * WARP_THREADS, stream, summed, by_status, sums);
}
