/* The inside of dipolar_writer. */
#ifndef DIPOLAR_HOST_FORMATS_WRITER_STATE_H
#define DIPOLAR_HOST_FORMATS_WRITER_STATE_H

#include "dipolar/writer.h"
#include "host/formats/writer/blocks.h"
#include "host/formats/writer/format.h"

typedef struct file_kind {
    int64_t version;
    int32_t format, gzip;
    run_header run;
} file_kind;

/* A saved state is this, which has no padding, then the held text, and then the CRC of both. */
typedef struct progress {
    file_kind kind;
    block_position position;
    tally so_far;
} progress;

struct dipolar_writer {
    const output_format *format;
    block_file file; /* the spool */
    char *place;     /* its path from the root, without links */
    progress now;
    double beam_masses[2]; /* They follow from the energies, so a state need not have them. */
    text_buffer held;
    text_buffer scratch;
    dipolar_stop_function *should_stop;
    void *stop_user;
    bool has_states; /* the caller may want to resume */
    bool finished;
    dipolar_error fault; /* the failure that ended all writing */
};

#endif
