/* A run on the CPU. Each thread takes whole blocks, a tile at a time through all stages, so that a tile stays
 * in its cache. */
#include <omp.h>
#include <stdlib.h>

#include "host/backends/cpu/tiles.h"
#include "host/base/error.h"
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

typedef struct crew {
    int count;
    worker workers[];
} crew;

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

static dipolar_status open_crew(dipolar_run *run, dipolar_error *error) {
    run->hands = run->engine->info.threads;
    /* A provider's callbacks run on the caller's thread. */
    const int count = run->options.provider.born ? 1 : run->engine->info.threads;
    const size_t bytes = sizeof(crew) + (size_t)count * sizeof(worker);
    crew *all = run->workers = aligned_alloc(CACHE_LINE, bytes);
    if (!all)
        return FAIL_MEMORY(error);
    memset(all, 0, bytes);
    all->count = count;
    const int64_t wanted = run->settings.batch ? run->settings.batch : DEFAULT_TILE;
    /* A block waits whole for its turn to be delivered. */
    dp_set_batch(run, run->settings.analyse ? BLOCK_POINTS : whole_vectors(dp_fewer(wanted, BLOCK_POINTS)),
                 "a CPU thread takes no more at a time");
    for (int n = 0; n < count; n++)
        TRY(open_worker(run, &all->workers[n], error));
    return DIPOLAR_OK;
}

static void close_crew(dipolar_run *run) {
    crew *all = run->workers;
    for (int n = 0; n < all->count; n++) {
        dipolar_engine_destroy(all->workers[n].engine);
        free(all->workers[n].arrays.rows.data);
        free(all->workers[n].arrays.status);
        free(all->workers[n].block_sums);
        free(all->workers[n].sums);
    }
    free(all);
}

static void make_exact(worker *self, int first, int end) {
    for (int n = first; n < end; n++) {
        add_exactly(&self->sums[n], self->block_sums[n]);
        self->block_sums[n] = 0;
    }
}

static void end_replica(worker *self) {
    const int end = CELL_SUMS(self->arrays.table, self->arrays.analysis);
    for (int n = SUMS_OF_WEIGHTS; n < end; n += 2)
        self->block_sums[n + 1] = square(self->block_sums[n]);
    make_exact(self, SUMS_OF_WEIGHTS, end);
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
    arrays->first_point = range->first + (uint64_t)first;
    arrays->rows.row_stride = whole_vectors(count);
    stages->sample(arrays, arrays->rows.row_stride);
    TRY(dp_evaluate_amplitudes(self->engine, range->integral, arrays, &self->error));
    if (range->integral->blha)
        TRY(dp_fetch_outside_loops(range->integral, arrays, count, &self->error));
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
    make_exact(self, 0, run->state.sum_count);
}

static dipolar_status first_failure(const crew *all, dipolar_error *error) {
    for (int n = 0; n < all->count; n++)
        if (all->workers[n].error.status != DIPOLAR_OK)
            return FAIL(error, all->workers[n].error.status, "%s", all->workers[n].error.message);
    return DIPOLAR_OK;
}

/* One block for each worker at a time, and then their groups in order. */
static dipolar_status run_and_deliver(const dipolar_run *run, const point_range *range, int64_t blocks,
                                      dipolar_error *error) {
    crew *all = run->workers;
    for (int64_t first = 0; first < blocks; first += all->count) {
        const int busy = (int)dp_fewer(all->count, blocks - first);
#pragma omp parallel for num_threads(busy) if (busy > 1)
        for (int n = 0; n < busy; n++)
            run_block(run, &all->workers[n], range, first + n);
        TRY(first_failure(all, error));
        for (int n = 0; n < busy; n++)
            TRY(dp_deliver_groups(run, range, &all->workers[n].arrays, points_in(range, first + n), error));
    }
    return DIPOLAR_OK;
}

static dipolar_status sample_on_cpu(dipolar_run *run, const point_range *range, dipolar_error *error) {
    crew *all = run->workers;
    const int64_t blocks = dp_count_blocks(range->count);
    const int busy = (int)dp_fewer(all->count, blocks);
    dipolar_status status;
    if (range->event_factor > 0) {
        status = run_and_deliver(run, range, blocks, error);
    } else {
#pragma omp parallel for num_threads(busy) if (busy > 1) schedule(dynamic)
        for (int64_t block = 0; block < blocks; block++)
            run_block(run, &all->workers[omp_get_thread_num()], range, block);
        status = first_failure(all, error);
    }
    for (int n = 0; n < busy; n++) {
        dp_move_sums(run->harvest, all->workers[n].sums, run->state.sum_count);
        all->workers[n].error.status = DIPOLAR_OK;
    }
    return status;
}

const sampler dp_cpu_sampler = {open_crew, sample_on_cpu, close_crew};
