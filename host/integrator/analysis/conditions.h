/* The cuts of a run as conditions on functions that are nearly smooth, so that a point that fails them tells
 * the way to one that passes. */
#ifndef DIPOLAR_HOST_INTEGRATOR_ANALYSIS_CONDITIONS_H
#define DIPOLAR_HOST_INTEGRATOR_ANALYSIS_CONDITIONS_H

#include "kernels/integrator/analysis/directions.h"
#include "kernels/integrator/analysis/tables.h"

/* There is one for each cut, each jet, y23 and y34. */
enum { MOST_CONDITIONS = MAX_CUTS + MAX_JETS + 2 };

typedef struct condition_list {
    const analysis_table *analysis;
    int fewest_jets, most_jets;
    int count;
    double min[MOST_CONDITIONS], max[MOST_CONDITIONS];
} condition_list;

condition_list dp_conditions_of(const analysis_table *analysis);

/* Fills in a value for each condition, which is NaN where the event lacks what it needs. The values only
 * guide a search: what is returned is whether the run's own analysis accepts the event. */
bool dp_measure_conditions(const condition_list *conditions, const particle_list *event, double *values);

#endif
