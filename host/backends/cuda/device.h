/* Calling CUDA on a device of our choice, and reporting its failures. */
#ifndef DIPOLAR_HOST_BACKENDS_CUDA_DEVICE_H
#define DIPOLAR_HOST_BACKENDS_CUDA_DEVICE_H

#include <cuda.h>
#include <cuda_runtime_api.h>
#include <stdbool.h>

#include "host/base/error.h"

/* DIPOLAR_OK for cudaSuccess; otherwise a failure that says what was being done. */
dipolar_status dp_cuda_check(cudaError_t result, const char *doing, dipolar_error *error);
#define CUDA_TRY(call, doing) TRY(dp_cuda_check(call, doing, error))

/* The library does not link the driver, so that it also runs without one. */
typedef struct driver_functions {
    __typeof__(cuDeviceGet) *get_device;
    __typeof__(cuDevicePrimaryCtxRetain) *retain;
    __typeof__(cuDevicePrimaryCtxRelease) *release;
    __typeof__(cuCtxGetCurrent) *get_context;
    __typeof__(cuCtxSetCurrent) *set_context;
} driver_functions;

/* What was current before a visit to a device. */
typedef struct device_visit {
    int callers;
    bool is_away, by_driver;
    driver_functions driver;
    CUcontext context; /* the caller's, or NULL */
} device_visit;

/* Makes `device` current. After a success, the visit must be ended with dp_cuda_leave. */
dipolar_status dp_cuda_enter(int device, device_visit *visit, dipolar_error *error);

/* Makes the caller's device current again, without creating a context on it. Returns `status`, that of what
 * was done during the visit, unless that is DIPOLAR_OK and this fails. */
dipolar_status dp_cuda_leave(const device_visit *visit, dipolar_status status, dipolar_error *error);

#endif
