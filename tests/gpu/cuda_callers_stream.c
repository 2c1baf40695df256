/* Batches in the caller's stream. The simulator runs work only when something waits for it, so work that has
 * not run shows that nothing did, and a missing order gives wrong data. */
#include <cuda_runtime_api.h>
#include <stdlib.h>
#include <string.h>

#include "tests/core/mixed_events.h"

enum { EVENTS = 700, SEVERAL_CHUNKS = 60000, MOMENTA_BYTES = EVENTS * MIXED_ROWS * sizeof(double) };

/* This one is planned with the recursion. */
#define BY_RECURSION "u u~ > t t~ g"

static dipolar_plan *plan_for(const char *process) {
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    if (strcmp(process, BY_RECURSION) == 0)
        assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_RECURSION, &error));
    dipolar_plan *plan = plan_of(process, options);
    dipolar_options_destroy(options);
    return plan;
}

#define assert_cuda(call) assert_int_equal(call, cudaSuccess)

static void raise_flag(void *flag) { *(bool *)flag = true; }

/* A producer, a batch and a consumer in one stream. */
typedef struct pipeline {
    cudaStream_t stream;
    bool has_begun;
    double *pinned_momenta, *pinned_weights, *momenta, *weights;
    double expected[EVENTS];
} pipeline;

static dipolar_batch batch_of(const pipeline *line) {
    return (dipolar_batch){.size = sizeof(dipolar_batch),
                           .count = EVENTS,
                           .input_memory = DIPOLAR_DEVICE,
                           .output_memory = DIPOLAR_DEVICE,
                           .momenta = line->momenta,
                           .weight = line->weights};
}

static void open_pipeline(dipolar_engine *engine, const char *process, cudaStream_t stream, pipeline *line) {
    *line = (pipeline){.stream = stream};
    double *events = mixed_events(EVENTS);
    assert_cuda(cudaMallocHost((void **)&line->pinned_momenta, MOMENTA_BYTES));
    assert_cuda(cudaMallocHost((void **)&line->pinned_weights, sizeof line->expected));
    assert_cuda(cudaMalloc((void **)&line->momenta, MOMENTA_BYTES));
    assert_cuda(cudaMalloc((void **)&line->weights, sizeof line->expected));
    assert_cuda(cudaMemcpy(line->pinned_momenta, events, MOMENTA_BYTES, cudaMemcpyDefault));
    assert_cuda(cudaMemcpy(line->momenta, events, MOMENTA_BYTES, cudaMemcpyDefault));
    dipolar_plan *plan = plan_for(process);
    const dipolar_batch batch = batch_of(line);
    assert_succeeds(dipolar_evaluate(engine, plan, &batch, &error));
    assert_cuda(cudaMemcpy(line->expected, line->weights, sizeof line->expected, cudaMemcpyDefault));
    assert_true(line->expected[0] != 0);
    assert_cuda(cudaMemset(line->momenta, 0, MOMENTA_BYTES));
    assert_cuda(cudaMemset(line->weights, 0, sizeof line->expected));
    assert_cuda(cudaDeviceSynchronize());
    dipolar_plan_destroy(plan);
    free(events);
}

static void enqueue(dipolar_engine *engine, const char *process, pipeline *line) {
    assert_cuda(cudaLaunchHostFunc(line->stream, raise_flag, &line->has_begun));
    assert_cuda(
        cudaMemcpyAsync(line->momenta, line->pinned_momenta, MOMENTA_BYTES, cudaMemcpyDefault, line->stream));
    dipolar_plan *plan = plan_for(process);
    const dipolar_batch batch = batch_of(line);
    assert_succeeds(dipolar_engine_use_stream(engine, line->stream, &error));
    assert_succeeds(dipolar_evaluate(engine, plan, &batch, &error));
    dipolar_plan_destroy(plan);
    assert_cuda(cudaMemsetAsync(line->momenta, 0, MOMENTA_BYTES, line->stream));
    assert_cuda(cudaMemcpyAsync(line->pinned_weights, line->weights, sizeof line->expected, cudaMemcpyDefault,
                                line->stream));
}

static void finish(pipeline *line) {
    assert_cuda(cudaStreamSynchronize(line->stream));
    assert_memory_equal(line->pinned_weights, line->expected, sizeof line->expected);
}

static void close_pipeline(pipeline *line) {
    assert_cuda(cudaFreeHost(line->pinned_momenta));
    assert_cuda(cudaFreeHost(line->pinned_weights));
    assert_cuda(cudaFree(line->momenta));
    assert_cuda(cudaFree(line->weights));
}

static cudaStream_t new_stream(void) {
    cudaStream_t stream = NULL;
    assert_cuda(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking));
    return stream;
}

static dipolar_engine *engine_with(int64_t staging_bytes) {
    dipolar_engine_settings settings = test_settings();
    settings.staging_bytes = staging_bytes;
    return engine_of(&settings);
}

static void a_batch_keeps_its_streams_order_and_waits_for_nothing(void **state) {
    (void)state;
    cudaStream_t own = new_stream(), unrelated = new_stream();
    void *const streams[] = {own, cudaStreamPerThread, cudaStreamLegacy};
    for (size_t n = 0; n < 2 * COUNT_OF(streams); n++) {
        dipolar_engine *engine = engine_with(n % 2 ? SEVERAL_CHUNKS : 0);
        pipeline line;
        bool has_run_unrelated = false;
        open_pipeline(engine, MIXED_PROCESS, streams[n / 2], &line);
        assert_cuda(cudaLaunchHostFunc(unrelated, raise_flag, &has_run_unrelated));
        enqueue(engine, MIXED_PROCESS, &line);
        assert_false(line.has_begun);
        finish(&line);
        assert_false(has_run_unrelated);
        assert_cuda(cudaStreamSynchronize(unrelated));
        close_pipeline(&line);
        dipolar_engine_destroy(engine);
    }
    assert_cuda(cudaStreamDestroy(own));
    assert_cuda(cudaStreamDestroy(unrelated));
}

/* They share the engine's buffers, which each divides differently. The last is waited for first. */
static void batches_in_several_streams_do_not_disturb_each_other(void **state) {
    (void)state;
    const char *const processes[] = {MIXED_PROCESS, BY_RECURSION, "u g > t t~ u"};
    dipolar_engine *engine = engine_with(SEVERAL_CHUNKS);
    pipeline lines[COUNT_OF(processes)];
    for (size_t n = 0; n < COUNT_OF(lines); n++)
        open_pipeline(engine, processes[n], new_stream(), &lines[n]);
    for (size_t n = 0; n < COUNT_OF(lines); n++)
        enqueue(engine, processes[n], &lines[n]);
    assert_false(lines[0].has_begun);
    for (size_t n = COUNT_OF(lines); n-- > 0;)
        finish(&lines[n]);
    for (size_t n = 0; n < COUNT_OF(lines); n++) {
        close_pipeline(&lines[n]);
        assert_cuda(cudaStreamDestroy(lines[n].stream));
    }
    dipolar_engine_destroy(engine);
}

/* The recursion needs a workspace, and more for its rescue. */
static void a_batch_that_needs_more_memory_waits_for_nothing(void **state) {
    const char *const processes[] = {MIXED_PROCESS, BY_RECURSION};
    pipeline lines[COUNT_OF(processes)];
    for (size_t n = 0; n < COUNT_OF(lines); n++)
        open_pipeline(*state, processes[n], cudaStreamPerThread, &lines[n]);
    dipolar_engine *engine = engine_with(0);
    for (size_t n = 0; n < COUNT_OF(lines); n++)
        enqueue(engine, processes[n], &lines[n]);
    assert_false(lines[0].has_begun);
    for (size_t n = 0; n < COUNT_OF(lines); n++)
        finish(&lines[n]);
    for (size_t n = 0; n < COUNT_OF(lines); n++)
        close_pipeline(&lines[n]);
    dipolar_engine_destroy(engine);
}

static void an_engine_may_be_destroyed_with_work_under_way(void **state) {
    (void)state;
    dipolar_engine *engine = engine_with(0);
    pipeline line;
    open_pipeline(engine, MIXED_PROCESS, cudaStreamPerThread, &line);
    enqueue(engine, MIXED_PROCESS, &line);
    dipolar_engine_destroy(engine);
    finish(&line);
    close_pipeline(&line);
}

static void results_for_the_host_are_waited_for(void **state) {
    pipeline line;
    open_pipeline(*state, MIXED_PROCESS, new_stream(), &line);
    assert_cuda(
        cudaMemcpyAsync(line.momenta, line.pinned_momenta, MOMENTA_BYTES, cudaMemcpyDefault, line.stream));
    double weights[EVENTS];
    dipolar_totals totals;
    dipolar_batch batch = batch_of(&line);
    dipolar_plan *plan = plan_of(MIXED_PROCESS, NULL);
    assert_succeeds(dipolar_engine_use_stream(*state, line.stream, &error));
    batch.totals = &totals;
    assert_succeeds(dipolar_evaluate(*state, plan, &batch, &error));
    assert_int_equal(totals.events[DIPOLAR_EVENT_NOT_FINITE], (EVENTS + 6) / 11);
    batch.totals = NULL;
    batch.output_memory = DIPOLAR_HOST;
    batch.weight = weights;
    assert_succeeds(dipolar_evaluate(*state, plan, &batch, &error));
    assert_memory_equal(weights, line.expected, sizeof weights);
    assert_succeeds(dipolar_engine_use_stream(*state, NULL, &error));
    dipolar_plan_destroy(plan);
    close_pipeline(&line);
    assert_cuda(cudaStreamDestroy(line.stream));
}

static void without_a_stream_the_default_one_is_waited_for(void **state) {
    pipeline line;
    open_pipeline(*state, MIXED_PROCESS, NULL, &line);
    enqueue(*state, MIXED_PROCESS, &line);
    assert_true(line.has_begun);
    finish(&line);
    close_pipeline(&line);

    dipolar_engine *reference = reference_engine();
    assert_fails(dipolar_engine_use_stream(reference, cudaStreamPerThread, &error), DIPOLAR_ERROR_ARGUMENT,
                 "not reference");
    dipolar_engine_destroy(reference);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_batch_keeps_its_streams_order_and_waits_for_nothing),
        cmocka_unit_test(batches_in_several_streams_do_not_disturb_each_other),
        cmocka_unit_test(a_batch_that_needs_more_memory_waits_for_nothing),
        cmocka_unit_test(an_engine_may_be_destroyed_with_work_under_way),
        cmocka_unit_test(results_for_the_host_are_waited_for),
        cmocka_unit_test(without_a_stream_the_default_one_is_waited_for),
    };
    return RUN_WITH_ENGINE(tests);
}
