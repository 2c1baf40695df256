/* A run on a GPU. The points are made, weighed and summed there; only the sums come back, and the rows if the
 * caller wants events. Batches alternate between two streams, so that the device has work while a few threads
 * rescue. */
#include <stdlib.h>

#include "host/backends/cuda/kernels.h"
#include "host/integrator/run/blha_loops.h"
#include "host/integrator/run/run.h"

/* By default a batch is one wave of threads, and more while its rows stay within these bytes. */
enum { USUAL_ROW_BYTES = 256 << 20, MOST_WAVES = 8, LARGEST_BATCH = 1 << 26 };

/* Each replica has a copy of the sums, as far as these bytes allow. Single points share a few, by warp. */
enum { MOST_COPIES = 1024, SHARED_COPIES = 32, COPIES_BYTES = 256 << 20 };

/* Beyond this many terms for its subevents, an integral's stages take a minute to unroll. */
enum { MOST_UNROLLED_TERMS = 256 };

typedef struct batch_slot {
    cudaStream_t stream;
    arena rows; /* followed by the statuses */
} batch_slot;

typedef struct device_run {
    dipolar_run *run;
    const point_range *range; /* the one being sampled */
    int copies;               /* the most copies of the sums that there is room for */
    arena tables;             /* `arrays` and `total` point into it */
    run_arrays arrays;
    exact_sum *total; /* of the range */
    arena copy_memory;
    sum_copies sums;         /* those in use */
    batch_slot slots[SLOTS]; /* the first stream also takes all that is not a batch */
    cudaEvent_t mark;        /* by which one stream waits for the other */
    exact_sum *host_sums;
    run_arrays host_arrays;   /* for events and BLHA2 loops */
    specialised_code codes[]; /* by integral */
} device_run;

static size_t sums_bytes(const dipolar_run *run, int64_t copies) {
    return (size_t)(copies * run->state.sum_count) * sizeof(exact_sum);
}
static size_t rows_bytes(int rows, int64_t count) { return (size_t)(rows * count) * sizeof(double); }
/* The extra byte is the status. */
static size_t point_bytes(const dipolar_run *run) { return rows_bytes(run->most_rows, 1) + 1; }

/* Places the tables in their arena, and returns the bytes that they take. A first call, before the arena has
 * memory, finds its size. */
static size_t place_tables(device_run *self) {
    const dipolar_run *run = self->run;
    cutter from = {self->tables.memory, 0};
    size_t table_bytes = 0;
    for (int n = 0; n < run->integral_count; n++)
        table_bytes =
            run->integrals[n].table_bytes > table_bytes ? run->integrals[n].table_bytes : table_bytes;
    self->arrays.table = cut(&from, 1, table_bytes);
    self->arrays.grid = cut(&from, 1, (size_t)run->state.dimensions * sizeof(vegas_grid));
    self->arrays.pdf = run->pdf ? cut(&from, 1, (size_t)run->pdf->bytes) : NULL;
    self->arrays.analysis = cut(&from, 1, sizeof run->analysis);
    self->total = cut(&from, 1, sums_bytes(run, 1));
    return from.used;
}

/* Returns when the bytes are in place. */
static dipolar_status copy(const void *to, const void *from, size_t bytes, cudaStream_t stream,
                           dipolar_error *error) {
    CUDA_TRY(cudaMemcpyAsync((void *)to, from, bytes, cudaMemcpyDefault, stream), "copying for a run");
    return dp_cuda_check(cudaStreamSynchronize(stream), "taking points", error);
}

/* The rows get up to half of the run's share of the memory, and the sums a quarter. The rest is for the
 * amplitudes. */
static dipolar_status size_batches(device_run *self, dipolar_error *error) {
    dipolar_run *run = self->run;
    const dipolar_engine *engine = run->engine;
    const size_t cap = (size_t)engine->settings.staging_bytes;
    size_t share = 0;
    TRY(dp_cuda_share_of_memory(0, &share, error));
    const bool is_capped = cap > 0 && cap < share / 2;
    const int64_t fitting =
        dp_fewer(1 + (int64_t)((is_capped ? cap : share / 2) / SLOTS / point_bytes(run)), LARGEST_BATCH);
    const int64_t usual =
        dp_cuda_whole_waves(&engine->info, point_bytes(run), cap ? cap : USUAL_ROW_BYTES, MOST_WAVES);
    const int64_t wanted = run->settings.batch ? run->settings.batch : usual;
    /* A batch that is cut down keeps whole blocks, so that the rows start on cache lines. */
    dp_set_batch(run,
                 wanted <= fitting ? wanted : fitting - (fitting > BLOCK_POINTS ? fitting % BLOCK_POINTS : 0),
                 is_capped ? "staging_bytes has room for no more" : "the device has no room for more");
    /* Every slice fetches the sums from the device, so none should be smaller than a batch. */
    run->parallel_blocks = dp_count_blocks(run->batch);
    const size_t for_copies = share / 4 < COPIES_BYTES ? share / 4 : COPIES_BYTES;
    const int64_t most_copies = run->parallel_blocks > MOST_COPIES ? run->parallel_blocks : MOST_COPIES;
    self->copies = (int)dp_fewer(1 + (int64_t)(for_copies / sums_bytes(run, 1)), most_copies);
    return DIPOLAR_OK;
}

static dipolar_status acquire(dipolar_engine *engine, const void *context, dipolar_error *error) {
    (void)engine;
    const dipolar_run *run = context;
    device_run *self = run->workers;
    for (batch_slot *slot = self->slots; slot < self->slots + SLOTS; slot++)
        CUDA_TRY(cudaStreamCreateWithFlags(&slot->stream, cudaStreamNonBlocking), "creating a stream");
    CUDA_TRY(cudaEventCreateWithFlags(&self->mark, cudaEventDisableTiming), "creating an event");
    TRY(dp_cuda_resize(&self->tables, place_tables(self), error));
    (void)place_tables(self);
    if (run->pdf)
        TRY(copy(self->arrays.pdf, run->pdf, (size_t)run->pdf->bytes, self->slots->stream, error));
    TRY(copy(self->arrays.analysis, &run->analysis, sizeof run->analysis, self->slots->stream, error));
    return size_batches(self, error);
}

static dipolar_status open_device(dipolar_run *run, dipolar_error *error) {
    device_run *self = run->workers =
        calloc(1, sizeof *self + (size_t)run->integral_count * sizeof *self->codes);
    if (!self)
        return FAIL_MEMORY(error);
    self->run = run;
    self->arrays.seed = run->settings.seed;
    self->sums.count = run->state.sum_count;
    TRY(dp_cuda_on_device(acquire, run->engine, run, error));
    self->host_sums = malloc(sums_bytes(run, 1));
    const bool needs_host_rows = run->settings.analyse || run->settings.blha;
    if (needs_host_rows) {
        self->host_arrays.rows.data = malloc(rows_bytes(run->most_rows, run->batch));
        self->host_arrays.status = malloc((size_t)run->batch);
    }
    if (!self->host_sums || (needs_host_rows && (!self->host_arrays.rows.data || !self->host_arrays.status)))
        return FAIL_MEMORY(error);
    return DIPOLAR_OK;
}

/* After a failure, work may still be under way. */
static void drain(const device_run *self) {
    for (const batch_slot *slot = self->slots; slot < self->slots + SLOTS && slot->stream; slot++)
        (void)cudaStreamSynchronize(slot->stream);
}

/* These can fail only on a device that is already lost. */
static dipolar_status release(dipolar_engine *engine, const void *context, dipolar_error *error) {
    (void)engine;
    device_run *self = ((const dipolar_run *)context)->workers;
    for (int n = 0; n < self->run->integral_count; n++)
        dp_cuda_unload(&self->codes[n]);
    for (batch_slot *slot = self->slots; slot < self->slots + SLOTS && slot->stream; slot++) {
        (void)dp_cuda_resize(&slot->rows, 0, NULL);
        (void)cudaStreamDestroy(slot->stream);
    }
    if (self->mark)
        (void)cudaEventDestroy(self->mark);
    (void)dp_cuda_resize(&self->copy_memory, 0, NULL);
    (void)dp_cuda_resize(&self->tables, 0, NULL);
    return dp_cuda_check(cudaGetLastError(), "releasing a run", error);
}

static void close_device(dipolar_run *run) {
    device_run *self = run->workers;
    (void)dp_cuda_on_device(release, run->engine, run, NULL);
    free(self->host_sums);
    free(self->host_arrays.rows.data);
    free(self->host_arrays.status);
    free(self);
}

/* Memory is taken as the rounds grow, so a short run takes little. */
static dipolar_status grow(const device_run *self, arena *pool, size_t bytes, dipolar_error *error) {
    if (bytes <= pool->bytes)
        return DIPOLAR_OK;
    drain(self);
    return dp_cuda_resize(pool, bytes, error);
}

/* One batch on its way through the stages. */
typedef struct point_batch {
    run_arrays arrays;
    sum_copies sums;
    int64_t count;
    cudaStream_t stream;
    const void *const *stages;
} point_batch;

static dipolar_status choose_stages(device_run *self, point_batch *batch, dipolar_error *error) {
    const dipolar_run *run = self->run;
    const run_integral *integral = self->range->integral;
    const analysis_table *analysis = &run->analysis;
    const int terms =
        integral->table->subevents * (2 + analysis->observable_count + analysis->histogram_count);
    const bool unrolls = terms <= MOST_UNROLLED_TERMS;
    const kernel_source source = {.table = &integral->table->space.legs,
                                  .fixed = {integral->table_bytes, unrolls, unrolls},
                                  .analysis = analysis,
                                  .analysis_bytes = sizeof *analysis};
    specialised_code *code = &self->codes[integral - run->integrals];
    TRY(dp_cuda_specialise(run->engine, &source, batch->count, batch->count, code, error));
    batch->stages =
        code->library
            ? code->entries
            : dp_cuda_general_entries(run->engine->state, source.table->count, KERNEL_COUNT)->stages;
    return DIPOLAR_OK;
}

static dipolar_status run_stage(point_batch *batch, stage_id stage, dipolar_error *error) {
    void *arguments[] = {&batch->arrays, &batch->sums, &batch->count};
    return dp_cuda_check(dp_cuda_launch(batch->stages[stage], arguments, batch->count, batch->stream),
                         "launching a stage of a run", error);
}

static dipolar_status evaluate_amplitudes(const device_run *self, const point_batch *batch,
                                          dipolar_error *error) {
    dipolar_engine *engine = self->run->engine;
    void *const callers_stream = engine->stream;
    engine->stream = batch->stream;
    const dipolar_status status =
        dp_evaluate_amplitudes(engine, self->range->integral, &batch->arrays, error);
    engine->stream = callers_stream;
    return status;
}

static dipolar_status download(device_run *self, const point_batch *batch, dipolar_error *error) {
    run_arrays *host = &self->host_arrays;
    host->table = self->range->integral->table;
    host->analysis = &self->run->analysis;
    host->first_point = batch->arrays.first_point;
    host->rows.row_stride = batch->count;
    host->rows.event_stride = 1;
    TRY(copy(host->rows.data, batch->arrays.rows.data, rows_bytes(host->table->rows, batch->count),
             batch->stream, error));
    return copy(host->status, batch->arrays.status, (size_t)batch->count, batch->stream, error);
}

static dipolar_status fetch_loops(device_run *self, const point_batch *batch, dipolar_error *error) {
    const run_arrays *host = &self->host_arrays;
    const int64_t count = batch->count;
    TRY(download(self, batch, error));
    dp_exchange_loops(self->range->integral, host, count);
    TRY(copy(batch->arrays.rows.data + ROW_LOOP * count, host->rows.data + ROW_LOOP * count,
             rows_bytes(3, count), batch->stream, error));
    return copy(batch->arrays.status, host->status, (size_t)count, batch->stream, error);
}

static dipolar_status run_batch(device_run *self, batch_slot *slot, int64_t first, int64_t count,
                                dipolar_error *error) {
    TRY(grow(self, &slot->rows, (size_t)count * point_bytes(self->run), error));
    point_batch batch = {.arrays = self->arrays, .sums = self->sums, .count = count, .stream = slot->stream};
    batch.arrays.first_point = self->range->first + (uint64_t)first;
    batch.arrays.rows = (field){(double *)slot->rows.memory, self->run->most_rows, count, 1};
    batch.arrays.status = (uint8_t *)slot->rows.memory + rows_bytes(self->run->most_rows, count);
    TRY(choose_stages(self, &batch, error));
    TRY(run_stage(&batch, STAGE_SAMPLE, error));
    TRY(evaluate_amplitudes(self, &batch, error));
    if (self->range->integral->blha)
        TRY(fetch_loops(self, &batch, error));
    TRY(run_stage(&batch, STAGE_WEIGH, error));
    TRY(run_stage(&batch, STAGE_TALLY, error));
    if (self->range->event_factor == 0)
        return DIPOLAR_OK;
    TRY(download(self, &batch, error));
    return dp_deliver_groups(self->run, self->range, &self->host_arrays, count, error);
}

/* Takes at most as many replicas as there are copies of the sums, or any number of independent points. */
static dipolar_status run_replicas(device_run *self, int64_t first, int64_t count, dipolar_error *error) {
    const dipolar_run *run = self->run;
    const int32_t replica = self->range->replicas.points;
    cudaStream_t stream = self->slots[0].stream, other = self->slots[1].stream;
    self->sums.points = replica > 1 ? replica : WARP_THREADS;
    self->sums.copies =
        (int)(replica > 1 ? (count + replica - 1) / replica : dp_fewer(self->copies, SHARED_COPIES));
    self->sums.first_cell = END_OF_BINS(self->range->integral->table, &run->analysis);
    self->sums.cell_copies =
        (int)dp_fewer(self->sums.copies, dp_fewer(dp_count_blocks(count), SHARED_COPIES));
    TRY(grow(self, &self->copy_memory, sums_bytes(run, self->sums.copies), error));
    self->sums.data = (exact_sum *)self->copy_memory.memory;
    CUDA_TRY(cudaMemsetAsync(self->sums.data, 0, sums_bytes(run, self->sums.copies), stream),
             "clearing the sums");
    TRY(dp_cuda_hand_over(stream, self->mark, other, error));
    for (int64_t done = 0; done < count; done += run->batch) {
        self->sums.preceding = (int32_t)done;
        TRY(run_batch(self, &self->slots[done / run->batch % SLOTS], first + done,
                      dp_fewer(run->batch, count - done), error));
    }
    TRY(dp_cuda_hand_over(other, self->mark, stream, error));
    if (replica > 1)
        CUDA_TRY(dp_cuda_end_replicas(&self->sums,
                                      self->range->integral->table->variations * ALL_BINS(&run->analysis),
                                      stream),
                 "ending replicas");
    return dp_cuda_check(dp_cuda_fold(&self->sums, self->total, stream), "folding the sums", error);
}

static dipolar_status run_range(device_run *self, dipolar_error *error) {
    const dipolar_run *run = self->run;
    const point_range *range = self->range;
    const run_integral *integral = range->integral;
    cudaStream_t stream = self->slots[0].stream;
    TRY(copy(self->arrays.table, integral->table, integral->table_bytes, stream, error));
    TRY(copy(self->arrays.grid, range->grid, (size_t)integral->table->dimensions * sizeof(vegas_grid), stream,
             error));
    CUDA_TRY(cudaMemsetAsync(self->total, 0, sums_bytes(run, 1), stream), "clearing the sums");
    self->arrays.replicas = range->replicas;
    self->arrays.training_cap = range->training_cap;
    self->arrays.stream = integral->stream;
    const int64_t most =
        range->replicas.points > 1 ? (int64_t)self->copies * range->replicas.points : range->count;
    for (int64_t first = 0; first < range->count; first += most)
        TRY(run_replicas(self, first, dp_fewer(most, range->count - first), error));
    TRY(copy(self->host_sums, self->total, sums_bytes(run, 1), stream, error));
    dp_move_sums(run->slice_sums, self->host_sums, run->state.sum_count);
    return DIPOLAR_OK;
}

static dipolar_status run_and_drain(dipolar_engine *engine, const void *context, dipolar_error *error) {
    (void)engine;
    device_run *self = ((const dipolar_run *)context)->workers;
    const dipolar_status status = run_range(self, error);
    drain(self);
    return status;
}

static dipolar_status sample_on_device(dipolar_run *run, const point_range *range, dipolar_error *error) {
    ((device_run *)run->workers)->range = range;
    return NAMED("piece of a run", dp_cuda_on_device(run_and_drain, run->engine, run, error));
}

const sampler dp_cuda_sampler = {open_device, sample_on_device, close_device};
