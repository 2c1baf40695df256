/* Dividing device and pinned memory among the buffers of a task. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/backends/cuda/state.h"
#include "host/support/counts.h"

enum {
    BUDGET_WITH_WORKSPACE = 256 << 20, /* it takes kilobytes per event, and a GPU needs many events at once */
    LARGEST_CHUNK = 1 << 20,
    LARGEST_RESCUE = 1024
};

/* Structure-of-arrays, so that the threads of a warp touch neighbouring addresses. */
static field cut_field(cutter *from, int64_t rows, int64_t events) {
    return (field){cut(from, rows * events, sizeof(double)), rows, events, 1};
}

static void cut_slot(const task *job, int slot, cutter *device, cutter *pinned, staging *buffers) {
    const int64_t chunk = buffers->chunk;
    for (int id = 0; id < FIELD_COUNT; id++) {
        const int64_t rows = job->arrays.fields[id].rows;
        const route way = dp_cuda_route(job, id);
        buffers->device[slot].arrays.fields[id] = cut_field(device, way == IN_PLACE ? 0 : rows, chunk);
        buffers->pinned[slot].arrays.fields[id] = cut_field(pinned, way == OVER_THE_BUS ? rows : 0, chunk);
    }
    const int64_t blocks = dp_cuda_sums(job) ? (chunk + CUDA_SUM_BLOCK - 1) / CUDA_SUM_BLOCK : 0;
    buffers->device[slot].sums = cut(device, blocks, sizeof(block_sum));
    buffers->pinned[slot].sums = cut(pinned, blocks, sizeof(block_sum));
    const int64_t reals = job->arrays.workspace.reals,
                  groups = (chunk + WORKSPACE_GROUP - 1) / WORKSPACE_GROUP;
    buffers->device[slot].arrays.workspace =
        (kernel_workspace){cut(device, groups * WORKSPACE_GROUP * reals, sizeof(double)), reals};
    buffers->device[slot].arrays.status = cut(device, chunk, 1);
    buffers->pinned[slot].arrays.status = cut(pinned, chunk, 1);
    buffers->workspaces[slot].memory = cut(device, 1, buffers->workspaces[slot].bytes);
}

static event_arrays cut_rescue(const task *job, cutter *from, int64_t events) {
    event_arrays arrays = {0};
    for (int id = 0; id < FIELD_COUNT; id++)
        arrays.fields[id] = cut_field(from, job->arrays.fields[id].rows, events);
    arrays.status = cut(from, events, 1);
    return arrays;
}

static void cut_all(const task *job, int64_t chunk, cutter *device, cutter *pinned, staging *buffers) {
    buffers->chunk = chunk;
    buffers->rescue_chunk = chunk / 16 < LARGEST_RESCUE ? chunk / 16 + 1 : LARGEST_RESCUE;
    buffers->table = cut(device, 1, job->table_bytes); /* first, where upload_table() puts it */
    buffers->flagged = cut(device, chunk, sizeof *buffers->flagged);
    buffers->rescue_device = cut_rescue(job, device, buffers->rescue_chunk);
    buffers->rescue_pinned = cut_rescue(job, pinned, buffers->rescue_chunk);
    for (int slot = 0; slot < SLOTS; slot++)
        cut_slot(job, slot, device, pinned, buffers);
}

/* The largest chunk within the budget, or failing that the smallest there is. Chunks hold whole blocks of a
 * sum and, unless they are tiny, whole warps, so that their rows start on a cache line. */
static void size_chunks(const task *job, size_t budget, cutter *device, cutter *pinned, staging *buffers) {
    const int64_t unit = dp_cuda_sums(job) ? CUDA_SUM_BLOCK : 1;
    int64_t units = (dp_fewer(job->count, LARGEST_CHUNK) + unit - 1) / unit;
    for (;; units = units * 7 / 8) {
        *device = *pinned = (cutter){0};
        const int64_t events = units * unit;
        const bool is_rounded = events > WARP_THREADS && events < job->count;
        cut_all(job, is_rounded ? events - events % WARP_THREADS : events, device, pinned, buffers);
        if (units == 1 || (device->used <= budget && pinned->used <= budget))
            return;
    }
}

static dipolar_status reserve(arena *pool, size_t bytes, bool pinned, dipolar_error *error) {
    if (bytes <= pool->bytes)
        return DIPOLAR_OK;
    void *memory = pool->memory;
    *pool = (arena){0};
    CUDA_TRY(pinned ? cudaFreeHost(memory) : cudaFree(memory), "releasing its buffers");
    char doing[80];
    (void)snprintf(doing, sizeof doing, "allocating %zu bytes of %s memory", bytes,
                   pinned ? "pinned" : "device");
    CUDA_TRY(pinned ? cudaMallocHost(&memory, bytes) : cudaMalloc(&memory, bytes), doing);
    *pool = (arena){memory, bytes};
    return DIPOLAR_OK;
}

/* The batches of a run, and most callers' too, bring the same table again and again. */
static dipolar_status upload_table(cuda_state *state, const task *job, dipolar_error *error) {
    arena *held = &state->table;
    if (held->bytes == job->table_bytes && memcmp(held->memory, job->table, held->bytes) == 0)
        return DIPOLAR_OK;
    free(held->memory);
    *held = (arena){malloc(job->table_bytes), 0};
    if (!held->memory)
        return FAIL_MEMORY(error);
    CUDA_TRY(cudaMemcpy(state->on_device.memory, job->table, job->table_bytes, cudaMemcpyHostToDevice),
             "uploading the plan");
    held->bytes = job->table_bytes;
    memcpy(held->memory, job->table, held->bytes);
    return DIPOLAR_OK;
}

dipolar_status dp_cuda_stage(cuda_state *state, const task *job, staging *buffers, dipolar_error *error) {
    cutter device, pinned;
    for (int slot = 0; slot < SLOTS; slot++)
        CUDA_TRY(
            dp_cuda_workspace_bytes(dp_fewer(job->count, LARGEST_CHUNK), &buffers->workspaces[slot].bytes),
            "asking CUB for the size of its scratch");
    const size_t by_default = job->arrays.workspace.reals ? BUDGET_WITH_WORKSPACE : DEFAULT_BUDGET;
    size_chunks(job, state->budget ? state->budget : by_default, &device, &pinned, buffers);
    if (device.used > state->on_device.bytes) {
        state->table.bytes = 0;
        /* Half of what is free is left to the caller, and to the kernels' local memory. */
        size_t available = 0, total = 0;
        CUDA_TRY(cudaMemGetInfo(&available, &total), "asking how much memory is free");
        const size_t share = (available + state->on_device.bytes) / 2;
        if (share < device.used)
            size_chunks(job, share, &device, &pinned, buffers);
    }
    TRY(reserve(&state->on_device, device.used, false, error));
    TRY(reserve(&state->pinned, pinned.used, true, error));

    device = (cutter){state->on_device.memory, 0};
    pinned = (cutter){state->pinned.memory, 0};
    cut_all(job, buffers->chunk, &device, &pinned, buffers);
    for (int slot = 0; slot < SLOTS; slot++)
        buffers->workspaces[slot].stream = state->streams[slot];
    return upload_table(state, job, error);
}
