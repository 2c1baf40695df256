/* What only the cuda back end has: staging in chunks, device arrays, and a choice of device. */
#include <cuda_runtime_api.h>
#include <stdlib.h>

#include "tests/core/mixed_events.h"

enum { EVENTS = 1100, SMALL_STAGING = 100000 };

#define assert_cuda(call) assert_int_equal(call, cudaSuccess)

static dipolar_engine *engine_with(int64_t staging_bytes, int device) {
    dipolar_engine_settings settings = test_settings();
    settings.staging_bytes = staging_bytes;
    settings.device = device;
    return engine_of(&settings);
}

static void *on_device(const void *host, size_t bytes) {
    void *device = NULL;
    assert_cuda(cudaMalloc(&device, bytes));
    if (host)
        assert_cuda(cudaMemcpy(device, host, bytes, cudaMemcpyHostToDevice));
    return device;
}

static void take_back(void *host, void *device, size_t bytes) {
    assert_cuda(cudaMemcpy(host, device, bytes, cudaMemcpyDeviceToHost));
    assert_cuda(cudaFree(device));
}

/* Evaluates a batch of host arrays through device copies of those that its memory fields name. */
static void evaluate_through_device(dipolar_engine *engine, const dipolar_plan *plan, dipolar_batch *batch) {
    const size_t row_bytes = (size_t)batch->count * sizeof(double);
    const bool outputs = batch->output_memory == DIPOLAR_DEVICE;
    dipolar_batch call = *batch;
    void *momenta = on_device(batch->momenta, MIXED_ROWS * row_bytes);
    if (batch->input_memory == DIPOLAR_DEVICE)
        call.momenta = momenta;
    if (outputs)
        call.status = on_device(NULL, (size_t)batch->count);
    for (int which = 0; outputs && which < OUTPUT_ARRAYS; which++) {
        const output_array array = output_of(&call, plan, which);
        *array.data = on_device(NULL, (size_t)array.rows * row_bytes);
    }

    assert_succeeds(dipolar_evaluate(engine, plan, &call, &error));

    for (int which = 0; outputs && which < OUTPUT_ARRAYS; which++) {
        const output_array array = output_of(&call, plan, which);
        take_back(*output_of(batch, plan, which).data, *array.data, (size_t)array.rows * row_bytes);
    }
    if (outputs)
        take_back(batch->status, call.status, (size_t)batch->count);
    assert_cuda(cudaFree(momenta));
}

static void chunks_and_memory_spaces_change_no_bit(void **state) {
    dipolar_plan *plan = plan_of(MIXED_PROCESS, NULL);
    double *rows = mixed_events(EVENTS), *columns = transposed(rows, EVENTS, MIXED_ROWS);
    dipolar_batch expected = evaluate_events(*state, plan, rows, EVENTS);
    assert_true(expected.totals->events[DIPOLAR_EVENT_RESCUED] > 100);

    dipolar_engine *engine = engine_with(SMALL_STAGING, 0);
    for (int variant = 0; variant < 8; variant++) {
        dipolar_batch batch = allocate_outputs(plan, EVENTS);
        batch.layout = variant & 1 ? DIPOLAR_EVENTS_LAST : DIPOLAR_EVENTS_FIRST;
        batch.input_memory = variant & 2 ? DIPOLAR_DEVICE : DIPOLAR_HOST;
        batch.output_memory = variant & 4 ? DIPOLAR_DEVICE : DIPOLAR_HOST;
        batch.momenta = variant & 1 ? columns : rows;
        evaluate_through_device(engine, plan, &batch);
        assert_same_outputs(plan, &batch, &expected);
        assert_memory_equal(batch.totals, expected.totals, sizeof *batch.totals);
        free_outputs(&batch);
    }
    dipolar_engine_destroy(engine);
    free_outputs(&expected);
    free(columns);
    free(rows);
    dipolar_plan_destroy(plan);
}

static void generated_events_continue_across_chunks(void **state) {
    enum { FEW = 40 };
    dipolar_plan *plan = plan_of("g g > t t~ z z g g", NULL);
    dipolar_engine *engine = engine_with(1, 0);
    dipolar_batch at_once = evaluate_generated(*state, plan, 2000, 9, FEW);
    dipolar_batch one_by_one = evaluate_generated(engine, plan, 2000, 9, FEW);
    assert_same_outputs(plan, &one_by_one, &at_once);
    assert_int_equal(one_by_one.totals->events[DIPOLAR_EVENT_OK], FEW);
    free_outputs(&one_by_one);
    free_outputs(&at_once);
    dipolar_engine_destroy(engine);
    dipolar_plan_destroy(plan);
}

static void a_device_array_said_to_be_on_the_host_is_refused(void **state) {
    dipolar_plan *plan = plan_of(MIXED_PROCESS, NULL);
    const double momenta[MIXED_ROWS] = {0};
    const dipolar_batch batch = {
        .size = sizeof batch, .count = 1, .momenta = momenta, .sum = on_device(NULL, sizeof(double))};
    assert_fails(dipolar_evaluate(*state, plan, &batch, &error), DIPOLAR_ERROR_ARGUMENT,
                 "an output array is in device memory");
    assert_cuda(cudaFree(batch.sum));
    dipolar_plan_destroy(plan);
}

static void auto_takes_the_device(void **state) {
    (void)state;
    dipolar_engine *engine = NULL;
    assert_succeeds(dipolar_engine_create(NULL, &engine, &error));
    assert_int_equal(dipolar_engine_describe(engine)->backend, DIPOLAR_BACKEND_CUDA);
    assert_null(dipolar_engine_describe(engine)->fallback);
    dipolar_engine_destroy(engine);
}

static void the_device_can_be_chosen(void **state) {
    int devices = 0, current = -1;
    assert_cuda(cudaGetDeviceCount(&devices));
    dipolar_engine_settings settings = test_settings();
    settings.device = devices;
    dipolar_engine *engine = NULL;
    assert_fails(dipolar_engine_create(&settings, &engine, &error), DIPOLAR_ERROR_UNAVAILABLE,
                 "no CUDA device");
    if (devices < 2)
        skip_test("there is one device");

    dipolar_plan *plan = plan_of(MIXED_PROCESS, NULL);
    engine = engine_with(0, 1);
    dipolar_batch first = evaluate_generated(*state, plan, 1000, 2, 10);
    dipolar_batch second = evaluate_generated(engine, plan, 1000, 2, 10);
    assert_close(second.totals->real, first.totals->real, 1e-13);
    assert_cuda(cudaGetDevice(&current));
    assert_int_equal(current, 0);

    void *momenta = on_device(first.event, MIXED_ROWS * sizeof(double));
    const dipolar_batch astray = {
        .size = sizeof astray, .count = 1, .momenta = momenta, .input_memory = DIPOLAR_DEVICE};
    assert_fails(dipolar_evaluate(engine, plan, &astray, &error), DIPOLAR_ERROR_ARGUMENT, "is on device 0");
    assert_cuda(cudaFree(momenta));
    free_outputs(&second);
    free_outputs(&first);
    dipolar_engine_destroy(engine);
    dipolar_plan_destroy(plan);
}

static void the_clock_times_kernels_within_the_whole(void **state) {
    double elapsed = -1, in_kernels = -1;
    assert_fails(dipolar_engine_stop_clock(*state, &elapsed, &in_kernels, &error), DIPOLAR_ERROR_ARGUMENT,
                 "not been started");
    dipolar_engine *engine = engine_with(SMALL_STAGING, 0), *reference = reference_engine();
    assert_fails(dipolar_engine_start_clock(reference, &error), DIPOLAR_ERROR_UNAVAILABLE, "not reference");

    dipolar_plan *plan = plan_of(MIXED_PROCESS, NULL);
    assert_succeeds(dipolar_engine_start_clock(engine, &error));
    dipolar_batch batch = evaluate_generated(engine, plan, 1000, 2, EVENTS);
    assert_succeeds(dipolar_engine_stop_clock(engine, &elapsed, &in_kernels, &error));
    assert_true(0 < in_kernels && in_kernels < elapsed);

    assert_succeeds(dipolar_engine_start_clock(engine, &error));
    assert_succeeds(dipolar_engine_stop_clock(engine, &elapsed, &in_kernels, &error));
    assert_true(in_kernels == 0 && elapsed >= 0);
    free_outputs(&batch);
    dipolar_plan_destroy(plan);
    dipolar_engine_destroy(reference);
    dipolar_engine_destroy(engine);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chunks_and_memory_spaces_change_no_bit),
        cmocka_unit_test(generated_events_continue_across_chunks),
        cmocka_unit_test(a_device_array_said_to_be_on_the_host_is_refused),
        cmocka_unit_test(auto_takes_the_device),
        cmocka_unit_test(the_device_can_be_chosen),
        cmocka_unit_test(the_clock_times_kernels_within_the_whole),
    };
    return RUN_WITH_ENGINE(tests);
}
