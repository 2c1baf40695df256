/* What the files of the cuda back end share. */
#ifndef DIPOLAR_HOST_BACKENDS_CUDA_STATE_H
#define DIPOLAR_HOST_BACKENDS_CUDA_STATE_H

#include <nvtx3/nvToolsExt.h>

#include "host/backends/cuda/arena.h"
#include "host/backends/cuda/device.h"
#include "host/backends/engine.h"
#include "kernels/targets/cuda/entries.h"
#include "kernels/targets/cuda/launch.h"

/* Chunks alternate between two slots, so that one's copies and rescue overlap the other's kernel. */
enum { SLOTS = 2 };

/* The points in a chunk's passage that a stream, the host or the clock waits for. */
typedef enum milestone { UPLOADED, BEGUN, EVALUATED, FINISHED, MILESTONES } milestone;

typedef struct cuda_slot {
    cudaStream_t stream;
    cudaEvent_t reached[MILESTONES];
    arena on_device, pinned; /* kept between calls */
} cuda_slot;

typedef struct cuda_clock {
    bool is_running;
    cudaEvent_t start, stop;
    double in_kernels; /* seconds */
} cuda_clock;

enum { ROOMS = 3 };

/* The long kernels take turns on one stream. A slot's copies and short kernels have a stream of higher
 * priority, or they would wait until the next chunk's kernel had started its last block. A stream's order
 * alone guards its memory, so a call may return while its work is under way. */
typedef struct cuda_state {
    cuda_entries general[ROOMS]; /* from the smallest */
    cudaStream_t kernel_stream, table_stream;
    arena workspace; /* of the kernels on their stream */
    cuda_slot slots[SLOTS];
    int64_t chunks; /* of all calls so far, so that successive calls alternate too */
    cudaEvent_t inputs_ready;
    struct resident_table *tables; /* the one used last comes first */
    struct nvrtc *compiler;        /* once it has been needed */
    cuda_clock clock;
} cuda_state;

/* Does something with the engine's device current, and leaves the caller's current afterwards. */
typedef dipolar_status device_action(dipolar_engine *engine, const void *context, dipolar_error *error);
dipolar_status dp_cuda_on_device(device_action *action, dipolar_engine *engine, const void *context,
                                 dipolar_error *error);

/* Waits for all of the engine's streams, and returns the first failure. */
cudaError_t dp_cuda_drain(const cuda_state *state);

/* Has `to` wait for what `from` holds now. */
dipolar_status dp_cuda_hand_over(cudaStream_t from, cudaEvent_t point, cudaStream_t to, dipolar_error *error);

/* Adds a slot's kernels, which must have ended, to the clock if that runs. */
dipolar_status dp_cuda_time_kernels(cuda_state *state, const cuda_slot *slot, dipolar_error *error);

/* Yields the status of a call, which a profiler shows as a range of this name. */
#define NAMED(name, call) (nvtxRangePushA("dipolar: " name), dp_cuda_end_range(call))

static inline dipolar_status dp_cuda_end_range(dipolar_status status) {
    nvtxRangePop();
    return status;
}

#endif
