/* Whether a run's cuts leave a pole open. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_POLES_ACCEPTANCE_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_POLES_ACCEPTANCE_H

#include "host/integrator/run/poles/pole.h"
#include "kernels/integrator/analysis/tables.h"

/* Whether they accept a point at the pole or, between like beams, at its mirror image. For a subtracted pole,
 * whether they accept only one of an event there and its counter-event. */
bool dp_cuts_accept(const collision *beams, const analysis_table *analysis, const pole *at);

/* Whether the answer is the same for both, because they differ only in the flavours of massless partons and
 * the order of their legs. */
bool dp_look_alike(const collision *beams, const pole *a, const pole *b);

#endif
