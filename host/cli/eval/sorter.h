/* Sends each event of a file that says what its events are to the plan of its process and masses. */
#ifndef DIPOLAR_HOST_CLI_EVAL_SORTER_H
#define DIPOLAR_HOST_CLI_EVAL_SORTER_H

#include "window.h"

typedef struct event_sorter event_sorter;

/* If a process is `wanted`, its events take its order of legs and all others are passed over. So are
 * counter-events, if `real_only`. NULL if memory is short. */
event_sorter *sorter_create(const settings *chosen, const dipolar_process *wanted, bool real_only,
                            event_window *window);

/* Flush the window first. */
void sorter_destroy(event_sorter *sorter);

/* Takes a prepared event, and returns an exit status. An event that cannot be used is no failure here: it
 * keeps its place, with a reason.
 */
int sorter_add(event_sorter *sorter, const dipolar_record *record);

/* For an event that has flavours. */
void name_process(const dipolar_record *event, char process[DIPOLAR_MESSAGE_SIZE]);

/* Finds the event's leg for each of the process's. Identical particles keep their order. */
bool match_legs(const dipolar_process *wanted, const dipolar_record *event, int order[DIPOLAR_MAX_LEGS]);

/* The event's resonances, for the order of legs that match_legs has found. */
void reorder_resonances(const dipolar_record *event, const int *order, dipolar_resonance *resonances);

#endif
