/* Device memory for callers that have no CUDA runtime of their own. */
#include "dipolar/device.h"
#include "host/backends/cuda/device.h"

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
