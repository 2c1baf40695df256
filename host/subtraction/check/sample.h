/* What the comparisons of dipoles and of operators share. */
#ifndef DIPOLAR_HOST_SUBTRACTION_CHECK_SAMPLE_H
#define DIPOLAR_HOST_SUBTRACTION_CHECK_SAMPLE_H

#include "dipolar/check.h"

/* Copies and checks a caller's sample. */
dipolar_status dp_adopt_sample(dipolar_sample *ours, const dipolar_sample *sample, dipolar_error *error);

/* Gives a sqrt_s of 0 its default, and refuses one that is too low. */
dipolar_status dp_settle_energy(const dipolar_process *process, double *sqrt_s, dipolar_error *error);

/* With as many threads as `engine`. */
dipolar_status dp_open_reference(const dipolar_engine *engine, dipolar_engine **reference,
                                 dipolar_error *error);

/* Sets `passed`. */
void dp_judge(const dipolar_sample *sample, dipolar_comparison *result);

#endif
