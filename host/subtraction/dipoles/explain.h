/* Putting an event's status into words. */
#ifndef DIPOLAR_HOST_SUBTRACTION_DIPOLES_EXPLAIN_H
#define DIPOLAR_HOST_SUBTRACTION_DIPOLES_EXPLAIN_H

#include "dipolar/plan.h"

/* As dipolar_explain, for any process. */
void dp_explain(const dipolar_process *process, const dipolar_options *options, const double *momenta,
                int status, char *text, size_t capacity);

#endif
