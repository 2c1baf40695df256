/* Building events near a limit, in binary128. */
#ifndef DIPOLAR_HOST_SUBTRACTION_CHECK_POINTS_H
#define DIPOLAR_HOST_SUBTRACTION_CHECK_POINTS_H

#include "dipolar/check.h"
#include "host/subtraction/reference/vector.h"

/* The sum of the masses of the legs from `first` up to, and without, `end`. */
quad dp_mass_sum(const dipolar_process *process, int first, int end);

/* Fills in the default for a sqrt(s) of 0, or a decay's mass, and refuses one that is out of range. */
dipolar_status dp_settle_energy(const dipolar_process *process, double *sqrt_s, dipolar_error *error);

/* The event with index `first_event`, not yet rounded. The approach must be one that dipolar_approach_limit
 * takes, and have its sqrt_s filled in. */
void dp_limit_point(const dipolar_plan *plan, const dipolar_approach *approach, reference_vector *momenta);

#endif
