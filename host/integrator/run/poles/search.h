/* Finding a point near a pole that a run's cuts accept, however small the region that they leave. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_POLES_SEARCH_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_POLES_SEARCH_H

#include "host/integrator/run/poles/pole.h"
#include "kernels/integrator/analysis/tables.h"

typedef struct search_depth {
    double distance;
    double difference_step; /* of a coordinate, for slopes; it must outweigh the rounding at that distance */
} search_depth;

/* A success is certain, since it gives the position. A failure means that the search failed from all its
 * starts. */
bool dp_search(const collision *beams, const analysis_table *analysis, const pole *at, search_depth depth,
               pole_position *found);

bool dp_passes(const collision *beams, const analysis_table *analysis, const pole *at,
               const pole_position *where, double distance);

#endif
