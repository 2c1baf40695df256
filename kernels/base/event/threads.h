/* The threads of a device: one for each event. */
#ifndef DIPOLAR_KERNELS_BASE_EVENT_THREADS_H
#define DIPOLAR_KERNELS_BASE_EVENT_THREADS_H

#include <stdint.h>

enum { WARP_THREADS = 32, BLOCK_THREADS = 128 };

#ifdef __CUDACC__
static __device__ __forceinline__ int64_t thread_index() {
    return int64_t{blockIdx.x} * blockDim.x + threadIdx.x;
}
#endif

#endif
