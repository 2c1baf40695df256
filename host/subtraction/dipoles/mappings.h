/* From lists of dipoles to the rows that the kernels walk. */
#ifndef DIPOLAR_HOST_SUBTRACTION_DIPOLES_MAPPINGS_H
#define DIPOLAR_HOST_SUBTRACTION_DIPOLES_MAPPINGS_H

#include "host/subtraction/dipoles/plan.h"

/* A table for the dipoles of all `plans`, each a channel, with empty closed forms; NULL if memory is short.
 * Borns that are the same, factor and all, get one number. */
plan_table *dp_tabulate_mappings(const dipolar_plan *const *plans, int count, size_t *bytes);

/* Marks the dipoles that need no Born of their own, which depends on where the Borns come from. */
void dp_share_borns(plan_table *table, dipolar_amplitudes source);

#endif
