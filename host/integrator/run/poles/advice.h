/* What to add to a card whose cross section diverges. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_POLES_ADVICE_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_POLES_ADVICE_H

#include "host/integrator/run/poles/survey.h"
#include "host/integrator/run/poles/wording.h"

/* Gives keys with which the survey has no divergence left and the cuts still accept events, or failing that
 * says in words what is needed. The survey is used up. */
dipolar_status dp_advise(pole_survey *survey, const surveyed_pole *divergence, phrase *advice,
                         dipolar_error *error);

#endif
