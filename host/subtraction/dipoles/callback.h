/* Weights from the caller's amplitudes. */
#ifndef DIPOLAR_HOST_SUBTRACTION_DIPOLES_CALLBACK_H
#define DIPOLAR_HOST_SUBTRACTION_DIPOLES_CALLBACK_H

#include "host/backends/engine.h"

/* Runs a KERNEL_DIPOLES task in parts, and fills its FIELD_VALUE to FIELD_WEIGHT through the plan's provider.
 */
dipolar_status dp_weigh_by_callback(dipolar_engine *engine, const dipolar_plan *plan, const task *job,
                                    dipolar_error *error);

#endif
