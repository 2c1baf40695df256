/* Device and pinned memory that is kept between calls, and how much of it work should take. */
#ifndef DIPOLAR_HOST_BACKENDS_CUDA_ARENA_H
#define DIPOLAR_HOST_BACKENDS_CUDA_ARENA_H

#include <stdbool.h>

#include "dipolar/engine.h"

typedef struct arena {
    char *memory;
    size_t bytes;
    bool is_pinned;
} arena;

/* Gives it exactly `bytes`, which may be 0. No work may be using it, and its contents are lost. */
dipolar_status dp_cuda_resize(arena *pool, size_t bytes, dipolar_error *error);

/* The same for device memory that only the work in `stream` uses. It waits for none of that, if the device
 * has memory pools. */
dipolar_status dp_cuda_resize_in_order(arena *pool, size_t bytes, int device, void *stream,
                                       dipolar_error *error);

/* The most device memory that may be taken by work that holds `held` bytes already: half of what is free for
 * it. The rest is left to the caller, and to the kernels' stacks. */
dipolar_status dp_cuda_share_of_memory(size_t held, size_t *share, dipolar_error *error);

/* The threads that a device runs at once. Most kernels take about 128 registers, so a multiprocessor holds
 * 512. */
static inline int64_t dp_cuda_wave(const dipolar_engine_info *info) {
    return 512 * (int64_t)info->multiprocessors;
}

/* The events of a launch by default: as many waves as fit into `bytes`, from one to `most`. */
static inline int64_t dp_cuda_whole_waves(const dipolar_engine_info *info, size_t event_bytes, size_t bytes,
                                          int most) {
    const int64_t wave = dp_cuda_wave(info), waves = (int64_t)(bytes / event_bytes) / wave;
    return wave * (waves < 1 ? 1 : waves < most ? waves : most);
}

/* Hands out aligned pieces of an arena. Without memory it only measures. */
typedef struct cutter {
    char *memory;
    size_t used;
} cutter;

static inline void *cut(cutter *from, int64_t count, size_t size) {
    enum { ALIGNMENT = 256 };
    void *piece = from->memory && count > 0 ? from->memory + from->used : NULL;
    from->used += ((size_t)count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    return piece;
}

#endif
