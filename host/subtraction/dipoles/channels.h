/* The inside of dipolar_channels. */
#ifndef DIPOLAR_HOST_SUBTRACTION_DIPOLES_CHANNELS_H
#define DIPOLAR_HOST_SUBTRACTION_DIPOLES_CHANNELS_H

#include "dipolar/channels.h"
#include "host/subtraction/dipoles/plan.h"

struct dipolar_channels {
    int count;
    dipolar_plan *plans[DIPOLAR_MAX_REAL_CHANNELS];
    const dipolar_plan *prevailing; /* All have the amplitudes that this one has. */
    plan_table *table;
    size_t table_bytes;
    int64_t workspace;
};

#endif
