/* The reference back end's counterparts of the dipole kernels. */
#ifndef DIPOLAR_HOST_SUBTRACTION_DIPOLES_REFERENCE_H
#define DIPOLAR_HOST_SUBTRACTION_DIPOLES_REFERENCE_H

#include "host/backends/task.h"

/* The task's subject is a dipolar_plan. */
void dp_reference_evaluate(const task *job, const event_arrays *arrays, int64_t index);

/* The task's subject is a dipolar_channels. */
void dp_reference_evaluate_channels(const task *job, const event_arrays *arrays, int64_t index);

#endif
