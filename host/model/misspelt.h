/* Help with a name that is no particle's. */
#ifndef DIPOLAR_HOST_MODEL_MISSPELT_H
#define DIPOLAR_HOST_MODEL_MISSPELT_H

#include "dipolar/status.h"

/* Fails, and says what was probably meant. */
dipolar_status dp_refuse_particle_name(const char *name, dipolar_error *error);

#endif
