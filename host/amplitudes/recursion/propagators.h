/* The internal lines of a process's tree diagrams. The closed forms have the same diagrams. */
#ifndef DIPOLAR_HOST_AMPLITUDES_RECURSION_PROPAGATORS_H
#define DIPOLAR_HOST_AMPLITUDES_RECURSION_PROPAGATORS_H

#include <stdbool.h>

#include "dipolar/plan.h"

typedef struct propagator {
    unsigned legs; /* one bit for each on the side of the line that lacks leg 0 */
    int particle;  /* that flows through the line towards those legs */
    double mass, width;
} propagator;

typedef struct propagator_list {
    int count;
    propagator *items; /* from malloc */
} propagator_list;

/* Lists the lines of the diagrams that the options leave in. A line may be listed more than once. */
dipolar_status dp_list_propagators(const dipolar_process *process, const dipolar_options *options,
                                   propagator_list *lines, dipolar_error *error);

enum { MOST_WANTED_LINES = 6 };

/* Some lines that a diagram should have. `match` gives a bit for each of them that a line can stand for. */
typedef struct wanted_lines {
    int count; /* at most MOST_WANTED_LINES */
    unsigned (*match)(const propagator *line, const void *context);
    const void *context;
} wanted_lines;

/* Finds out whether one diagram has them all. */
dipolar_status dp_find_diagram(const dipolar_process *process, const dipolar_options *options,
                               wanted_lines wanted, bool *found, dipolar_error *error);

#endif
