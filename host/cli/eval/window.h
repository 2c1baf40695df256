/* A stretch of the input, in a fixed amount of memory. Its events are evaluated in one batch for each plan,
 * and passed on in the order in which they came. */
#ifndef DIPOLAR_HOST_CLI_EVAL_WINDOW_H
#define DIPOLAR_HOST_CLI_EVAL_WINDOW_H

#include "results.h"

typedef struct event_window event_window;

/* NULL if memory is short. */
event_window *window_create(dipolar_engine *engine, results *all);
void window_destroy(event_window *window);

/* The functions below flush the window when it is full, and return an exit status. */

/* `plan` must last until the next window_flush(). */
int window_add(event_window *window, const dipolar_record *record, const dipolar_plan *plan);

/* Keeps the place of an event that is not evaluated. */
int window_add_refused(event_window *window, const dipolar_record *record, int status, const char *process,
                       const char *reason);

int window_flush(event_window *window);

/* Generates, evaluates and passes on `count` events, through a window that is empty. */
int window_generate(event_window *window, const dipolar_plan *plan, dipolar_generator generator,
                    int64_t count);

#endif
