/* Device memory, and the order of the work on it, for callers that have no CUDA runtime of their own. */
#include "dipolar/device.h"
#include "host/backends/cuda/device.h"
#include "kernels/targets/cuda/launch.h"

/* `result` is that of what was done during the visit. */
static dipolar_status leave(const device_visit *visit, cudaError_t result, const char *doing,
                            dipolar_error *error) {
    return dp_cuda_leave(visit, dp_cuda_check(result, doing, error), error);
}

dipolar_status dipolar_device_allocate(int device, size_t bytes, void **memory, dipolar_error *error) {
    REQUIRE(memory, error);
    *memory = NULL;
    device_visit visit;
    TRY(dp_cuda_enter(device, &visit, error));
    return leave(&visit, bytes ? cudaMalloc(memory, bytes) : cudaSuccess, "allocating an array", error);
}

void dipolar_device_free(int device, void *memory) {
    device_visit visit;
    if (memory && dp_cuda_enter(device, &visit, NULL) == DIPOLAR_OK)
        (void)leave(&visit, cudaFree(memory), "freeing an array", NULL);
}

dipolar_status dipolar_device_copy(int device, void *to, const void *from, size_t bytes,
                                   dipolar_error *error) {
    if (bytes == 0)
        return DIPOLAR_OK;
    REQUIRE(to, error);
    REQUIRE(from, error);
    device_visit visit;
    TRY(dp_cuda_enter(device, &visit, error));
    /* A copy to the device may return before it has arrived. */
    const cudaError_t copied = cudaMemcpy(to, from, bytes, cudaMemcpyDefault);
    return leave(&visit, copied == cudaSuccess ? cudaStreamSynchronize(NULL) : copied, "copying an array",
                 error);
}

dipolar_status dipolar_device_wait(int device, void *stream, dipolar_error *error) {
    device_visit visit;
    TRY(dp_cuda_enter(device, &visit, error));
    return leave(&visit, stream ? cudaStreamSynchronize(stream) : cudaDeviceSynchronize(),
                 "waiting for the caller's work", error);
}

dipolar_status dipolar_device_of(const void *memory, int *device, dipolar_error *error) {
    REQUIRE(memory, error);
    REQUIRE(device, error);
    struct cudaPointerAttributes attributes;
    CUDA_TRY(cudaPointerGetAttributes(&attributes, memory), "looking up an array");
    if (attributes.type != cudaMemoryTypeDevice && attributes.type != cudaMemoryTypeManaged)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the array is in host memory, not on a device");
    *device = attributes.device;
    return DIPOLAR_OK;
}

dipolar_status dipolar_device_create_stream(int device, void **stream, dipolar_error *error) {
    REQUIRE(stream, error);
    *stream = NULL;
    device_visit visit;
    TRY(dp_cuda_enter(device, &visit, error));
    cudaStream_t made = NULL;
    const cudaError_t result = cudaStreamCreateWithFlags(&made, cudaStreamNonBlocking);
    *stream = result == cudaSuccess ? made : NULL;
    return leave(&visit, result, "creating a stream", error);
}

void dipolar_device_destroy_stream(int device, void *stream) {
    device_visit visit;
    if (stream && dp_cuda_enter(device, &visit, NULL) == DIPOLAR_OK)
        (void)leave(&visit, cudaStreamDestroy(stream), "destroying a stream", NULL);
}

dipolar_status dipolar_device_is_blocking(int device, void *stream, int *is_blocking, dipolar_error *error) {
    REQUIRE(is_blocking, error);
    device_visit visit;
    TRY(dp_cuda_enter(device, &visit, error));
    unsigned flags = 0;
    const cudaError_t result = cudaStreamGetFlags(stream, &flags);
    *is_blocking = !(flags & cudaStreamNonBlocking);
    return leave(&visit, result, "looking up a stream", error);
}

static cudaError_t record_new_event(cudaStream_t stream, void **event) {
    cudaEvent_t made = NULL;
    cudaError_t result = cudaEventCreateWithFlags(&made, cudaEventDisableTiming);
    if (result != cudaSuccess)
        return result;
    result = cudaEventRecord(made, stream);
    if (result == cudaSuccess)
        *event = made;
    else
        (void)cudaEventDestroy(made);
    return result;
}

dipolar_status dipolar_device_record_event(int device, void *stream, void **event, dipolar_error *error) {
    REQUIRE(event, error);
    *event = NULL;
    device_visit visit;
    TRY(dp_cuda_enter(device, &visit, error));
    return leave(&visit, record_new_event(stream, event), "marking a stream's progress", error);
}

void dipolar_device_destroy_event(int device, void *event) {
    device_visit visit;
    if (event && dp_cuda_enter(device, &visit, NULL) == DIPOLAR_OK)
        (void)leave(&visit, cudaEventDestroy(event), "destroying an event", NULL);
}

dipolar_status dipolar_device_follow_event(int device, void *stream, void *event, dipolar_error *error) {
    REQUIRE(event, error);
    device_visit visit;
    TRY(dp_cuda_enter(device, &visit, error));
    return leave(&visit, cudaStreamWaitEvent(stream, event, 0), "ordering streams", error);
}

dipolar_status dipolar_device_query_event(int device, void *event, int *has_happened, dipolar_error *error) {
    REQUIRE(event, error);
    REQUIRE(has_happened, error);
    device_visit visit;
    TRY(dp_cuda_enter(device, &visit, error));
    cudaError_t result = cudaEventQuery(event);
    *has_happened = result == cudaSuccess;
    if (result == cudaErrorNotReady) {
        (void)cudaGetLastError(); /* so that a later launch is not blamed */
        result = cudaSuccess;
    }
    return leave(&visit, result, "doing enqueued work", error);
}

dipolar_status dipolar_device_wait_event(int device, void *event, dipolar_error *error) {
    REQUIRE(event, error);
    device_visit visit;
    TRY(dp_cuda_enter(device, &visit, error));
    return leave(&visit, cudaEventSynchronize(event), "doing enqueued work", error);
}

/* A driver that does not know the attribute has none. */
static bool has_memory_pools(int device) {
    int supported = 0;
    if (cudaDeviceGetAttribute(&supported, cudaDevAttrMemoryPoolsSupported, device) == cudaSuccess)
        return supported != 0;
    (void)cudaGetLastError();
    return false;
}

dipolar_status dipolar_device_allocate_async(int device, size_t bytes, void *stream, void **memory,
                                             dipolar_error *error) {
    if (bytes == 0 || !has_memory_pools(device))
        return dipolar_device_allocate(device, bytes, memory, error);
    REQUIRE(memory, error);
    *memory = NULL;
    device_visit visit;
    TRY(dp_cuda_enter(device, &visit, error));
    return leave(&visit, cudaMallocAsync(memory, bytes, stream), "allocating an array", error);
}

void dipolar_device_free_async(int device, void *memory, void *stream) {
    device_visit visit;
    if (memory && dp_cuda_enter(device, &visit, NULL) == DIPOLAR_OK)
        (void)leave(&visit, has_memory_pools(device) ? cudaFreeAsync(memory, stream) : cudaFree(memory),
                    "freeing an array", NULL);
}

dipolar_status dipolar_device_copy_async(int device, void *to, const void *from, size_t bytes, void *stream,
                                         dipolar_error *error) {
    if (bytes == 0)
        return DIPOLAR_OK;
    REQUIRE(to, error);
    REQUIRE(from, error);
    device_visit visit;
    TRY(dp_cuda_enter(device, &visit, error));
    return leave(&visit, cudaMemcpyAsync(to, from, bytes, cudaMemcpyDefault, stream), "copying an array",
                 error);
}

dipolar_status dipolar_device_fill_async(int device, double *to, double value, int64_t count, void *stream,
                                         dipolar_error *error) {
    if (count < 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "count is negative");
    if (count == 0)
        return DIPOLAR_OK;
    REQUIRE(to, error);
    device_visit visit;
    TRY(dp_cuda_enter(device, &visit, error));
    return leave(&visit, dp_cuda_fill(to, value, count, stream), "filling an array", error);
}
