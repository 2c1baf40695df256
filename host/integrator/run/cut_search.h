/* Looking for events that pass some cuts, without amplitudes. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_CUT_SEARCH_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_CUT_SEARCH_H

#include <stdbool.h>

#include "kernels/integrator/analysis/tables.h"
#include "kernels/integrator/phase_space/tables.h"

typedef struct cut_search {
    const phase_space_table *space;
    int dimensions;
    const int *flavours;
    const analysis_table *analysis;
} cut_search;

/* Returns whether it finds an event that passes. The `grids` start uniform, and where few points pass they
 * are drawn towards the cuts. The random numbers are always the same. */
bool dp_find_passing_event(const cut_search *search, vegas_grid *grids);

#endif
