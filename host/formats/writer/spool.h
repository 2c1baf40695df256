/* What a job needs of a writer beyond the public calls. Until it is finished, a writer's file is a spool: it
 * has the groups in the order of their arrival, with weights that add up to the cross section. */
#ifndef DIPOLAR_HOST_FORMATS_WRITER_SPOOL_H
#define DIPOLAR_HOST_FORMATS_WRITER_SPOOL_H

#include "dipolar/writer.h"
#include "host/formats/writer/mixer.h"

/* Fills in the writer's part of the settings, for a single share. */
mixer_settings dp_mixer_settings_for(const dipolar_writer *writer, const char *path);

/* Reads the groups back once, from the first on. Nothing may be written meanwhile. */
typedef struct spool_reader spool_reader;

/* Close it even after a failure. */
dipolar_status dp_spool_open(const dipolar_writer *writer, spool_reader **reader, dipolar_error *error);
void dp_spool_close(spool_reader *reader);

/* Replaces `groups` with some more whole groups. At the end there are none. */
dipolar_status dp_spool_read(spool_reader *reader, text_buffer *groups, dipolar_error *error);

#endif
