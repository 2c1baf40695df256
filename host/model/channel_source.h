/* Reading a list of flavour channels that are to share their points. */
#ifndef DIPOLAR_HOST_MODEL_CHANNEL_SOURCE_H
#define DIPOLAR_HOST_MODEL_CHANNEL_SOURCE_H

#include "host/model/process_text.h"

/* The channels as text, or else as codes. */
typedef struct channel_source {
    int channels;
    const char *text;
    int legs, incoming;
    const int *codes;
} channel_source;

/* Counts the channels between the commas, but no further than one past `most`. */
channel_source dp_channels_in(const char *text, int most);

/* Fills in the flavours, and what a text leaves out. */
dipolar_status dp_next_channel(channel_source *source, process_use use, typed_process *channel,
                               dipolar_error *error);

dipolar_status dp_check_alike(const dipolar_process *first, const dipolar_process *other,
                              dipolar_error *error);

#endif
