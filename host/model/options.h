/* The inside of dipolar_options. It holds no pointers of its own, so assignment copies it. */
#ifndef DIPOLAR_HOST_MODEL_OPTIONS_H
#define DIPOLAR_HOST_MODEL_OPTIONS_H

#include <stdbool.h>

#include "dipolar/options.h"

enum { PARAMETER_COUNT = DIPOLAR_SIN2W + 1, MOST_MASSES = 128 };

struct dipolar_options {
    bool is_set[PARAMETER_COUNT];
    double parameters[PARAMETER_COUNT];
    int mass_count;
    struct {
        int code; /* positive */
        double value;
    } masses[MOST_MASSES];
    unsigned split_heavy; /* one bit per quark code */
    bool excludes_s_channel_w;
    dipolar_amplitudes amplitudes;
    bool provider_is_on_device;
    dipolar_provider provider; /* in use if it has a `born` */
};

/* Whether g -> q qbar has dipoles for this quark. */
bool dp_gluon_splits_to(const dipolar_options *options, int quark);

#endif
