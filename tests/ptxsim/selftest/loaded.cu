// The code that loading.cu loads: through NVRTC, and as nvcc's PTX, fat binaries and cubin.
#ifndef FACTOR
#define FACTOR 2
#endif

__constant__ double offset = 0.5;
__device__ int calls[2] = {0, 7};

extern "C" __global__ void affine(double *x) {
    x[threadIdx.x] = FACTOR * x[threadIdx.x] + offset;
    atomicAdd(&calls[0], 1);
}

extern "C" __global__ void __launch_bounds__(128) reverse(double *x, int last) {
    extern __shared__ double shared[];
    shared[last - threadIdx.x] = x[threadIdx.x];
    __syncthreads();
    x[threadIdx.x] = shared[last + 1 - blockDim.x + threadIdx.x];
}

// An array of 800 bytes that cannot live in registers.
extern "C" __global__ void indexed(double *x, int i) {
    double local[100];
    for (int j = 0; j < 100; ++j)
        local[(j + i) % 100] = j;
    *x = local[i];
}

// Holds 100 doubles, or 200 registers, at the same time.
extern "C" __global__ void crowded(volatile double *x) {
    double held[100];
#pragma unroll
    for (int j = 0; j < 100; ++j)
        held[j] = x[j];
#pragma unroll
    for (int j = 0; j < 100; ++j)
        x[j] = held[99 - j];
}
