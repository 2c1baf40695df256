/* What a run's user should know beside its numbers. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_NOTES_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_NOTES_H

#include "dipolar/status.h"

enum { MOST_NOTES = 32 };

/* It points into itself, so it must not be copied. */
typedef struct note_list {
    int count;
    const char *texts[MOST_NOTES];
    dipolar_error room[MOST_NOTES];
} note_list;

/* Appends one line of text, unless the list has it already. */
void dp_note(note_list *notes, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The same for a text that is ready. */
void dp_add_note(note_list *notes, const char *text);

#endif
