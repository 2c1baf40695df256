/* The bytes that cross the bus. The linker sends the back end's copies through this file. */
#include <cuda_runtime_api.h>
#include <stdlib.h>

#include "tests/core/mixed_events.h"
#include "tests/run/support.h"

static int64_t crossed;

static bool is_on_device(const void *memory) {
    int device = 0;
    return dipolar_device_of(memory, &device, NULL) == DIPOLAR_OK;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names. */
__typeof__(cudaMemcpy) __real_cudaMemcpy, __wrap_cudaMemcpy;
__typeof__(cudaMemcpyAsync) __real_cudaMemcpyAsync, __wrap_cudaMemcpyAsync;

cudaError_t __wrap_cudaMemcpy(void *to, const void *from, size_t bytes, enum cudaMemcpyKind kind) {
    crossed += is_on_device(to) != is_on_device(from) ? (int64_t)bytes : 0;
    return __real_cudaMemcpy(to, from, bytes, kind);
}

cudaError_t __wrap_cudaMemcpyAsync(void *to, const void *from, size_t bytes, enum cudaMemcpyKind kind,
                                   cudaStream_t stream) {
    crossed += is_on_device(to) != is_on_device(from) ? (int64_t)bytes : 0;
    return __real_cudaMemcpyAsync(to, from, bytes, kind, stream);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* Steps without time take a block of points each, so the pieces are the same whatever the batch. */
static int64_t bytes_of_run(dipolar_engine *engine, card *c, int64_t batch) {
    c->settings.batch = batch;
    crossed = 0;
    dipolar_run *run = start_run(engine, c);
    while (!dipolar_run_result(run)->finished)
        assert_succeeds(dipolar_run_step(run, 0, &error));
    dipolar_run_destroy(run);
    return crossed;
}

static void nothing_crosses_for_a_batch_of_a_run(void **state) {
    card c = busy_card(2000);
    c.settings.initial_states = DIPOLAR_INITIAL_GG;
    const int64_t with_tables = bytes_of_run(*state, &c, 512),
                  in_large_batches = bytes_of_run(*state, &c, 512);
    assert_in_range(in_large_batches, 1, with_tables - 1);
    assert_int_equal(bytes_of_run(*state, &c, 32), in_large_batches);
    free_card(&c);
}

/* For the weights of events of which many are rescued. */
static int64_t bytes_of_batch(dipolar_engine *engine, dipolar_memory memory, int64_t count) {
    dipolar_plan *plan = plan_of(MIXED_PROCESS, NULL);
    double *momenta = mixed_events(count), *weights = allocate(count, sizeof *weights), *on_device = NULL;
    assert_succeeds(dipolar_device_allocate(0, (size_t)count * (MIXED_ROWS + 1) * sizeof(double),
                                            (void **)&on_device, &error));
    assert_succeeds(
        dipolar_device_copy(0, on_device, momenta, (size_t)count * MIXED_ROWS * sizeof(double), &error));
    dipolar_totals totals;
    dipolar_batch batch = {.size = sizeof batch,
                           .count = count,
                           .input_memory = memory,
                           .output_memory = memory,
                           .momenta = memory == DIPOLAR_HOST ? momenta : on_device,
                           .weight = memory == DIPOLAR_HOST ? weights : on_device + count * MIXED_ROWS,
                           .totals = &totals};
    assert_succeeds(dipolar_evaluate(engine, plan, &batch, &error)); /* which brings the table */
    assert_true(totals.events[DIPOLAR_EVENT_RESCUED] > count / 10);
    batch.totals = NULL;
    crossed = 0;
    assert_succeeds(dipolar_evaluate(engine, plan, &batch, &error));
    dipolar_device_free(0, on_device);
    free(weights);
    free(momenta);
    dipolar_plan_destroy(plan);
    return crossed;
}

static void only_host_arrays_cross(void **state) {
    assert_int_equal(bytes_of_batch(*state, DIPOLAR_HOST, 100), 100 * (MIXED_ROWS + 1) * sizeof(double));
    assert_int_equal(bytes_of_batch(*state, DIPOLAR_DEVICE, 100), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(nothing_crosses_for_a_batch_of_a_run),
                                       cmocka_unit_test(only_host_arrays_cross)};
    return RUN_WITH_ENGINE(tests);
}
