/* Choosing the variables of a class's phase space. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_VARIABLES_PHASE_SPACE_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_VARIABLES_PHASE_SPACE_H

#include "host/integrator/run/channel_classes.h"
#include "kernels/integrator/analysis/tables.h"
#include "kernels/integrator/phase_space/tables.h"

/* Fills in a zeroed table, and returns the dimensions of its VEGAS grid. */
int dp_tabulate_phase_space(const collision *beams, const analysis_table *analysis,
                            const channel_class *class, int sector, phase_space_table *space);

/* Whether each coordinate means the same in both, but for the names of the massless partons. */
bool dp_have_same_variables(const phase_space_table *a, const phase_space_table *b);

#endif
