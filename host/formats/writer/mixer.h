/* Makes the finished event file from the groups that writers have spooled: mixed, and with the weights and
 * the cross section that only the whole sample tells. Every call is short, so that the caller can stop. */
#ifndef DIPOLAR_HOST_FORMATS_WRITER_MIXER_H
#define DIPOLAR_HOST_FORMATS_WRITER_MIXER_H

#include "host/formats/writer/format.h"

typedef struct mixer_settings {
    const char *path; /* The file is made under another name beside it. */
    const output_format *format;
    run_header run;
    bool gzip;
    int share, shares; /* So many mixers are given the same groups, and keep one each in turn. */
    const dipolar_run_results *results; /* For the errors; or NULL, to take them from the weights. */
} mixer_settings;

typedef struct event_mixer event_mixer;

/* Destroy it even after a failure. */
dipolar_status dp_mixer_create(const mixer_settings *settings, event_mixer **mixer, dipolar_error *error);
/* Removes the file, unless it has been given its name. */
void dp_mixer_destroy(event_mixer *mixer);

/* Takes whole groups, as they were spooled. All are added before the first step. */
dipolar_status dp_mixer_add(event_mixer *mixer, const text_buffer *groups, dipolar_error *error);

/* Writes some more, unless `*is_done`, and sets that once the whole file is on the disk. */
dipolar_status dp_mixer_step(event_mixer *mixer, bool *is_done, dipolar_error *error);

/* Moves the whole file to its path. */
dipolar_status dp_mixer_name_file(event_mixer *mixer, dipolar_error *error);

/* Fails if the caller's function, which may be NULL, asks to stop. */
dipolar_status dp_check_mixing_goes_on(dipolar_stop_function *should_stop, void *user, dipolar_error *error);

#endif
