/* What the cuda back end asks of the device, seen from between the two: the linker sends its copies and
 * launches through this file. The simulator runs work only when something waits for it, so a copy that ends
 * while a kernel has yet to run depends on nothing in that kernel, and a GPU may overlap the two. */
#include <stdlib.h>
#include <string.h>

#include "host/backends/cuda/kernels.h"
#include "tests/core/mixed_events.h"

enum { EVENTS = 1000, STAGING = 200000, CACHE_LINE = 128 };

static struct {
    bool waits_for_uploads; /* or else it watches the waits for downloads */
    int64_t events;
    int launched, finished;
    int uploads_beside_a_kernel, downloads_beside_a_kernel;
    int strided_fields, misaligned_rows;
    int tables;
} seen;

static void finish_kernel(void *unused) {
    (void)unused;
    seen.finished++;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names. */
__typeof__(dp_cuda_launch) __real_dp_cuda_launch, __wrap_dp_cuda_launch;
__typeof__(cudaMemcpyAsync) __real_cudaMemcpyAsync, __wrap_cudaMemcpyAsync;
__typeof__(cudaEventSynchronize) __real_cudaEventSynchronize, __wrap_cudaEventSynchronize;

/* No batch here is generated, so the second argument is an event_arrays. */
cudaError_t __wrap_dp_cuda_launch(const void *entry, void **arguments, int64_t count, cudaStream_t stream) {
    const event_arrays *arrays = arguments[1];
    seen.events += count;
    const bool is_last = seen.events == EVENTS;
    for (const field *f = arrays->fields; f < arrays->fields + FIELD_COUNT; f++) {
        seen.strided_fields += f->data && f->event_stride != 1;
        seen.misaligned_rows +=
            f->rows > 1 && !is_last && (uintptr_t)(f->data + f->row_stride) % CACHE_LINE != 0;
    }
    seen.launched++;
    const cudaError_t result = __real_dp_cuda_launch(entry, arguments, count, stream);
    return result != cudaSuccess ? result : cudaLaunchHostFunc(stream, finish_kernel, NULL);
}

cudaError_t __wrap_cudaMemcpyAsync(void *to, const void *from, size_t bytes, enum cudaMemcpyKind kind,
                                   cudaStream_t stream) {
    const cudaError_t result = __real_cudaMemcpyAsync(to, from, bytes, kind, stream);
    struct cudaPointerAttributes source;
    if (result != cudaSuccess || cudaPointerGetAttributes(&source, from) != cudaSuccess)
        return result;
    seen.tables += source.type == cudaMemoryTypeUnregistered;
    if (source.type != cudaMemoryTypeHost || !seen.waits_for_uploads)
        return result;
    const cudaError_t waited = cudaStreamSynchronize(stream);
    seen.uploads_beside_a_kernel += seen.finished < seen.launched;
    return waited;
}

cudaError_t __wrap_cudaEventSynchronize(cudaEvent_t event) {
    const cudaError_t result = __real_cudaEventSynchronize(event);
    seen.downloads_beside_a_kernel += seen.finished < seen.launched;
    return result;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* Takes the `scalar` of events in this layout and memory through several chunks. */
static void pass_events(dipolar_layout layout, dipolar_memory memory, bool waits_for_uploads) {
    enum { DIPOLES = 12 };
    dipolar_engine_settings settings = test_settings();
    settings.staging_bytes = STAGING;
    dipolar_engine *engine = engine_of(&settings);
    dipolar_plan *plan = plan_of(MIXED_PROCESS, NULL);
    assert_int_equal(dipolar_plan_dipole_count(plan), DIPOLES);
    double *rows = mixed_events(EVENTS), *columns = transposed(rows, EVENTS, MIXED_ROWS);
    double *scalar = allocate(EVENTS * DIPOLES, sizeof *scalar), *on_device = NULL;
    const double *momenta = layout == DIPOLAR_EVENTS_LAST ? columns : rows;
    assert_succeeds(dipolar_device_allocate(0, sizeof(double) * EVENTS * (MIXED_ROWS + DIPOLES),
                                            (void **)&on_device, &error));
    assert_succeeds(dipolar_device_copy(0, on_device, momenta, sizeof(double) * EVENTS * MIXED_ROWS, &error));

    const dipolar_batch batch = {.size = sizeof batch,
                                 .count = EVENTS,
                                 .layout = layout,
                                 .input_memory = memory,
                                 .output_memory = memory,
                                 .momenta = memory == DIPOLAR_DEVICE ? on_device : momenta,
                                 .scalar =
                                     memory == DIPOLAR_DEVICE ? on_device + EVENTS * MIXED_ROWS : scalar};
    memset(&seen, 0, sizeof seen);
    seen.waits_for_uploads = waits_for_uploads;
    assert_succeeds(dipolar_evaluate(engine, plan, &batch, &error));
    assert_int_equal(seen.finished, seen.launched);

    dipolar_device_free(0, on_device);
    free(scalar);
    free(columns);
    free(rows);
    dipolar_plan_destroy(plan);
    dipolar_engine_destroy(engine);
}

static void all_copies_but_the_first_and_the_last_can_overlap_a_kernel(void **state) {
    (void)state;
    for (dipolar_layout layout = DIPOLAR_EVENTS_FIRST; layout <= DIPOLAR_EVENTS_LAST; layout++) {
        pass_events(layout, DIPOLAR_HOST, true);
        assert_true(seen.launched > 3);
        assert_int_equal(seen.uploads_beside_a_kernel, seen.launched - 1);
        pass_events(layout, DIPOLAR_HOST, false);
        assert_int_equal(seen.downloads_beside_a_kernel, seen.launched - 1);
    }
}

static void a_warp_finds_its_events_side_by_side(void **state) {
    (void)state;
    for (dipolar_layout layout = DIPOLAR_EVENTS_FIRST; layout <= DIPOLAR_EVENTS_LAST; layout++)
        for (dipolar_memory memory = DIPOLAR_HOST; memory <= DIPOLAR_DEVICE; memory++) {
            pass_events(layout, memory, false);
            assert_int_equal(seen.strided_fields, 0);
            if (memory == DIPOLAR_HOST || layout == DIPOLAR_EVENTS_FIRST) /* or the rows are the caller's */
                assert_int_equal(seen.misaligned_rows, 0);
        }
}

static void a_table_goes_up_once(void **state) {
    const char *const processes[] = {MIXED_PROCESS, "u u~ > t t~ g"};
    const int order[] = {0, 0, 1, 0, 1}, uploads[] = {1, 1, 2, 2, 2};
    double real[COUNT_OF(order)], *momenta = mixed_events(1);
    seen.tables = 0;
    for (size_t n = 0; n < COUNT_OF(order); n++) {
        dipolar_plan *plan = plan_of(processes[order[n]], NULL);
        const dipolar_batch batch = {.size = sizeof batch, .count = 1, .momenta = momenta, .real = &real[n]};
        assert_succeeds(dipolar_evaluate(*state, plan, &batch, &error));
        assert_int_equal(seen.tables, uploads[n]);
        assert_true((real[n] == real[0]) == (order[n] == 0));
        dipolar_plan_destroy(plan);
    }
    free(momenta);
}

/* Each kappa makes another table. */
static void the_table_used_longest_ago_makes_way(void **state) {
    enum { KEPT = 1024 };
    const double momenta[3][4] = {{1000, 0, 0, 0}, {500, 0, 0, 500}, {500, 0, 0, -500}};
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    seen.tables = 0;
    for (int n = 0; n <= KEPT + 2; n++) {
        const int number = n <= KEPT ? n : KEPT + 2 - n; /* at the end, the second and then the first again */
        assert_succeeds(dipolar_options_set(options, DIPOLAR_KAPPA, number, &error));
        dipolar_plan *plan = plan_of("z > u u~", options);
        const dipolar_batch batch = {.size = sizeof batch, .count = 1, .momenta = *momenta};
        assert_succeeds(dipolar_evaluate(*state, plan, &batch, &error));
        assert_int_equal(seen.tables, n <= KEPT ? n + 1 : n);
        dipolar_plan_destroy(plan);
    }
    dipolar_options_destroy(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_copies_but_the_first_and_the_last_can_overlap_a_kernel),
        cmocka_unit_test(a_warp_finds_its_events_side_by_side),
        cmocka_unit_test(a_table_goes_up_once),
        cmocka_unit_test(the_table_used_longest_ago_makes_way),
    };
    return RUN_WITH_ENGINE(tests);
}
