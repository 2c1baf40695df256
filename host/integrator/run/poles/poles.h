/* Whether a run has a finite cross section. Each channel is walked into its poles, to see whether its
 * amplitude is integrable there and whether the cuts accept it. docs/physics/integration.md has the method.
 */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_POLES_POLES_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_POLES_POLES_H

#include "host/integrator/run/run.h"

/* Refuses a run whose Borns diverge, with the limit and what would help. It does not need the reals. */
dipolar_status dp_check_born_poles(const dipolar_run *run, dipolar_error *error);

/* The same for what the dipoles leave of the reals. It also notes the resonances that the Borns lack. */
dipolar_status dp_check_real_poles(dipolar_run *run, dipolar_error *error);

#endif
