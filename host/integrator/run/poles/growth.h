/* What a channel's amplitude does at a pole, found by evaluating it there. That holds for any provider. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_POLES_GROWTH_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_POLES_GROWTH_H

#include "dipolar/evaluate.h"
#include "host/integrator/run/poles/pole.h"

/* Whether |M|^2 grows so fast that its integral up to the pole diverges. */
dipolar_status dp_find_growth(dipolar_engine *engine, const collision *beams, const dipolar_plan *plan,
                              const pole *at, bool *diverges, dipolar_error *error);

/* Whether |M|^2 has a narrow peak at a resonance's mass. */
dipolar_status dp_find_peak(dipolar_engine *engine, const collision *beams, const dipolar_plan *plan,
                            const pole *at, bool *peaks, dipolar_error *error);

#endif
