/* Resonances of the real that no Born has, such as the W that makes tW of single top. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_POLES_RESONANCES_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_POLES_RESONANCES_H

#include "host/integrator/run/poles/survey.h"

/* Makes a note on each such particle that the cuts let be on shell. */
dipolar_status dp_note_resonances(pole_survey *reals, note_list *notes, dipolar_error *error);

/* Whether no_s_channel can name this particle and leave a run that works. If so, it is added to `excluded`.
 */
dipolar_status dp_try_leaving_out(const dipolar_run *run, int particle, exclusions *excluded, bool *works,
                                  dipolar_error *error);

#endif
