/* QCD does not tell massless flavours apart. So a channel that only renames the quarks of an earlier one
 * joins its class, and need not be planned. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_RENAMINGS_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_RENAMINGS_H

#include "host/integrator/run/channel_classes.h"

typedef struct renaming {
    flavour_list shape;   /* with the massless quarks numbered in the order of their first legs */
    channel_class *class; /* NULL for a Born that has an amplitude, but was given no class */
} renaming;

typedef struct renamings {
    int count;
    renaming *items; /* from malloc */
} renamings;

/* NULL if there is none, as always where the names may matter. */
const renaming *dp_find_renaming(const renamings *known, const collision *beams, const flavour_list *channel);

dipolar_status dp_record_renaming(renamings *known, const collision *beams, const flavour_list *channel,
                                  channel_class *class, dipolar_error *error);

#endif
