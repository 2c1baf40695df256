/* What the files of the cuda back end share. */
#ifndef DIPOLAR_HOST_CUDA_STATE_H
#define DIPOLAR_HOST_CUDA_STATE_H

#include "host/backends/engine.h"
#include "host/support/error.h"
#include "kernels/cuda/launch.h"

/* Chunks alternate between two slots, so that one's copies overlap the other's kernel. */
enum { SLOTS = 2 };

enum { DEFAULT_BUDGET = 64 << 20 };

typedef struct arena {
    char *memory;
    size_t bytes;
} arena;

typedef struct cuda_state {
    int device;
    size_t budget; /* for each arena; 0 for the default */
    cudaStream_t streams[SLOTS];
    cudaEvent_t downloaded[SLOTS];
    arena on_device, pinned; /* kept between calls */
} cuda_state;

/* A chunk's staged arrays on one side of the bus. */
typedef struct slot_buffers {
    event_arrays arrays;
    block_sum *sums;
} slot_buffers;

/* How the arenas are divided for one task. */
typedef struct staging {
    int64_t chunk;        /* events */
    int64_t rescue_chunk; /* flagged events that cross the bus at a time */
    const leg_table *table;
    slot_buffers device[SLOTS], pinned[SLOTS];
    event_arrays rescue_device, rescue_pinned;
    int32_t *flagged;
    cuda_workspace workspaces[SLOTS];
} staging;

/* Whether the kernels use the caller's own array, which is on the device. */
static inline bool dp_cuda_in_place(const task *job, int id) {
    return job->arrays.fields[id].data &&
           (id < FIRST_OUTPUT_FIELD ? job->inputs_on_device : job->outputs_on_device);
}

static inline bool dp_cuda_sums(const task *job) {
    return job->totals && job->arrays.fields[FIELD_SUM].rows > 0;
}

/* Chooses a chunk size that fits, allocates, and uploads the table. */
dipolar_status dp_cuda_stage(cuda_state *state, const task *job, staging *buffers, dipolar_error *error);

/* Takes all chunks through the device. After a failure, work may still be in flight. */
dipolar_status dp_cuda_pipeline(const cuda_state *state, const task *job, const staging *buffers, int threads,
                                dipolar_error *error);

/* Does something with the engine's device current, and leaves the caller's current afterwards. */
typedef dipolar_status device_action(dipolar_engine *engine, const void *context, dipolar_error *error);
dipolar_status dp_cuda_on_device(device_action *action, dipolar_engine *engine, const void *context,
                                 dipolar_error *error);

/* DIPOLAR_OK for cudaSuccess; otherwise a failure that says what was being done. */
dipolar_status dp_cuda_check(cudaError_t result, const char *doing, dipolar_error *error);
#define CUDA_TRY(call, doing) TRY(dp_cuda_check(call, doing, error))

#endif
