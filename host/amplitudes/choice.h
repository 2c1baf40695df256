/* The one place that chooses among the amplitudes: the caller's provider, the closed forms and the recursion.
 *
 * A provider, if there is one, serves for everything. Otherwise `auto` takes the first of these that covers
 * all that is wanted: the closed forms; the recursion; the closed forms for the Borns alone; nothing. */
#ifndef DIPOLAR_HOST_AMPLITUDES_CHOICE_H
#define DIPOLAR_HOST_AMPLITUDES_CHOICE_H

#include "host/amplitudes/recursion/recursion.h"
#include "host/model/options.h"
#include "kernels/amplitudes/loops/table.h"

/* Start from {0}. */
typedef struct amplitude_choice {
    dipolar_amplitudes built_in; /* Never AUTO once it is chosen. NONE with a provider. */
    bool has_borns, has_real;
    bool recursion_covers_real;
    dipolar_error shortfall; /* Why the recursion cannot serve, where it is allowed to. */
    dipolar_error caution;   /* On the diagrams that are left out. */
} amplitude_choice;

static inline const char *dp_caution_of(const amplitude_choice *choice) {
    return choice->caution.status != DIPOLAR_OK ? choice->caution.message : NULL;
}

/* The first step for a real process, since the answer decides which of its Borns vanish. */
dipolar_status dp_consider_real(const dipolar_process *real, const dipolar_options *options,
                                amplitude_choice *choice, dipolar_error *error);

/* The power of alpha_s that a built-in |M|^2 would have, without planning it; -1 if that is not known. */
int dp_built_in_power(const dipolar_process *process, const dipolar_options *options);

/* Whether a Born of that real process is known to have no amplitude. */
bool dp_born_vanishes(const amplitude_choice *choice, const dipolar_process *born,
                      const dipolar_options *options);

/* `wanted` holds Borns, which have correlators, and then any real process that has been considered. Fills in
 * a closed form for each, or appends a recursion for each to `table`. `forms` may lie in that table. */
dipolar_status dp_choose_amplitudes(const amplitude_request *wanted, int count,
                                    const dipolar_options *options, closed_form *forms, growing_table *table,
                                    amplitude_choice *choice, dipolar_error *error);

/* Channels that share a table share their amplitudes. Whether `one` decides them rather than `other`. */
bool dp_prevails(const amplitude_choice *one, const amplitude_choice *other);

/* Fills in `form` if the Born has a built-in one-loop amplitude that may be used. */
bool dp_choose_loop(const dipolar_process *born, const dipolar_options *options, loop_form *form);

#endif
