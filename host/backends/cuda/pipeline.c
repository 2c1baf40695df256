/* The host takes two steps for each chunk:
 *
 *     submit    pack its inputs, and enqueue upload, kernel, rescue, totals and download
 *     deliver   wait for all that, and unpack its outputs
 *
 * While it delivers one chunk, the device works on the next. */
#include "host/backends/cuda/pipeline.h"

#include <string.h>

#include "host/backends/arrays.h"
#include "host/base/counts.h"

typedef struct chunk {
    device_part part; /* what the kernels see; first, so that its functions find the rest */
    dipolar_engine *engine;
    resident_table *table;
    task job; /* the caller's arrays, from the chunk's first event */
    dipolar_totals *totals;
    int64_t events_left; /* of the task, with these */
    const cuda_slot *slot;
    slot_buffers buffers;
    int64_t rescue_threads;
    bool has_begun;
} chunk;

static dipolar_status rescue(const chunk *c, const task *step, dipolar_error *error) {
    event_arrays arrays = step->arrays;
    arrays.frames = c->buffers.rescue_frames;
    arrays.workspace.memory = c->buffers.rescue_workspace;
    return dp_cuda_check(dp_cuda_rescue(step->kernel, dp_cuda_table_address(c->table), &arrays,
                                        c->buffers.flagged, c->rescue_threads, c->slot->stream),
                         "launching the rescue", error);
}

static dipolar_status run_step(device_part *part, const task *step, dipolar_error *error) {
    chunk *c = (chunk *)part;
    const cuda_state *state = c->engine->state;
    const cuda_slot *slot = c->slot;
    batch_entries entries;
    TRY(dp_cuda_choose_entries(c->engine, c->table, step, c->events_left, &entries, error));

    const leg_table *table = dp_cuda_table_address(c->table);
    event_arrays arrays = step->arrays;
    arrays.workspace.memory = state->workspace.memory;
    generator_table generator = step->generator;
    int64_t count = step->count;
    CUDA_TRY(cudaMemsetAsync(c->buffers.flagged, 0, sizeof(flagged_events), slot->stream),
             "clearing a count");
    TRY(dp_cuda_hand_over(slot->stream, slot->reached[UPLOADED], state->kernel_stream, error));
    if (!c->has_begun)
        CUDA_TRY(cudaEventRecord(slot->reached[BEGUN], state->kernel_stream), "marking a chunk's progress");
    c->has_begun = true;
    if (step->generates)
        CUDA_TRY(dp_cuda_launch(entries.generate,
                                (void *[]){&table, &generator, &arrays.fields[FIELD_MOMENTA], &count}, count,
                                state->kernel_stream),
                 "launching the generator");
    CUDA_TRY(dp_cuda_launch(entries.run, (void *[]){&table, &arrays, &c->buffers.flagged, &count}, count,
                            state->kernel_stream),
             "launching the kernel");
    TRY(dp_cuda_hand_over(state->kernel_stream, slot->reached[EVALUATED], slot->stream, error));
    return rescue_of(step->kernel) != NO_RESCUE ? rescue(c, step, error) : DIPOLAR_OK;
}

/* Rows close up to `count`, so that each field crosses the bus in one piece. */
static void close_up(event_arrays *arrays, int64_t count) {
    for (int id = 0; id < FIELD_COUNT; id++)
        arrays->fields[id].row_stride = count;
}

static void take_chunk(dipolar_engine *engine, const task *job, resident_table *table, const staging *buffers,
                       int64_t first, chunk *c) {
    cuda_state *state = engine->state;
    const int64_t slot = state->chunks++ % SLOTS, count = dp_fewer(job->count - first, buffers->chunk);
    *c = (chunk){.engine = engine,
                 .table = table,
                 .job = dp_task_part(job, first, count),
                 .totals = job->totals,
                 .events_left = job->count - first,
                 .slot = &state->slots[slot],
                 .buffers = buffers->slots[slot],
                 .rescue_threads = buffers->rescue_threads};
    close_up(&c->buffers.device.arrays, count);
    close_up(&c->buffers.pinned.arrays, count);
    c->part = (device_part){c->job, engine->info.device, c->slot->stream, run_step};
    event_arrays *seen = &c->part.job.arrays;
    for (int id = 0; id < FIELD_COUNT; id++)
        if (dp_cuda_route(job, id) != IN_PLACE)
            seen->fields[id] = c->buffers.device.arrays.fields[id];
    if (!job->outputs_on_device || !job->arrays.status)
        seen->status = c->buffers.device.arrays.status;
}

typedef enum direction { INPUTS, OUTPUTS } direction;

static int first_field(direction which) { return which == INPUTS ? 0 : FIRST_OUTPUT_FIELD; }
static int end_field(direction which) { return which == INPUTS ? FIRST_OUTPUT_FIELD : FIELD_COUNT; }

/* Between the caller's host arrays and the pinned ones. One core is slower than the bus, so threads share. */
static void copy_on_host(direction which, const chunk *c) {
    enum { SHARE = 2048 };
    const event_arrays *pinned = &c->buffers.pinned.arrays;
    const event_arrays *to = which == INPUTS ? pinned : &c->job.arrays,
                       *from = which == INPUTS ? &c->job.arrays : pinned;
    const int64_t count = c->job.count;
    if (which == INPUTS ? c->job.inputs_on_device : c->job.outputs_on_device)
        return;
#pragma omp parallel for num_threads(c->engine->info.threads) if (count > SHARE)
    for (int64_t first = 0; first < count; first += SHARE) {
        const event_arrays target = dp_arrays_from(to, first), source = dp_arrays_from(from, first);
        for (int id = first_field(which); id < end_field(which); id++)
            if (pinned->fields[id].data)
                dp_copy_field(&target.fields[id], &source.fields[id], dp_fewer(count - first, SHARE));
    }
}

static dipolar_status enqueue_copy(const chunk *c, void *to, const void *from, size_t bytes,
                                   dipolar_error *error) {
    return dp_cuda_check(cudaMemcpyAsync(to, from, bytes, cudaMemcpyDefault, c->slot->stream),
                         "copying events", error);
}

/* Enqueues the copies between the staged arrays and the pinned ones, or the caller's on the device. */
static dipolar_status transfer(direction which, const chunk *c, dipolar_error *error) {
    for (int id = first_field(which); id < end_field(which); id++) {
        const route way = dp_cuda_route(&c->job, id);
        const field *staged = &c->buffers.device.arrays.fields[id];
        const field *other = way == COPIED ? &c->job.arrays.fields[id] : &c->buffers.pinned.arrays.fields[id];
        const field *to = which == INPUTS ? staged : other, *from = which == INPUTS ? other : staged;
        if (way == COPIED)
            CUDA_TRY(dp_cuda_copy_field(to, from, c->job.count, c->slot->stream), "rearranging events");
        if (way == OVER_THE_BUS)
            TRY(enqueue_copy(c, to->data, from->data, (size_t)(from->rows * c->job.count) * sizeof(double),
                             error));
    }
    return DIPOLAR_OK;
}

static int64_t sum_blocks(const chunk *c) {
    return c->buffers.device.sums ? (c->job.count + CUDA_SUM_BLOCK - 1) / CUDA_SUM_BLOCK : 0;
}

static dipolar_status take_totals(const chunk *c, dipolar_error *error) {
    const staged_arrays *device = &c->buffers.device, *pinned = &c->buffers.pinned;
    const size_t count_bytes = DIPOLAR_EVENT_STATUS_LIMIT * sizeof *device->by_status;
    CUDA_TRY(cudaMemsetAsync(device->by_status, 0, count_bytes, c->slot->stream), "clearing the totals");
    CUDA_TRY(dp_cuda_take_totals(&c->part.job.arrays, c->job.count, device->by_status, device->sums,
                                 c->slot->stream),
             "taking the totals");
    TRY(enqueue_copy(c, pinned->by_status, device->by_status, count_bytes, error));
    return device->sums
               ? enqueue_copy(c, pinned->sums, device->sums, (size_t)sum_blocks(c) * sizeof(block_sum), error)
               : DIPOLAR_OK;
}

/* The pinned arrays are free again, since this slot's last chunk with any has been delivered. */
static dipolar_status submit(chunk *c, dipolar_error *error) {
    const cuda_state *state = c->engine->state;
    if (c->job.inputs_on_device || c->job.outputs_on_device)
        CUDA_TRY(cudaStreamWaitEvent(c->slot->stream, state->inputs_ready, 0),
                 "waiting for the caller's work");
    copy_on_host(INPUTS, c);
    TRY(transfer(INPUTS, c, error));
    TRY(c->job.in_steps ? c->job.in_steps(&c->part, error) : run_step(&c->part, &c->part.job, error));
    if (c->totals)
        TRY(take_totals(c, error));
    TRY(transfer(OUTPUTS, c, error));
    if (c->buffers.pinned.arrays.status)
        TRY(enqueue_copy(c, c->buffers.pinned.arrays.status, c->part.job.arrays.status, (size_t)c->job.count,
                         error));
    return dp_cuda_check(cudaEventRecord(c->slot->reached[FINISHED], c->slot->stream),
                         "marking the end of a chunk", error);
}

static void add_totals(const chunk *c) {
    const staged_arrays *pinned = &c->buffers.pinned;
    c->totals->events[DIPOLAR_EVENT_OK] += c->job.count;
    for (int status = DIPOLAR_EVENT_OK + 1; status < DIPOLAR_EVENT_STATUS_LIMIT; status++) {
        c->totals->events[status] += pinned->by_status[status];
        c->totals->events[DIPOLAR_EVENT_OK] -= pinned->by_status[status];
    }
    for (const block_sum *block = pinned->sums; block && block < pinned->sums + sum_blocks(c); block++) {
        c->totals->real += block->real;
        c->totals->sum += block->sum;
        c->totals->weight += block->weight;
    }
}

static dipolar_status deliver(const chunk *c, dipolar_error *error) {
    CUDA_TRY(cudaEventSynchronize(c->slot->reached[FINISHED]), "evaluating events");
    copy_on_host(OUTPUTS, c);
    if (c->buffers.pinned.arrays.status)
        memcpy(c->job.arrays.status, c->buffers.pinned.arrays.status, (size_t)c->job.count);
    if (c->totals)
        add_totals(c);
    return dp_cuda_time_kernels(c->engine->state, c->slot, error);
}

/* In place of the delivery, the caller's stream waits. */
static dipolar_status hand_back(const chunk *c, dipolar_error *error) {
    return dp_cuda_check(cudaStreamWaitEvent(c->engine->stream, c->slot->reached[FINISHED], 0),
                         "ordering the caller's stream", error);
}

static bool involves_host(const task *job) {
    for (int id = 0; id < FIELD_COUNT; id++)
        if (dp_cuda_route(job, id) == OVER_THE_BUS)
            return true;
    return job->totals || !job->outputs_on_device;
}

dipolar_status dp_cuda_pipeline(dipolar_engine *engine, const task *job, resident_table *table,
                                const staging *buffers, dipolar_error *error) {
    const cuda_state *state = engine->state;
    const bool waits = !engine->stream || involves_host(job) || state->clock.is_running;
    if (job->inputs_on_device || job->outputs_on_device)
        CUDA_TRY(cudaEventRecord(state->inputs_ready, engine->stream ? engine->stream : cudaStreamLegacy),
                 "marking the caller's stream");
    const int64_t count = (job->count + buffers->chunk - 1) / buffers->chunk;
    chunk under_way[SLOTS];
    for (int64_t number = 0; number <= count; number++) {
        if (number < count) {
            take_chunk(engine, job, table, buffers, number * buffers->chunk, &under_way[number % SLOTS]);
            TRY(NAMED("submit", submit(&under_way[number % SLOTS], error)));
        }
        if (number > 0) {
            const chunk *earlier = &under_way[(number - 1) % SLOTS];
            TRY(waits ? NAMED("deliver", deliver(earlier, error)) : hand_back(earlier, error));
        }
    }
    return DIPOLAR_OK;
}
