/* Makes an event of a generator fit a plan: one mass for each flavour, and momenta that have those masses. */
#ifndef DIPOLAR_HOST_FORMATS_EVENTS_PREPARE_H
#define DIPOLAR_HOST_FORMATS_EVENTS_PREPARE_H

#include "host/formats/events/masses.h"
#include "host/model/options.h"

/* Each is given once in a file. */
typedef enum note_kind {
    NOTE_HARD_PROCESS,
    NOTE_DECAYED_TOPS,
    NOTE_NO_RESONANCE,
    NOTE_SHOWER_MASSES,
    NOTE_MOVED_MASSES,
    NOTE_CHANGING_MASS,
    NOTE_TWO_SCHEMES,
    NOTE_KINDS
} note_kind;

/* Start from zeros, and set the first four. */
typedef struct preparer {
    dipolar_options options;
    double tolerance;
    dipolar_level level;
    dipolar_reshuffle reshuffle;

    mass_history history;
    unsigned made_massless; /* A bit for each quark that has lost a mass. */
    bool has_noted[NOTE_KINDS];
    int note_count; /* Of the last event, like the texts below. */
    char notes[NOTE_KINDS][DIPOLAR_MESSAGE_SIZE];
    char reason[DIPOLAR_MESSAGE_SIZE];
    char remedy[32];
} preparer;

/* For an event with flavours. One that cannot be prepared gets an obstacle, and is otherwise left alone. */
void dp_prepare_event(preparer *own, file_event *event);

/* Its main step, for an event of at most DIPOLAR_MAX_LEGS legs. */
void dp_settle_masses(preparer *own, file_event *event);

void dp_note_once(preparer *own, note_kind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* `remedy` may be NULL. Returns false. */
bool dp_obstruct(preparer *own, file_event *event, dipolar_obstacle obstacle, const char *remedy,
                 const char *format, ...) __attribute__((format(printf, 5, 6)));

#endif
