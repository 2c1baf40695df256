/* What leaving out diagrams does to a process, and whether its amplitudes can bear that. */
#ifndef DIPOLAR_HOST_AMPLITUDES_REMOVAL_H
#define DIPOLAR_HOST_AMPLITUDES_REMOVAL_H

#include "host/amplitudes/recursion/recursion.h"

typedef enum removal {
    REMOVES_NONE,
    REMOVES_SOME,
    REMOVES_ALL,
    REMOVAL_UNKNOWN /* The process is beyond the recursion. */
} removal;

/* What `added` removes of the diagrams that `present` leaves. */
dipolar_status dp_find_removal(const dipolar_process *process, const dipolar_options *options,
                               exclusions present, exclusions added, removal *found, dipolar_error *error);

/* Refuses to take from outside an amplitude of which the options may leave out diagrams. */
dipolar_status dp_check_outside_removal(const dipolar_process *process, const dipolar_options *options,
                                        dipolar_error *error);

/* For the requests of dp_choose_amplitudes. Refuses a removal that cannot be honoured or that keeps the
 * dipoles from cancelling, and describes in `caution` one that the user should know of. */
dipolar_status dp_judge_removal(const amplitude_request *wanted, int count, const dipolar_options *options,
                                dipolar_error *caution, dipolar_error *error);

#endif
