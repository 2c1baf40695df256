/* The record of the driver's stand-in. */
#ifndef DIPOLAR_TESTS_GPU_CUDA_DRIVER_H
#define DIPOLAR_TESTS_GPU_CUDA_DRIVER_H

#include <cuda.h>
#include <cuda_runtime_api.h>

#define EXPORTED __attribute__((visibility("default")))

/* It exists while it has references. */
struct CUctx_st {
    int device, references;
};

EXPORTED extern struct CUctx_st driver_primary[2];
EXPORTED extern CUcontext driver_current;

#endif
