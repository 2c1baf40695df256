#include "host/backends/cuda/staging.h"

#include "host/base/counts.h"

/* By default a chunk is one wave of threads, and more while its slots stay within the USUAL bytes. Those in
 * pinned memory are fewer, since the first upload and the last download overlap nothing. */
enum {
    USUAL_DEVICE_BYTES = 256 << 20,
    USUAL_PINNED_BYTES = 64 << 20,
    MOST_PINNED_BYTES = 1 << 30,
    MOST_WAVES = 16
};

enum { EVENTS_PER_RESCUE_THREAD = 64 };

route dp_cuda_route(const task *job, int id) {
    const field *given = &job->arrays.fields[id];
    if (!given->data)
        return NO_ARRAY;
    if (!(id < FIRST_OUTPUT_FIELD ? job->inputs_on_device : job->outputs_on_device))
        return OVER_THE_BUS;
    return given->event_stride == 1 && !job->in_steps ? IN_PLACE : COPIED;
}

static bool has_sums(const task *job) { return job->totals && job->arrays.fields[FIELD_SUM].rows > 0; }

/* The bytes of each slot on either side, and those of the workspace, which the slots share. */
typedef struct demand {
    size_t device, pinned, workspace;
} demand;

static size_t on_device(demand bytes) { return SLOTS * bytes.device + bytes.workspace; }

/* Structure-of-arrays, so that the threads of a warp touch neighbouring addresses. */
static staged_arrays cut_arrays(const task *job, int64_t chunk, bool is_pinned, cutter *from) {
    staged_arrays made = {0};
    for (int id = 0; id < FIELD_COUNT; id++) {
        const route way = dp_cuda_route(job, id);
        const int64_t rows =
            (is_pinned ? way == OVER_THE_BUS : way != IN_PLACE) ? job->arrays.fields[id].rows : 0;
        made.arrays.fields[id] = (field){cut(from, rows * chunk, sizeof(double)), rows, chunk, 1};
    }
    const bool has_status = !is_pinned || (job->arrays.status && !job->outputs_on_device);
    made.arrays.status = cut(from, has_status ? chunk : 0, 1);
    made.by_status = cut(from, job->totals ? DIPOLAR_EVENT_STATUS_LIMIT : 0, sizeof(int32_t));
    made.sums =
        cut(from, has_sums(job) ? (chunk + CUDA_SUM_BLOCK - 1) / CUDA_SUM_BLOCK : 0, sizeof(block_sum));
    return made;
}

/* Without memory in the cutters, it only measures. */
static demand cut_slot(const task *job, const staging *sizes, cutter device, cutter pinned,
                       slot_buffers *slot) {
    const int64_t chunk = sizes->chunk, reals = job->arrays.workspace.reals;
    slot->device = cut_arrays(job, chunk, false, &device);
    slot->pinned = cut_arrays(job, chunk, true, &pinned);
    slot->flagged = cut(&device, 1, sizeof(flagged_events) + (size_t)chunk * sizeof(int32_t));
    slot->rescue_frames = cut(&device, sizes->rescue_threads, RESCUE_FRAME_BYTES);
    slot->rescue_workspace = cut(&device, sizes->rescue_threads * reals, sizeof(precise));
    const int64_t groups = (chunk + WORKSPACE_GROUP - 1) / WORKSPACE_GROUP;
    return (demand){device.used, pinned.used, (size_t)(groups * WORKSPACE_GROUP * reals) * sizeof(double)};
}

static demand measure(const dipolar_engine *engine, const task *job, int64_t chunk, staging *sizes) {
    const int64_t rescue_threads = (chunk + EVENTS_PER_RESCUE_THREAD - 1) / EVENTS_PER_RESCUE_THREAD;
    sizes->chunk = chunk;
    sizes->rescue_threads =
        rescue_of(job->kernel) != NO_RESCUE
            ? dp_fewer(rescue_threads, (int64_t)WARP_THREADS * engine->info.multiprocessors)
            : 0;
    return cut_slot(job, sizes, (cutter){0}, (cutter){0}, &sizes->slots[0]);
}

static int64_t usual_chunk(const dipolar_engine *engine, const task *job) {
    size_t device = 1 + sizeof(int32_t), pinned = 1;
    for (int id = 0; id < FIELD_COUNT; id++) {
        const size_t bytes = (size_t)job->arrays.fields[id].rows * sizeof(double);
        device += dp_cuda_route(job, id) == IN_PLACE ? 0 : bytes;
        pinned += dp_cuda_route(job, id) == OVER_THE_BUS ? bytes : 0;
    }
    const demand each = {device, pinned, (size_t)job->arrays.workspace.reals * sizeof(double)};
    return dp_fewer(dp_cuda_whole_waves(&engine->info, on_device(each), USUAL_DEVICE_BYTES, MOST_WAVES),
                    dp_cuda_whole_waves(&engine->info, SLOTS * each.pinned, USUAL_PINNED_BYTES, MOST_WAVES));
}

typedef struct memory_limits {
    size_t device, pinned;
} memory_limits;

static bool fits(demand bytes, memory_limits most) {
    return on_device(bytes) <= most.device && SLOTS * bytes.pinned <= most.pinned;
}

/* The largest chunk within the limits, or failing that the smallest there is. Chunks hold whole blocks of a
 * sum and, unless they are tiny, whole warps, so that their rows start on a cache line. */
static demand size_chunks(const dipolar_engine *engine, const task *job, memory_limits most, staging *sizes) {
    const int64_t wanted =
        engine->settings.staging_bytes ? MOST_WAVES * dp_cuda_wave(&engine->info) : usual_chunk(engine, job);
    const int64_t unit = has_sums(job) ? CUDA_SUM_BLOCK : 1;
    for (int64_t units = (dp_fewer(job->count, wanted) + unit - 1) / unit;; units = units * 7 / 8) {
        const int64_t events = units * unit;
        const bool is_rounded = events > WARP_THREADS && events < job->count;
        const demand bytes =
            measure(engine, job, is_rounded ? events - events % WARP_THREADS : events, sizes);
        if (units == 1 || fits(bytes, most))
            return bytes;
    }
}

static size_t larger(size_t a, size_t b) { return a > b ? a : b; }

/* In the caller's stream, a batch must not wait for those before it. */
static dipolar_status resize_on_device(const dipolar_engine *engine, arena *pool, size_t bytes,
                                       cudaStream_t user, dipolar_error *error) {
    if (engine->stream)
        return dp_cuda_resize_in_order(pool, bytes, engine->info.device, user, error);
    CUDA_TRY(dp_cuda_drain(engine->state), "waiting for earlier work");
    return dp_cuda_resize(pool, bytes, error);
}

/* What shrinks goes first. Pinned memory is idle between calls, and its fixed limit lets it only grow. */
static dipolar_status resize_all(dipolar_engine *engine, demand bytes, dipolar_error *error) {
    cuda_state *state = engine->state;
    if (bytes.workspace < state->workspace.bytes)
        TRY(resize_on_device(engine, &state->workspace, bytes.workspace, state->kernel_stream, error));
    for (cuda_slot *slot = state->slots; slot < state->slots + SLOTS; slot++) {
        TRY(resize_on_device(engine, &slot->on_device, bytes.device, slot->stream, error));
        TRY(dp_cuda_resize(&slot->pinned, larger(bytes.pinned, slot->pinned.bytes), error));
    }
    return resize_on_device(engine, &state->workspace, bytes.workspace, state->kernel_stream, error);
}

/* A failed allocation may have left one slot smaller than the other. */
static demand held_by(const cuda_state *state) {
    demand held = {SIZE_MAX, SIZE_MAX, state->workspace.bytes};
    for (const cuda_slot *slot = state->slots; slot < state->slots + SLOTS; slot++) {
        held.device = slot->on_device.bytes < held.device ? slot->on_device.bytes : held.device;
        held.pinned = slot->pinned.bytes < held.pinned ? slot->pinned.bytes : held.pinned;
    }
    return held;
}

static bool covers(demand held, demand needed) {
    return needed.device <= held.device && needed.pinned <= held.pinned && needed.workspace <= held.workspace;
}

static dipolar_status reserve(dipolar_engine *engine, const task *job, staging *sizes, dipolar_error *error) {
    const size_t cap = (size_t)engine->settings.staging_bytes;
    memory_limits most = {cap ? cap : SIZE_MAX, cap ? cap : MOST_PINNED_BYTES};
    const demand held = held_by(engine->state);
    if (covers(held, size_chunks(engine, job, most, sizes)))
        return DIPOLAR_OK;
    size_t share = 0;
    TRY(dp_cuda_share_of_memory(on_device(held), &share, error));
    most.device = share < most.device ? share : most.device;
    const demand needed = size_chunks(engine, job, most, sizes);
    if (covers(held, needed))
        return DIPOLAR_OK;
    /* Tasks that take turns should not each allocate again. */
    const demand both = {larger(held.device, needed.device), larger(held.pinned, needed.pinned),
                         larger(held.workspace, needed.workspace)};
    return resize_all(engine, fits(both, most) ? both : needed, error);
}

dipolar_status dp_cuda_stage(dipolar_engine *engine, const task *job, staging *buffers,
                             dipolar_error *error) {
    const cuda_state *state = engine->state;
    TRY(reserve(engine, job, buffers, error));
    for (int n = 0; n < SLOTS; n++) {
        const cutter device = {state->slots[n].on_device.memory, 0},
                     pinned = {state->slots[n].pinned.memory, 0};
        (void)cut_slot(job, buffers, device, pinned, &buffers->slots[n]);
    }
    return DIPOLAR_OK;
}

void dp_cuda_release_staging(cuda_state *state) {
    for (cuda_slot *slot = state->slots; slot < state->slots + SLOTS; slot++) {
        (void)dp_cuda_resize(&slot->on_device, 0, NULL);
        (void)dp_cuda_resize(&slot->pinned, 0, NULL);
    }
    (void)dp_cuda_resize(&state->workspace, 0, NULL);
}
