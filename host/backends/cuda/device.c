#include "host/backends/cuda/device.h"

#include <cuda.h>
#include <dlfcn.h>

#include "host/support/symbols.h"

dipolar_status dp_cuda_check(cudaError_t result, const char *doing, dipolar_error *error) {
    if (result == cudaSuccess)
        return DIPOLAR_OK;
    (void)cudaGetLastError(); /* so that a later launch is not blamed */
    const dipolar_status status =
        result == cudaErrorMemoryAllocation ? DIPOLAR_ERROR_MEMORY : DIPOLAR_ERROR_DEVICE;
    return FAIL(error, status, "CUDA failed while %s: %s (%s)", doing, cudaGetErrorString(result),
                cudaGetErrorName(result));
}

dipolar_status dp_cuda_enter(int device, device_visit *visit, dipolar_error *error) {
    CUDA_TRY(cudaGetDevice(&visit->callers), "asking for the current device");
    visit->is_away = visit->callers != device;
    return dp_cuda_check(cudaSetDevice(device), "choosing the device", error);
}

/* A thread that has never used CUDA is on device 0, and cudaSetDevice would create a context there: hundreds
 * of megabytes for every rank. Only the driver knows whether a device has one. If it has none, this leaves
 * the thread without a context, as it was, and returns true. */
static bool leave_without_context(int device) {
    void *driver = dlopen("libcuda.so.1", RTLD_LAZY | RTLD_NOLOAD); /* which the runtime has loaded */
    if (!driver)
        return false;
    __typeof__(cuDeviceGet) *get_device = NULL;
    __typeof__(cuDevicePrimaryCtxGetState) *get_state = NULL;
    __typeof__(cuCtxSetCurrent) *set_context = NULL;
    CUdevice handle = 0;
    unsigned flags = 0;
    int has_context = 1;
    const bool has_left = dp_find_function(driver, "cuDeviceGet", &get_device) &&
                          dp_find_function(driver, "cuDevicePrimaryCtxGetState", &get_state) &&
                          dp_find_function(driver, "cuCtxSetCurrent", &set_context) &&
                          get_device(&handle, device) == CUDA_SUCCESS &&
                          get_state(handle, &flags, &has_context) == CUDA_SUCCESS && !has_context &&
                          set_context(NULL) == CUDA_SUCCESS;
    (void)dlclose(driver);
    return has_left;
}

static cudaError_t go_back(const device_visit *visit) {
    if (!visit->is_away || leave_without_context(visit->callers))
        return cudaSuccess;
    /* A device that another process holds cannot have been in the caller's use. */
    if (cudaSetDevice(visit->callers) == cudaSuccess)
        return cudaSuccess;
    const cudaError_t result = cudaGetLastError();
    return result == cudaErrorDevicesUnavailable ? cudaSuccess : result;
}

dipolar_status dp_cuda_leave(const device_visit *visit, dipolar_status status, dipolar_error *error) {
    const cudaError_t result = go_back(visit);
    return status != DIPOLAR_OK ? status : dp_cuda_check(result, "restoring the current device", error);
}
