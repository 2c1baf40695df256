/* From the particles of a hard process, listed as in an LHE event, to the legs of a level. */
#ifndef DIPOLAR_HOST_FORMATS_EVENTS_LEGS_H
#define DIPOLAR_HOST_FORMATS_EVENTS_LEGS_H

#include "host/formats/format.h"
#include "host/model/codes.h"

/* The statuses that matter, as LHE numbers them. */
enum { LISTED_BEAM = -9, INCOMING = -1, IGNORED = 0, OUTGOING = 1, DECAYED = 2 };

enum { NO_MOTHER = -1 };

typedef struct file_particle {
    int code;
    int status;
    int mother; /* An index, as the file has it: it may be out of range or lead in a circle. */
    bool has_colour_tag;
    uint32_t leg_bit; /* Starts as 0. dp_choose_legs sets bit n if it becomes leg n. */
    double momentum[4];
    double mass;
} file_particle;

/* `count` is at most DIPOLAR_MAX_PARTICLES. The statuses may be changed. Also lists the resonances. */
void dp_choose_legs(file_particle *particles, int count, dipolar_level level, file_event *event);

/* Whether its decay belongs to the hard process: heavy quarks, weak bosons and new particles, but no tau. */
bool dp_is_resonance(int code);

/* Hadrons, diquarks and nuclei, and the clusters and strings of the generators. */
bool dp_is_composite(int code);

#endif
