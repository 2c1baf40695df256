/* The inside of dipolar_options. It holds no pointers of its own, so assignment copies it. */
#ifndef DIPOLAR_HOST_MODEL_OPTIONS_H
#define DIPOLAR_HOST_MODEL_OPTIONS_H

#include <stdbool.h>

#include "host/model/exclusions.h"
#include "host/model/parameters.h"

enum { MOST_MASSES = 128 };

struct dipolar_options {
    bool is_set[DIPOLAR_MAX_PARAMETERS];
    double parameters[DIPOLAR_MAX_PARAMETERS];
    int mass_count;
    struct {
        int code; /* positive */
        double value;
    } masses[MOST_MASSES];
    unsigned split_heavy; /* one bit per quark code */
    exclusions excluded;  /* without that of DIPOLAR_NO_S_CHANNEL_W */
    bool provider_is_on_device;
    dipolar_provider provider; /* in use if it has a `born` */
    dipolar_stop_function *should_stop;
    void *stop_user;
};

static inline bool dp_has_provider(const dipolar_options *options) {
    return options && options->provider.born;
}

/* Fails if the caller asks to stop. */
dipolar_status dp_check_stop(const dipolar_options *options, dipolar_error *error);

/* Whether g -> q qbar has dipoles for this quark. */
bool dp_gluon_splits_to(const dipolar_options *options, int quark);

#endif
