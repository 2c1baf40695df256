/* From the copies of a run's sums to their total. */
#include "kernels/targets/cuda/launch.h"

#include "kernels/integrator/run/exact_sum.h"
#include "kernels/integrator/run/tables.h"
#include "kernels/targets/cuda/arguments.h"

namespace {

/* One thread for each weight of each copy. */
__global__ void __launch_bounds__(BLOCK_THREADS) square_weights(sum_copies sums, int weights, int64_t count) {
    if (thread_index() >= count)
        return;
    exact_sum *pair =
        sums.data + thread_index() / weights * sums.count + SUMS_OF_WEIGHTS + thread_index() % weights * 2;
    carry_digits(&pair[0]);
    add_exactly(&pair[1], square(round_sum(&pair[0])));
}

__global__ void __launch_bounds__(BLOCK_THREADS) fold_copies(sum_copies sums, int64_t *total, int64_t count) {
    if (thread_index() >= count)
        return;
    const int64_t *digits = reinterpret_cast<const int64_t *>(sums.data);
    const int copies = thread_index() < sums.first_cell * DIGITS ? sums.copies : sums.cell_copies;
    int64_t sum = 0;
    for (int copy = 0; copy < copies; copy++)
        sum += digits[copy * count + thread_index()];
    total[thread_index()] += sum;
}

} // namespace

cudaError_t dp_cuda_end_replicas(const sum_copies *sums, int weights, cudaStream_t stream) {
    return launch(square_weights, int64_t{sums->copies} * weights, stream, *sums, weights);
}

cudaError_t dp_cuda_fold(const sum_copies *sums, exact_sum *total, cudaStream_t stream) {
    return launch(fold_copies, int64_t{sums->count} * DIGITS, stream, *sums,
                  reinterpret_cast<int64_t *>(total));
}
