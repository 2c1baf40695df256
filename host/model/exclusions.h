/* The diagrams that the user leaves out, by the particles on their internal lines. */
#ifndef DIPOLAR_HOST_MODEL_EXCLUSIONS_H
#define DIPOLAR_HOST_MODEL_EXCLUSIONS_H

#include <stdbool.h>

#include "dipolar/plan.h"
#include "host/model/codes.h"

/* Sets of PARTICLE_BITs. Released fingerprints digest them. A t-channel line has no direction, so that set
 * holds W+ and W- together. */
typedef struct exclusions {
    uint64_t s_channel, t_channel;
} exclusions;

#define PARTICLE_BIT(code) (UINT64_C(1) << (HIGGS_CODE + (code)))
#define W_BITS (PARTICLE_BIT(W_CODE) | PARTICLE_BIT(-W_CODE))
#define QUARK_BITS (PARTICLE_BIT(TOP_CODE + 1) - PARTICLE_BIT(-TOP_CODE))

static inline bool dp_excludes_any(exclusions excluded) { return excluded.s_channel || excluded.t_channel; }

static inline exclusions dp_join_exclusions(exclusions a, exclusions b) {
    return (exclusions){a.s_channel | b.s_channel, a.t_channel | b.t_channel};
}

/* Those of the options, with that of DIPOLAR_NO_S_CHANNEL_W. */
exclusions dp_exclusions(const dipolar_options *options);

/* Add the particles that `length` bytes name, between blanks or commas. A failure adds none. */
dipolar_status dp_exclude_s_channel(exclusions *excluded, const char *names, size_t length,
                                    dipolar_error *error);
dipolar_status dp_exclude_t_channel(exclusions *excluded, const char *names, size_t length,
                                    dipolar_error *error);

/* Refuses what the masses make impossible. */
dipolar_status dp_check_exclusions(const dipolar_options *options, dipolar_error *error);

/* Whether the line that joins `legs`, one bit each, to the rest of a diagram is left out. `field` is the
 * particle that flows from those legs into the line. */
bool dp_excludes_line(exclusions excluded, const dipolar_process *process, unsigned legs, int field);

typedef struct exclusion_text {
    char text[160];
} exclusion_text;

/* As a card would have them: "no_s_channel: [w+, w-]". */
exclusion_text dp_spell_exclusions(exclusions excluded);

#endif
