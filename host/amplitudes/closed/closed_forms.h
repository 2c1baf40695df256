/* Finding the closed form of a process. */
#ifndef DIPOLAR_HOST_AMPLITUDES_CLOSED_CLOSED_FORMS_H
#define DIPOLAR_HOST_AMPLITUDES_CLOSED_CLOSED_FORMS_H

#include <stdbool.h>

#include "dipolar/plan.h"
#include "kernels/amplitudes/closed/closed_form_table.h"

/* A fermion's code with its leg taken as outgoing. */
static inline int dp_outgoing_code(const dipolar_process *process, int leg) {
    return leg < process->incoming ? -process->flavours[leg] : process->flavours[leg];
}

/* Fills in `form` for closed_form_squared(), which then divides by the integer `identical`. Where the process
 * has no closed form, returns false and leaves the family NO_CLOSED_FORM. */
bool dp_closed_form_squared(const dipolar_process *process, const dipolar_options *options, double identical,
                            closed_form *form);

/* The same for closed_form_correlators(). */
bool dp_closed_form_born(const dipolar_process *process, const dipolar_options *options, double identical,
                         closed_form *form);

/* True only for a process that certainly has no tree amplitude. */
bool dp_closed_form_vanishes(const dipolar_process *process);

#endif
