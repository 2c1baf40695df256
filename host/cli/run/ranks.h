/* The processes that share a run under mpirun. A process started any other way is alone, and never starts
 * MPI. */
#ifndef DIPOLAR_HOST_CLI_RUN_RANKS_H
#define DIPOLAR_HOST_CLI_RUN_RANKS_H

#include <stdbool.h>

#include "dipolar.h"

/* Fills in the ranks of `settings`. Returns false after reporting why it cannot. */
bool join_ranks(dipolar_job_settings *settings);
void leave_ranks(const dipolar_job_settings *settings);

/* On how many ranks `condition` holds. All must call it. */
int count_ranks(const dipolar_job_settings *settings, bool condition);

#endif
