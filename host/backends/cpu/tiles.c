#include "host/backends/cpu/tiles.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/backends/arrays.h"
#include "host/base/counts.h"
#include "host/base/error.h"

/* A thread takes a block at a time. Totals are summed within each block and then over the blocks, in order,
 * so they do not depend on who took which. A round bounds the memory for that. */
enum { BLOCK_EVENTS = 64, ROUND_BLOCKS = 2048, TILE_BYTES = 160 << 10, CACHE_LINE = 64 };

/* A batch beyond this size is taken to be in memory, and is fetched into the cache in pieces of up to that
 * one. */
enum { CACHED_BYTES = 2 << 20, FETCHED_BYTES = 320 << 10 };

/* A round is dealt out in about this many shares per thread, so that a slow core holds nobody up for long. */
enum { SHARES = 64 };

typedef struct tiler {
    const cpu_kernels *kernels;
    tile_function *evaluate;
    double *scratch; /* kept between calls, so that small batches allocate nothing */
    size_t scratch_bytes;
    dipolar_totals block_totals[ROUND_BLOCKS];
} tiler;

/* The shape of one thread's scratch. */
typedef struct tile_shape {
    int64_t events;
    int64_t stride;
    int64_t strip, workspace; /* the doubles that these take, in this order, ahead of the tile */
    int64_t doubles;
    int64_t fetched; /* events at a time, or 0 */
} tile_shape;

/* The kernels work in place where the layout lets them, but never on a partial vector. */
static bool needs_staging(const field *f, bool ragged) {
    return f->rows > 0 && (!f->data || f->event_stride != 1 || ragged);
}

/* In doubles, of whole cache lines. */
static int64_t room_for(int64_t bytes) {
    return (bytes + CACHE_LINE - 1) / CACHE_LINE * (CACHE_LINE / (int64_t)sizeof(double));
}

/* The largest power of two, up to `most`, of events whose rows fit into `bytes`. */
static int64_t events_within(int64_t bytes, int64_t rows, int64_t most) {
    int64_t events = most;
    while (events * rows * (int64_t)sizeof(double) > bytes)
        events /= 2;
    return events;
}

static tile_shape shape_tiles(const task *job, const cpu_kernels *kernels) {
    const int lanes = kernels->lanes;
    const int64_t real_bytes = (lanes > 2 ? lanes : 2) * (int64_t)sizeof(double); /* a rescue's are 16 */
    const int64_t rows = dp_count_rows(&job->arrays);
    int64_t staged_rows = 0;
    for (const field *f = job->arrays.fields; f < job->arrays.fields + FIELD_COUNT; f++)
        staged_rows += needs_staging(f, false) ? f->rows : 0;
    const int64_t scratch_rows = job->count % lanes != 0 ? rows : staged_rows;
    const int64_t fitting = events_within(TILE_BYTES, scratch_rows, BLOCK_EVENTS);
    tile_shape shape = {.events = fitting > MOST_LANES ? fitting : MOST_LANES,
                        .strip = room_for((int64_t)kernels->strip_bytes),
                        .workspace = room_for(job->arrays.workspace.reals * real_bytes)};
    /* An odd number of cache lines per row spreads the rows over the cache's sets. */
    shape.stride = shape.events | MOST_LANES;
    shape.doubles = shape.strip + shape.workspace + scratch_rows * shape.stride;
    const int64_t fetched = events_within(FETCHED_BYTES, rows + staged_rows, 2 * (int64_t)BLOCK_EVENTS);
    const bool is_cached = job->count <= CACHED_BYTES / (rows * (int64_t)sizeof(double));
    shape.fetched = is_cached || fetched < shape.events ? 0 : fetched;
    return shape;
}

/* A kernel's stores would wait for memory one after another; these requests wait side by side. */
static void prefetch(const field *f, int64_t count) {
    const bool by_rows = f->event_stride == 1;
    const int64_t runs = by_rows ? f->rows : 1, length = by_rows ? count : count * f->event_stride;
    for (int64_t run = 0; run < runs; run++)
        for (int64_t n = 0; n < length; n += CACHE_LINE / sizeof(double))
            __builtin_prefetch(dp_cell(f, run, 0) + n, 0, 2);
}

/* The spare lanes of a partial vector repeat its last event, which keeps them off the slow paths. */
static void pad_vector(const field *f, int64_t count, int lanes) {
    for (int64_t row = 0; count % lanes != 0 && row < f->rows; row++)
        for (int64_t event = count; event % lanes != 0; event++)
            *dp_cell(f, row, event) = *dp_cell(f, row, count - 1);
}

/* Between the caller's array and the tile, either way. */
static void stage(const cpu_kernels *kernels, const field *to, const field *from, int64_t count) {
    const bool transposes = to->event_stride != from->event_stride && from->rows >= kernels->lanes;
    const int64_t whole = transposes && kernels->lanes > 1 ? count - count % kernels->lanes : 0;
    if (whole > 0)
        kernels->transpose(to, from, whole);
    if (whole < count) {
        const field rest_to = dp_field_from(to, whole), rest_from = dp_field_from(from, whole);
        dp_copy_field(&rest_to, &rest_from, count - whole);
    }
}

/* One thread's view of a job. Few of the fields are in use, and only those change from tile to tile. */
typedef struct worker {
    const tiler *self;
    const task *job;
    tile_shape shape;
    double *scratch;
    event_arrays tile;
    uint8_t status[BLOCK_EVENTS];
    int field_count;
    field_id fields[FIELD_COUNT];
} worker;

static void start_worker(worker *w, const tiler *self, const task *job, tile_shape shape, int thread) {
    w->self = self;
    w->job = job;
    w->shape = shape;
    w->tile = job->arrays;
    w->tile.status = w->status;
    double *const own = self->scratch + thread * shape.doubles;
    w->tile.frames = own;
    w->tile.workspace.memory = own + shape.strip;
    w->scratch = own + shape.strip + shape.workspace;
    w->field_count = 0;
    for (field_id id = 0; id < FIELD_COUNT; id++)
        if (job->arrays.fields[id].rows > 0)
            w->fields[w->field_count++] = id;
}

static void run_tile(worker *w, int64_t first, int64_t count, dipolar_totals *totals) {
    const cpu_kernels *kernels = w->self->kernels;
    const task *job = w->job;
    const bool ragged = count % kernels->lanes != 0;
    double *scratch = w->scratch;
    for (const field_id *id = w->fields; id < w->fields + w->field_count; id++) {
        const field given = dp_field_from(&job->arrays.fields[*id], first);
        const bool is_staged = needs_staging(&given, ragged);
        if (given.data && w->shape.fetched && first % w->shape.fetched == 0)
            prefetch(&given, dp_fewer(w->shape.fetched, job->count - first));
        w->tile.fields[*id] = is_staged ? dp_carve_field(&scratch, given.rows, w->shape.stride) : given;
        if (is_staged && *id < FIRST_OUTPUT_FIELD && given.data) {
            stage(kernels, &w->tile.fields[*id], &given, count);
            pad_vector(&w->tile.fields[*id], count, kernels->lanes);
        }
    }
    if (job->generates) {
        generator_table generator = job->generator;
        generator.first_event += (uint64_t)first;
        kernels->generate(job->table, &generator, &w->tile.fields[FIELD_MOMENTA], count);
    }

    w->self->evaluate(kernels, job, &w->tile, count);

    for (const field_id *id = w->fields; id < w->fields + w->field_count; id++) {
        const field given = dp_field_from(&job->arrays.fields[*id], first);
        if (*id >= FIRST_OUTPUT_FIELD && given.data && needs_staging(&given, ragged))
            stage(kernels, &given, &w->tile.fields[*id], count);
    }
    if (job->arrays.status)
        memcpy(job->arrays.status + first, w->status, (size_t)count);
    if (job->totals)
        dp_add_events(totals, &w->tile, count);
}

static void run_block(worker *w, int64_t first, dipolar_totals *totals) {
    const int64_t end = dp_fewer(first + BLOCK_EVENTS, w->job->count);
    dipolar_totals sums = {0};
    for (; first < end; first += w->shape.events)
        run_tile(w, first, dp_fewer(w->shape.events, end - first), &sums);
    if (w->job->totals)
        *totals = sums;
}

static void run_round(tiler *self, const task *job, int64_t first, int64_t blocks, tile_shape shape,
                      int threads) {
    if (threads == 1) {
        worker alone;
        start_worker(&alone, self, job, shape, 0);
        for (int64_t block = 0; block < blocks; block++)
            run_block(&alone, first + block * BLOCK_EVENTS, &self->block_totals[block]);
    } else {
#pragma omp parallel num_threads(threads)
        {
            worker mine;
            start_worker(&mine, self, job, shape, omp_get_thread_num());
#pragma omp for schedule(dynamic, 1 + blocks / ((int64_t)SHARES * threads)) nowait
            for (int64_t block = 0; block < blocks; block++)
                run_block(&mine, first + block * BLOCK_EVENTS, &self->block_totals[block]);
        }
    }
    for (int64_t block = 0; job->totals && block < blocks; block++)
        dp_add_totals(job->totals, &self->block_totals[block]);
}

static dipolar_status reserve_scratch(tiler *self, size_t bytes, dipolar_error *error) {
    if (bytes <= self->scratch_bytes)
        return DIPOLAR_OK;
    free(self->scratch);
    self->scratch = aligned_alloc(CACHE_LINE, bytes);
    self->scratch_bytes = self->scratch ? bytes : 0;
    return self->scratch ? DIPOLAR_OK : FAIL_MEMORY(error);
}

dipolar_status dp_tiles_run(dipolar_engine *engine, const task *job, dipolar_error *error) {
    tiler *self = engine->state;
    const tile_shape shape = shape_tiles(job, self->kernels);
    const int64_t blocks = (job->count + BLOCK_EVENTS - 1) / BLOCK_EVENTS;
    const int threads = (int)dp_fewer(engine->info.threads, blocks);
    TRY(reserve_scratch(self, (size_t)(threads * shape.doubles) * sizeof(double), error));
    for (int64_t block = 0; block < blocks; block += ROUND_BLOCKS)
        run_round(self, job, block * BLOCK_EVENTS, dp_fewer(ROUND_BLOCKS, blocks - block), shape, threads);
    return DIPOLAR_OK;
}

dipolar_status dp_tiles_open(dipolar_engine *engine, const cpu_kernels *kernels, tile_function *evaluate,
                             dipolar_error *error) {
    tiler *self = calloc(1, sizeof *self);
    if (!self)
        return FAIL_MEMORY(error);
    self->kernels = kernels;
    self->evaluate = evaluate;
    engine->state = self;
    (void)snprintf(engine->hardware, sizeof engine->hardware, "%s", kernels->name);
    return DIPOLAR_OK;
}

void dp_tiles_close(dipolar_engine *engine) {
    tiler *self = engine->state;
    free(self->scratch);
    free(self);
}

const cpu_kernels *dp_tiles_kernels(const dipolar_engine *engine) {
    return ((const tiler *)engine->state)->kernels;
}
