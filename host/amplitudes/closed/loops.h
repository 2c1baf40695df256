/* Finding the built-in one-loop amplitude of a Born. */
#ifndef DIPOLAR_HOST_AMPLITUDES_CLOSED_LOOPS_H
#define DIPOLAR_HOST_AMPLITUDES_CLOSED_LOOPS_H

#include <stdbool.h>

#include "dipolar/plan.h"
#include "kernels/amplitudes/loops/table.h"

/* Fills in `form` for one_loop(). Where the Born has no built-in loop, returns false and leaves the family
 * NO_LOOP. */
bool dp_loop_form(const dipolar_process *born, const dipolar_options *options, loop_form *form);

#endif
