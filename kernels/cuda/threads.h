/* One thread for each event. */
#ifndef DIPOLAR_KERNELS_CUDA_THREADS_H
#define DIPOLAR_KERNELS_CUDA_THREADS_H

#include "kernels/cuda/arguments.h"

static __device__ __forceinline__ int64_t thread_index() {
    return int64_t{blockIdx.x} * blockDim.x + threadIdx.x;
}

#endif
