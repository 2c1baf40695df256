/* What a run's process stands for: its beams, and its Born and real flavour channels. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_COLLISION_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_COLLISION_H

#include "dipolar/run.h"
#include "host/model/options.h"
#include "host/model/process.h"

typedef struct collision {
    flavour_list pattern; /* as written, with PROTON_CODE and JET_CODE */
    const dipolar_options *options;
    int beams[2];  /* PDG codes */
    int hadron[2]; /* as in phase_space_table */
    double energy[2];
    bool mirrors;     /* the beams are alike, so a channel also stands for the one with them swapped */
    int light_quarks; /* the first so many are in the hadrons and in jets */
} collision;

dipolar_status dp_read_collision(const dipolar_run_settings *settings, collision *beams,
                                 dipolar_error *error);

static inline int dp_count_hadrons(const collision *beams) {
    return (beams->hadron[0] != 0) + (beams->hadron[1] != 0);
}

/* Of a gluon or a massless quark. */
bool dp_is_light(const collision *beams, int code);

/* Channels that differ by more than the order of their outgoing legs. */
typedef struct channel_set {
    int count, capacity;
    struct listed_channel {
        flavour_list flavours;
        flavour_list sorted;
    } * channels; /* from malloc */
} channel_set;

bool dp_has_channel(const channel_set *set, const flavour_list *flavours);
dipolar_status dp_add_channel(channel_set *set, const collision *beams, const flavour_list *flavours,
                              dipolar_error *error);

/* Every way to fill in the pattern that conserves colour and charge, whether or not it has an amplitude. */
dipolar_status dp_list_borns(const collision *beams, channel_set *borns, dipolar_error *error);

/* Every channel that has one of `borns` as a soft or collinear limit. */
dipolar_status dp_list_reals(const collision *beams, const channel_set *borns, channel_set *reals,
                             dipolar_error *error);

#endif
