/* Flavour channels, grouped so that each amplitude is evaluated once. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_CHANNEL_CLASSES_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_CHANNEL_CLASSES_H

#include "dipolar/operators.h"
#include "host/integrator/run/channels.h"

/* Channels whose amplitudes, dipoles and operators are the same functions of the momenta. */
typedef struct channel_class {
    struct channel_class *next;
    channel_set channels;
    dipolar_plan *plan;           /* of the first channel */
    dipolar_operators *operators; /* for a Born */
    bool *subtracts;              /* for a real: whether each dipole's Born belongs to the process */
    int alpha_s_power;
    int probe_count;
    double *probes; /* its values at a few points, by which channels are compared */
} channel_class;

typedef struct process_classes {
    channel_class *borns, *reals;
    channel_set born_channels; /* with mirror images, and those below their threshold */
    bool lacks_born;           /* the reals were refused for a limit whose Born is not among those */
} process_classes;

/* It is called whenever there is a new class that will stay, and its failure ends the search. */
typedef struct class_watcher {
    dipolar_status (*check)(const void *context, dipolar_error *error);
    const void *context;
} class_watcher;

/* The Borns come first. The reals replace any earlier ones. `watcher` may be NULL. After a failure, what was
 * found is still to be freed. */
dipolar_status dp_find_borns(const collision *beams, const dipolar_run_settings *settings,
                             const class_watcher *watcher, process_classes *classes, dipolar_error *error);
dipolar_status dp_find_reals(const collision *beams, const dipolar_run_settings *settings,
                             const class_watcher *watcher, process_classes *classes, dipolar_error *error);
void dp_free_classes(process_classes *classes);

bool dp_class_has_loop(const channel_class *born);

#endif
