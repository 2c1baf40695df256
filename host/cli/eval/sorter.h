/* Sends each event of a file that says what its events are to the plan of its process and masses. */
#ifndef DIPOLAR_CLI_EVAL_SORTER_H
#define DIPOLAR_CLI_EVAL_SORTER_H

#include "window.h"

typedef struct event_sorter event_sorter;

/* If a process is `wanted`, its events take its order of legs and all others are passed over. `name` is the
 * file's. NULL if memory is short. */
event_sorter *sorter_create(const settings *chosen, const char *name, const dipolar_process *wanted,
                            event_window *window);

/* Flush the window first. */
void sorter_destroy(event_sorter *sorter);

/* Returns an exit status. An event that cannot be used is no failure here: it keeps its place, with a reason.
 */
int sorter_add(event_sorter *sorter, const dipolar_record *record);

#endif
