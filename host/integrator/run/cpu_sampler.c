/* A run on the CPU. Each thread takes whole blocks, a tile at a time through all stages, so that a tile stays
 * in its cache. */
#include <omp.h>
#include <stdlib.h>

#include "host/backends/cpu/tiles.h"
#include "host/base/error.h"
#include "host/integrator/run/blha_loops.h"
#include "host/integrator/run/run.h"
#include "kernels/integrator/run/tally.h"
#include "kernels/targets/cpu/run.h"

/* An odd number of cache lines per row spreads the rows over the cache's sets. */
enum { DEFAULT_TILE = 15 * MOST_LANES, CACHE_LINE = 64 };

typedef struct worker {
    _Alignas(CACHE_LINE) dipolar_engine *engine;
    run_arrays arrays; /* of its last tile */
    double *block_sums;
    exact_sum *sums;
    dipolar_error error;
} worker;

typedef struct worker_pool {
    int count;
    worker workers[];
} worker_pool;

static int64_t whole_vectors(int64_t count) { return (count + MOST_LANES - 1) / MOST_LANES * MOST_LANES; }

static dipolar_status open_worker(const dipolar_run *run, worker *self, dipolar_error *error) {
    dipolar_engine_settings settings = run->engine->settings;
    settings.size = sizeof settings;
    settings.backend = run->engine->info.backend;
    settings.threads = 1;
    TRY(dipolar_engine_create(&settings, &self->engine, error));
    self->arrays.pdf = run->pdf;
    self->arrays.seed = run->settings.seed;
    self->arrays.analysis = &run->analysis;
    self->arrays.rows.event_stride = 1;
    self->arrays.rows.data =
        aligned_alloc(CACHE_LINE, (size_t)(run->most_rows * run->batch) * sizeof(double));
    self->arrays.status = malloc((size_t)run->batch);
    self->block_sums = calloc((size_t)run->state.sum_count, sizeof *self->block_sums);
    self->sums = calloc((size_t)run->state.sum_count, sizeof *self->sums);
    return self->arrays.rows.data && self->arrays.status && self->block_sums && self->sums
               ? DIPOLAR_OK
               : FAIL_MEMORY(error);
}

static dipolar_status open_pool(dipolar_run *run, dipolar_error *error) {
    run->parallel_blocks = run->engine->info.threads;
    /* A provider's callbacks run on the caller's thread. */
    const int count = dp_has_provider(&run->options) ? 1 : run->engine->info.threads;
    const size_t bytes = sizeof(worker_pool) + (size_t)count * sizeof(worker);
    worker_pool *pool = run->workers = aligned_alloc(CACHE_LINE, bytes);
    if (!pool)
        return FAIL_MEMORY(error);
    memset(pool, 0, bytes);
    pool->count = count;
    const int64_t wanted = run->settings.batch ? run->settings.batch : DEFAULT_TILE;
    /* Events are delivered in order, so the rows must then hold a whole block until its turn comes. */
    dp_set_batch(run, run->settings.analyse ? BLOCK_POINTS : whole_vectors(dp_fewer(wanted, BLOCK_POINTS)),
                 "a CPU thread takes no more at a time");
    for (int n = 0; n < count; n++)
        TRY(open_worker(run, &pool->workers[n], error));
    return DIPOLAR_OK;
}

static void close_pool(dipolar_run *run) {
    worker_pool *pool = run->workers;
    for (int n = 0; n < pool->count; n++) {
        dipolar_engine_destroy(pool->workers[n].engine);
        free(pool->workers[n].arrays.rows.data);
        free(pool->workers[n].arrays.status);
        free(pool->workers[n].block_sums);
        free(pool->workers[n].sums);
    }
    free(pool);
}

/* Moves the block's sums from `first` up to `end` into the worker's exact ones. */
static void flush_block_sums(worker *self, int first, int end) {
    for (int n = first; n < end; n++) {
        add_exactly(&self->sums[n], self->block_sums[n]);
        self->block_sums[n] = 0;
    }
}

/* The sums hold one replica's weights, which are squared for the variance. */
static void end_replica(worker *self) {
    const int end = END_OF_BINS(self->arrays.table, self->arrays.analysis);
    for (int n = SUMS_OF_WEIGHTS; n < end; n += 2)
        self->block_sums[n + 1] = square(self->block_sums[n]);
    flush_block_sums(self, SUMS_OF_WEIGHTS, end);
}

static void tally_tile(worker *self, int64_t count, bool is_last) {
    const run_arrays *arrays = &self->arrays;
    const int32_t replica = arrays->replicas.points;
    for (int64_t index = 0; index < count; index++) {
        tally_point(arrays, index, self->block_sums, self->block_sums);
        if (replica > 1 && (PLACE_IN_REPLICA(arrays, index + 1) == 0 || (is_last && index + 1 == count)))
            end_replica(self);
    }
}

static dipolar_status run_tile(worker *self, const point_range *range, int64_t first, int64_t count) {
    const struct cpu_stages *stages = dp_tiles_kernels(self->engine)->stages;
    run_arrays *arrays = &self->arrays;
    arrays->table = range->integral->table;
    arrays->stream = range->integral->stream;
    arrays->grid = range->grid;
    arrays->replicas = range->replicas;
    arrays->training_cap = range->training_cap;
    arrays->first_point = range->first + (uint64_t)first;
    arrays->rows.row_stride = whole_vectors(count);
    stages->sample(arrays, arrays->rows.row_stride);
    TRY(dp_evaluate_amplitudes(self->engine, range->integral, arrays, &self->error));
    if (range->integral->blha)
        dp_exchange_loops(range->integral, arrays, count);
    stages->weigh(arrays, arrays->rows.row_stride);
    tally_tile(self, count, first + count == range->count);
    return DIPOLAR_OK;
}

static int64_t points_in(const point_range *range, int64_t block) {
    return dp_fewer(BLOCK_POINTS, range->count - block * BLOCK_POINTS);
}

static void run_block(const dipolar_run *run, worker *self, const point_range *range, int64_t block) {
    const int64_t tile = run->batch, points = points_in(range, block);
    for (int64_t done = 0; done < points && self->error.status == DIPOLAR_OK; done += tile)
        self->error.status =
            run_tile(self, range, block * BLOCK_POINTS + done, dp_fewer(tile, points - done));
    flush_block_sums(self, 0, run->state.sum_count);
}

static dipolar_status first_failure(const worker_pool *pool, dipolar_error *error) {
    for (int n = 0; n < pool->count; n++)
        if (pool->workers[n].error.status != DIPOLAR_OK)
            return FAIL(error, pool->workers[n].error.status, "%s", pool->workers[n].error.message);
    return DIPOLAR_OK;
}

/* Each worker takes one block at a time, and then the calling thread delivers their groups in order. */
static dipolar_status run_and_deliver(const dipolar_run *run, const point_range *range, int64_t blocks,
                                      dipolar_error *error) {
    worker_pool *pool = run->workers;
    for (int64_t first = 0; first < blocks; first += pool->count) {
        const int busy = (int)dp_fewer(pool->count, blocks - first);
#pragma omp parallel for num_threads(busy) if (busy > 1)
        for (int n = 0; n < busy; n++)
            run_block(run, &pool->workers[n], range, first + n);
        TRY(first_failure(pool, error));
        for (int n = 0; n < busy; n++)
            TRY(dp_deliver_groups(run, range, &pool->workers[n].arrays, points_in(range, first + n), error));
    }
    return DIPOLAR_OK;
}

static dipolar_status sample_on_cpu(dipolar_run *run, const point_range *range, dipolar_error *error) {
    worker_pool *pool = run->workers;
    const int64_t blocks = dp_count_blocks(range->count);
    const int busy = (int)dp_fewer(pool->count, blocks);
    dipolar_status status;
    if (range->event_factor > 0) {
        status = run_and_deliver(run, range, blocks, error);
    } else {
#pragma omp parallel for num_threads(busy) if (busy > 1) schedule(dynamic)
        for (int64_t block = 0; block < blocks; block++)
            run_block(run, &pool->workers[omp_get_thread_num()], range, block);
        status = first_failure(pool, error);
    }
    for (int n = 0; n < busy; n++) {
        dp_move_sums(run->slice_sums, pool->workers[n].sums, run->state.sum_count);
        pool->workers[n].error.status = DIPOLAR_OK;
    }
    return status;
}

const sampler dp_cpu_sampler = {open_pool, sample_on_cpu, close_pool};
