/* The Born and real flavour channels that a run's process stands for. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_CHANNELS_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_CHANNELS_H

#include "host/integrator/run/collision.h"

/* A set holds only channels that differ by more than the order of their outgoing legs. */
typedef struct channel_set {
    int count, capacity;
    struct listed_channel {
        flavour_list flavours;
        flavour_list sorted; /* by PDG code, for comparisons */
    } * channels;            /* from malloc */
} channel_set;

bool dp_has_channel(const channel_set *set, const flavour_list *flavours);
dipolar_status dp_add_channel(channel_set *set, const collision *beams, const flavour_list *flavours,
                              dipolar_error *error);
/* The same for a channel that the set is known to lack. */
dipolar_status dp_append_channel(channel_set *set, const collision *beams, const flavour_list *flavours,
                                 dipolar_error *error);

/* Lists every way to fill in the pattern that conserves colour and charge, whether or not it has an
 * amplitude. */
dipolar_status dp_list_borns(const collision *beams, channel_set *borns, dipolar_error *error);

/* Lists every channel that has one of `borns` as a soft or collinear limit. */
dipolar_status dp_list_reals(const collision *beams, const channel_set *borns, channel_set *reals,
                             dipolar_error *error);

#endif
