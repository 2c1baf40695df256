/* Choosing the variables of a class's phase space. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_SPACE_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_SPACE_H

#include "host/integrator/run/classes.h"
#include "kernels/integrator/analysis/tables.h"
#include "kernels/integrator/phase_space/tables.h"

/* 1 for a Born. A real has one for each emission that needs a mapping of its own. */
int dp_count_sectors(const collision *beams, const channel_class *class);

/* Fills in a zeroed table, and returns how many numbers a point takes. */
int dp_tabulate_space(const collision *beams, const analysis_table *analysis, const channel_class *class,
                      int sector, phase_space_table *space);

#endif
