#include "host/backends/cuda/device.h"

#include <dlfcn.h>

#include "host/base/symbols.h"

dipolar_status dp_cuda_check(cudaError_t result, const char *doing, dipolar_error *error) {
    if (result == cudaSuccess)
        return DIPOLAR_OK;
    (void)cudaGetLastError(); /* so that a later launch is not blamed */
    const bool is_full = result == cudaErrorMemoryAllocation;
    return FAIL(error, is_full ? DIPOLAR_ERROR_MEMORY : DIPOLAR_ERROR_DEVICE,
                "CUDA failed while %s: %s (%s)%s", doing, cudaGetErrorString(result),
                cudaGetErrorName(result),
                is_full ? "; free some, or choose another device or the simd back end" : "");
}

/* The runtime has loaded the driver, unless it is a simulator's. */
static bool find_driver(device_visit *visit) {
    void *library = dlopen("libcuda.so.1", RTLD_LAZY | RTLD_NOLOAD);
    if (!library)
        return false;
    driver_functions *driver = &visit->driver;
    const bool is_whole = dp_find_function(library, "cuDeviceGet", &driver->get_device) &&
                          dp_find_function(library, "cuDevicePrimaryCtxRetain", &driver->retain) &&
                          dp_find_function(library, "cuDevicePrimaryCtxRelease_v2", &driver->release) &&
                          dp_find_function(library, "cuCtxGetCurrent", &driver->get_context) &&
                          dp_find_function(library, "cuCtxSetCurrent", &driver->set_context);
    (void)dlclose(library);
    return is_whole;
}

/* The runtime works in whichever context is current. It holds a reference to that of a device which it has
 * initialised. */
static cudaError_t swap_contexts(int device, device_visit *visit) {
    const cudaError_t result = cudaInitDevice(device, 0, 0);
    if (result != cudaSuccess)
        return result;
    const driver_functions *driver = &visit->driver;
    CUdevice handle = 0;
    CUcontext ours = NULL;
    const bool is_swapped = driver->get_context(&visit->context) == CUDA_SUCCESS &&
                            driver->get_device(&handle, device) == CUDA_SUCCESS &&
                            driver->retain(&ours, handle) == CUDA_SUCCESS &&
                            driver->release(handle) == CUDA_SUCCESS &&
                            driver->set_context(ours) == CUDA_SUCCESS;
    return is_swapped ? cudaSuccess : cudaErrorDeviceUninitialized;
}

/* A thread that has never used CUDA is on device 0, without a context. cudaSetDevice could take it back there
 * only by creating one: hundreds of megabytes for every rank. So the driver swaps the contexts, or the lack
 * of one. */
dipolar_status dp_cuda_enter(int device, device_visit *visit, dipolar_error *error) {
    CUDA_TRY(cudaGetDevice(&visit->callers), "asking for the current device");
    visit->is_away = visit->callers != device;
    visit->by_driver = visit->is_away && find_driver(visit);
    return dp_cuda_check(visit->by_driver ? swap_contexts(device, visit) : cudaSetDevice(device),
                         "choosing the device", error);
}

static cudaError_t go_back(const device_visit *visit) {
    if (visit->by_driver)
        return visit->driver.set_context(visit->context) == CUDA_SUCCESS ? cudaSuccess
                                                                         : cudaErrorDeviceUninitialized;
    if (!visit->is_away || cudaSetDevice(visit->callers) == cudaSuccess)
        return cudaSuccess;
    /* A device that another process holds cannot have been in the caller's use. */
    const cudaError_t result = cudaGetLastError();
    return result == cudaErrorDevicesUnavailable ? cudaSuccess : result;
}

dipolar_status dp_cuda_leave(const device_visit *visit, dipolar_status status, dipolar_error *error) {
    const cudaError_t result = go_back(visit);
    return status != DIPOLAR_OK ? status : dp_cuda_check(result, "restoring the current device", error);
}
