#include "host/backends/cuda/arena.h"

#include <stdio.h>

#include "dipolar/device.h"
#include "host/backends/cuda/device.h"

dipolar_status dp_cuda_resize(arena *pool, size_t bytes, dipolar_error *error) {
    if (bytes == pool->bytes)
        return DIPOLAR_OK;
    void *memory = pool->memory;
    pool->memory = NULL;
    pool->bytes = 0;
    if (memory)
        CUDA_TRY(pool->is_pinned ? cudaFreeHost(memory) : cudaFree(memory), "releasing its buffers");
    if (bytes == 0)
        return DIPOLAR_OK;
    char doing[80];
    (void)snprintf(doing, sizeof doing, "allocating %zu bytes of %s memory", bytes,
                   pool->is_pinned ? "pinned" : "device");
    CUDA_TRY(pool->is_pinned ? cudaMallocHost(&memory, bytes) : cudaMalloc(&memory, bytes), doing);
    pool->memory = memory;
    pool->bytes = bytes;
    return DIPOLAR_OK;
}

dipolar_status dp_cuda_resize_in_order(arena *pool, size_t bytes, int device, void *stream,
                                       dipolar_error *error) {
    if (bytes == pool->bytes)
        return DIPOLAR_OK;
    dipolar_device_free_async(device, pool->memory, stream);
    *pool = (arena){0};
    void *memory = NULL;
    TRY(dipolar_device_allocate_async(device, bytes, stream, &memory, error));
    *pool = (arena){memory, bytes, false};
    return DIPOLAR_OK;
}

dipolar_status dp_cuda_share_of_memory(size_t held, size_t *share, dipolar_error *error) {
    size_t available = 0, total = 0;
    CUDA_TRY(cudaMemGetInfo(&available, &total), "asking how much memory is free");
    *share = (available + held) / 2;
    return DIPOLAR_OK;
}
