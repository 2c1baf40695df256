/* The entry points of a run: one point per thread. */
#include "kernels/cuda/run.h"

#include "kernels/cuda/threads.h"
#include "kernels/run/sample.h"
#include "kernels/run/tally.h"
#include "kernels/run/weigh.h"

namespace {

__global__ void __launch_bounds__(BLOCK_THREADS)
    sample_points(const __grid_constant__ run_arrays arrays, int64_t count) {
    if (thread_index() < count)
        sample_point(&arrays, thread_index());
}

__global__ void __launch_bounds__(BLOCK_THREADS)
    weigh_points(const __grid_constant__ run_arrays arrays, int64_t count) {
    if (thread_index() < count)
        weigh_point(&arrays, thread_index());
}

__global__ void __launch_bounds__(BLOCK_THREADS)
    tally_points(const __grid_constant__ run_arrays arrays, exact_sum *sums, int sum_count, int copies,
                 int64_t count) {
    if (thread_index() < count)
        tally_point(&arrays, thread_index(), sums + threadIdx.x % copies * sum_count);
}

__global__ void __launch_bounds__(BLOCK_THREADS) fold_copies(int64_t *digits, int copies, int64_t count) {
    for (int copy = 1; copy < copies && thread_index() < count; copy++)
        digits[thread_index()] += digits[copy * count + thread_index()];
}

} // namespace

cudaError_t dp_cuda_sample(const run_arrays *arrays, int64_t count) {
    return launch(sample_points, count, nullptr, *arrays);
}

cudaError_t dp_cuda_weigh(const run_arrays *arrays, int64_t count) {
    return launch(weigh_points, count, nullptr, *arrays);
}

cudaError_t dp_cuda_tally(const run_arrays *arrays, exact_sum *sums, int sum_count, int copies,
                          int64_t count) {
    return launch(tally_points, count, nullptr, *arrays, sums, sum_count, copies);
}

cudaError_t dp_cuda_fold(exact_sum *sums, int sum_count, int copies) {
    return launch(fold_copies, int64_t{sum_count} * DIGITS, nullptr, reinterpret_cast<int64_t *>(sums),
                  copies);
}
