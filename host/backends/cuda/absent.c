/* The cuda back end of a build without the CUDA toolkit: it says so. */
#include "dipolar/device.h"
#include "host/backends/engine.h"
#include "host/base/error.h"

static dipolar_status refuse(dipolar_error *error) {
    return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "this build has no CUDA support");
}

static dipolar_status open_cuda(dipolar_engine *engine, dipolar_error *error) {
    (void)engine;
    return refuse(error);
}

int dp_cuda_device_count(void) { return 0; }

dipolar_status dipolar_engine_start_clock(dipolar_engine *engine, dipolar_error *error) {
    (void)engine;
    return refuse(error);
}

dipolar_status dipolar_engine_stop_clock(dipolar_engine *engine, double *elapsed, double *in_kernels,
                                         dipolar_error *error) {
    (void)engine, (void)elapsed, (void)in_kernels;
    return refuse(error);
}

const backend dp_cuda_backend = {"cuda", open_cuda, NULL, NULL};

dipolar_status dipolar_device_allocate(int device, size_t bytes, void **memory, dipolar_error *error) {
    (void)device, (void)bytes;
    REQUIRE(memory, error);
    *memory = NULL;
    return refuse(error);
}

void dipolar_device_free(int device, void *memory) { (void)device, (void)memory; }

dipolar_status dipolar_device_copy(int device, void *to, const void *from, size_t bytes,
                                   dipolar_error *error) {
    (void)device, (void)to, (void)from, (void)bytes;
    return refuse(error);
}

dipolar_status dipolar_device_wait(int device, void *stream, dipolar_error *error) {
    (void)device, (void)stream;
    return refuse(error);
}

dipolar_status dipolar_device_of(const void *memory, int *device, dipolar_error *error) {
    (void)memory;
    REQUIRE(device, error);
    *device = -1;
    return refuse(error);
}

dipolar_status dipolar_device_create_stream(int device, void **stream, dipolar_error *error) {
    (void)device;
    REQUIRE(stream, error);
    *stream = NULL;
    return refuse(error);
}

void dipolar_device_destroy_stream(int device, void *stream) { (void)device, (void)stream; }

dipolar_status dipolar_device_is_blocking(int device, void *stream, int *is_blocking, dipolar_error *error) {
    (void)device, (void)stream;
    REQUIRE(is_blocking, error);
    *is_blocking = 0;
    return refuse(error);
}

dipolar_status dipolar_device_record_event(int device, void *stream, void **event, dipolar_error *error) {
    (void)device, (void)stream;
    REQUIRE(event, error);
    *event = NULL;
    return refuse(error);
}

void dipolar_device_destroy_event(int device, void *event) { (void)device, (void)event; }

dipolar_status dipolar_device_follow_event(int device, void *stream, void *event, dipolar_error *error) {
    (void)device, (void)stream, (void)event;
    return refuse(error);
}

dipolar_status dipolar_device_query_event(int device, void *event, int *has_happened, dipolar_error *error) {
    (void)device, (void)event;
    REQUIRE(has_happened, error);
    *has_happened = 0;
    return refuse(error);
}

dipolar_status dipolar_device_wait_event(int device, void *event, dipolar_error *error) {
    (void)device, (void)event;
    return refuse(error);
}

dipolar_status dipolar_device_allocate_async(int device, size_t bytes, void *stream, void **memory,
                                             dipolar_error *error) {
    (void)device, (void)bytes, (void)stream;
    REQUIRE(memory, error);
    *memory = NULL;
    return refuse(error);
}

void dipolar_device_free_async(int device, void *memory, void *stream) {
    (void)device, (void)memory, (void)stream;
}

dipolar_status dipolar_device_copy_async(int device, void *to, const void *from, size_t bytes, void *stream,
                                         dipolar_error *error) {
    (void)device, (void)to, (void)from, (void)bytes, (void)stream;
    return refuse(error);
}

dipolar_status dipolar_device_fill_async(int device, double *to, double value, int64_t count, void *stream,
                                         dipolar_error *error) {
    (void)device, (void)to, (void)value, (void)count, (void)stream;
    return refuse(error);
}
