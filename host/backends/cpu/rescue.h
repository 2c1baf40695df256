/* Events that double precision cannot be trusted with go through the same kernels again, in binary128. */
#ifndef DIPOLAR_HOST_BACKENDS_CPU_RESCUE_H
#define DIPOLAR_HOST_BACKENDS_CPU_RESCUE_H

#include "host/backends/task.h"

enum { RESCUE_REAL_BYTES = 16 };

/* Replaces the outputs and the status of one event in host memory. The arrays' workspace needs
 * RESCUE_REAL_BYTES for each of its reals. */
void dp_rescue_event(const task *job, const event_arrays *arrays, int64_t event);

#endif
