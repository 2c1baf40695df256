/* A stand-in for libcuda.so.1, which the simulator lacks. */
#include "tests/gpu/cuda_driver.h"

struct CUctx_st driver_primary[2] = {{.device = 0}, {.device = 1}};
CUcontext driver_current;

EXPORTED CUresult cuDeviceGet(CUdevice *device, int ordinal) {
    *device = ordinal;
    return CUDA_SUCCESS;
}

EXPORTED CUresult cuDevicePrimaryCtxRetain(CUcontext *pctx, CUdevice dev) {
    *pctx = &driver_primary[dev];
    driver_primary[dev].references++;
    return CUDA_SUCCESS;
}

EXPORTED CUresult cuDevicePrimaryCtxRelease(CUdevice dev) {
    driver_primary[dev].references--;
    return CUDA_SUCCESS;
}

EXPORTED CUresult cuCtxGetCurrent(CUcontext *pctx) {
    *pctx = driver_current;
    return CUDA_SUCCESS;
}

EXPORTED CUresult cuCtxSetCurrent(CUcontext ctx) {
    if (ctx && ctx->references == 0)
        return CUDA_ERROR_CONTEXT_IS_DESTROYED;
    driver_current = ctx;
    return cudaSetDevice(ctx ? ctx->device : 0) == cudaSuccess ? CUDA_SUCCESS : CUDA_ERROR_INVALID_CONTEXT;
}
