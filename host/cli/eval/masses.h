/* From the mass column of an event file to the masses of a plan. The column has rounding noise, whereas a
 * plan has exactly one mass for each flavour. */
#ifndef DIPOLAR_CLI_EVAL_MASSES_H
#define DIPOLAR_CLI_EVAL_MASSES_H

#include "../settings.h"

/* The last non-zero mass of each flavour met so far. Start from zeros. */
typedef struct mass_history {
    particle_set flavours;
    double masses[MAX_LISTED_PARTICLES];
    particle_set changed;
} mass_history;

/* Fills in `masses`, [legs], for an event of at most DIPOLAR_MAX_LEGS legs from the file `name`. If its
 * column contradicts them, returns false with a `reason`. */
bool settle_masses(mass_history *history, const settings *chosen, const char *name,
                   const dipolar_record *event, double *masses, char reason[DIPOLAR_MESSAGE_SIZE]);

#endif
