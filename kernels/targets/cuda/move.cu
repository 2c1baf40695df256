/* Moving events within the device's memory. */
#include "kernels/targets/cuda/launch.h"

#include "kernels/targets/cuda/arguments.h"

namespace {

__device__ double &entry(const field &f, int64_t row, int64_t event) {
    return f.data[row * f.row_stride + event * f.event_stride];
}

__global__ void __launch_bounds__(BLOCK_THREADS) fill_numbers(double *numbers, double value, int64_t count) {
    if (thread_index() < count)
        numbers[thread_index()] = value;
}

constexpr int TILE_ROWS = 32;

struct tile_place {
    int row, event;
};

/* A tile's numbers in the order in which the field holds them, so that a warp takes neighbours. */
__device__ tile_place place_in_tile(const field &f, int number, int rows, int events) {
    return f.event_stride == 1 ? tile_place{number / events, number % events}
                               : tile_place{number % rows, number / rows};
}

/* A block takes BLOCK_THREADS events through shared memory, a tile of rows at a time. */
__global__ void __launch_bounds__(BLOCK_THREADS) transpose_events(field to, field from, int64_t count) {
    __shared__ double tile[TILE_ROWS][BLOCK_THREADS + 1]; /* the odd length spreads a column over the banks */
    const int64_t first_event = thread_index() - threadIdx.x;
    const int events = static_cast<int>(min(count - first_event, int64_t{BLOCK_THREADS}));
    for (int64_t first_row = 0; first_row < from.rows; first_row += TILE_ROWS) {
        const int rows = static_cast<int>(min(from.rows - first_row, int64_t{TILE_ROWS}));
        for (int number = threadIdx.x; number < rows * events; number += BLOCK_THREADS) {
            const tile_place at = place_in_tile(from, number, rows, events);
            tile[at.row][at.event] = entry(from, first_row + at.row, first_event + at.event);
        }
        __syncthreads();
        for (int number = threadIdx.x; number < rows * events; number += BLOCK_THREADS) {
            const tile_place at = place_in_tile(to, number, rows, events);
            entry(to, first_row + at.row, first_event + at.event) = tile[at.row][at.event];
        }
        __syncthreads();
    }
}

} // namespace

cudaError_t dp_cuda_probe() {
    cudaFuncAttributes attributes;
    return cudaFuncGetAttributes(&attributes, fill_numbers);
}

cudaError_t dp_cuda_copy_field(const field *to, const field *from, int64_t count, cudaStream_t stream) {
    return launch(transpose_events, count, stream, *to, *from);
}

cudaError_t dp_cuda_fill(double *numbers, double value, int64_t count, cudaStream_t stream) {
    return launch(fill_numbers, count, stream, numbers, value);
}
