/* A stand-in for libcuda.so.1, which the simulator lacks. The test keeps its record of the devices with a
 * context. */
#include <cuda.h>

#define EXPORTED __attribute__((visibility("default")))

EXPORTED int driver_has_context[2];
EXPORTED int driver_current = -1; /* the device of the thread's context, or -1 for none */

EXPORTED CUresult cuDeviceGet(CUdevice *device, int ordinal) {
    *device = ordinal;
    return CUDA_SUCCESS;
}

EXPORTED CUresult cuDevicePrimaryCtxGetState(CUdevice dev, unsigned *flags, int *active) {
    *flags = 0;
    *active = driver_has_context[dev];
    return CUDA_SUCCESS;
}

EXPORTED CUresult cuCtxSetCurrent(CUcontext ctx) {
    driver_current = -1;
    return ctx ? CUDA_ERROR_INVALID_CONTEXT : CUDA_SUCCESS;
}
