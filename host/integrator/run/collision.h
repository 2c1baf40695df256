/* A run's process and beams, read from its settings and checked. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_COLLISION_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_COLLISION_H

#include "dipolar/run.h"
#include "host/model/options.h"
#include "host/model/process_text.h"

typedef struct collision {
    typed_process typed;
    flavour_list pattern; /* as written, with PROTON_CODE and JET_CODE */
    const dipolar_options *options;
    int beams[2];                    /* PDG codes */
    int hadron[2];                   /* as in phase_space_table */
    double given_energy[2], mass[2]; /* the mass is 0 where it is neglected */
    double sqrt_s;
    double energy[2]; /* of the massless beams whose momenta the partons share */
    bool mirrors;     /* the beams are alike, so a channel also stands for the one with them swapped */
    int light_quarks; /* the number of massless flavours, which are in the hadrons and in jets */
} collision;

dipolar_status dp_read_collision(const dipolar_run_settings *settings, collision *beams,
                                 dipolar_error *error);

static inline int dp_count_hadrons(const collision *beams) {
    return (beams->hadron[0] != 0) + (beams->hadron[1] != 0);
}

/* Whether `code` is the gluon or a massless quark. */
bool dp_is_light(const collision *beams, int code);

#endif
