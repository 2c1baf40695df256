/* One thread for each event. For nvcc only. */
#ifndef DIPOLAR_KERNELS_CUDA_THREADS_H
#define DIPOLAR_KERNELS_CUDA_THREADS_H

#include <cstdint>

constexpr int BLOCK_THREADS = 128;

static __device__ int64_t thread_index() { return int64_t{blockIdx.x} * BLOCK_THREADS + threadIdx.x; }

/* A chunk is far smaller than the largest grid. */
template <typename... Parameters, typename... Arguments>
static cudaError_t launch(void (*kernel)(Parameters...), int64_t count, cudaStream_t stream,
                          Arguments... arguments) {
    const auto blocks = static_cast<unsigned>((count + BLOCK_THREADS - 1) / BLOCK_THREADS);
    kernel<<<blocks, BLOCK_THREADS, 0, stream>>>(arguments..., count);
    return cudaGetLastError();
}

#endif
