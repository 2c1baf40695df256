/* Taking a task's chunks through the device. */
#ifndef DIPOLAR_HOST_BACKENDS_CUDA_PIPELINE_H
#define DIPOLAR_HOST_BACKENDS_CUDA_PIPELINE_H

#include "host/backends/cuda/staging.h"
#include "host/backends/cuda/tables.h"

/* It waits for the results, unless the engine has the caller's stream and nothing comes to the host. After a
 * failure, work may still be in flight. */
dipolar_status dp_cuda_pipeline(dipolar_engine *engine, const task *job, resident_table *table,
                                const staging *buffers, dipolar_error *error);

#endif
