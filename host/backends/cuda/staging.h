/* Dividing device and pinned memory among the buffers of a task. */
#ifndef DIPOLAR_HOST_BACKENDS_CUDA_STAGING_H
#define DIPOLAR_HOST_BACKENDS_CUDA_STAGING_H

#include "host/backends/cuda/state.h"

/* A chunk's staged arrays and its totals, on one side of the bus. */
typedef struct staged_arrays {
    event_arrays arrays;
    int32_t *by_status;
    block_sum *sums;
} staged_arrays;

typedef struct slot_buffers {
    staged_arrays device, pinned;
    flagged_events *flagged;
    void *rescue_frames, *rescue_workspace;
} slot_buffers;

typedef struct staging {
    int64_t chunk; /* events */
    int64_t rescue_threads;
    slot_buffers slots[SLOTS];
} staging;

/* How one of the caller's arrays reaches the kernels, whose threads must touch neighbouring addresses. */
typedef enum route { NO_ARRAY, OVER_THE_BUS, COPIED, IN_PLACE } route;

route dp_cuda_route(const task *job, int id);

/* Chooses a chunk size that fits, and allocates. */
dipolar_status dp_cuda_stage(dipolar_engine *engine, const task *job, staging *buffers, dipolar_error *error);

/* Frees all that the engine has allocated for that. */
void dp_cuda_release_staging(cuda_state *state);

#endif
