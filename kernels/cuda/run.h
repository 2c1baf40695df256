/* The stages of a run on the device. Each only enqueues its work, on the default stream. */
#ifndef DIPOLAR_KERNELS_CUDA_RUN_H
#define DIPOLAR_KERNELS_CUDA_RUN_H

#include <cuda_runtime_api.h>

#include "kernels/run/exact_sum.h"
#include "kernels/run/tables.h"

#ifdef __cplusplus
extern "C" {
#endif

cudaError_t dp_cuda_sample(const run_arrays *arrays, int64_t count);
cudaError_t dp_cuda_weigh(const run_arrays *arrays, int64_t count);

/* `sums` is [copies][sum_count]. */
cudaError_t dp_cuda_tally(const run_arrays *arrays, exact_sum *sums, int sum_count, int copies,
                          int64_t count);

/* Adds the other copies to the first. */
cudaError_t dp_cuda_fold(exact_sum *sums, int sum_count, int copies);

#ifdef __cplusplus
}
#endif

#endif
