/* Poles in the words of a card. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_POLES_WORDING_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_POLES_WORDING_H

#include "host/integrator/run/poles/pole.h"
#include "host/integrator/run/run.h"

typedef struct phrase {
    char text[256];
} phrase;

/* Appends as much as there is room for. */
void dp_say(phrase *to, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Such as "e+ e-". */
phrase dp_name_legs(const dipolar_process *process, unsigned legs);

/* Such as "W" or "top". */
phrase dp_name_resonance(int particle);

/* Whether the pole takes Q^2 to 0. */
bool dp_is_photoproduction(const analysis_table *analysis, const pole *at);

/* Such as "a parton can be soft". */
phrase dp_describe_pole(const dipolar_run *run, const pole *at);

#endif
