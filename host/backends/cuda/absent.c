/* The cuda back end of a build without the CUDA toolkit: it says so. */
#include "host/backends/engine.h"
#include "host/support/error.h"

static dipolar_status open_cuda(dipolar_engine *engine, dipolar_error *error) {
    (void)engine;
    return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "this build has no CUDA support");
}

int dp_cuda_device_count(void) { return 0; }

const backend dp_cuda_backend = {"cuda", open_cuda, NULL, NULL, NULL};
