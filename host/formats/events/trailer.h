/* The text after the closing line of an event file, where generators leave remarks and users append files. */
#ifndef DIPOLAR_HOST_FORMATS_EVENTS_TRAILER_H
#define DIPOLAR_HOST_FORMATS_EVENTS_TRAILER_H

#include "host/base/text/lines.h"

/* Fails if the line shows events that the reader would pass over: compressed ones, or those of another
 * format, whose lines begin with `foreign`. */
dipolar_status dp_check_trailer(line_source *source, const char *line, const char *foreign,
                                dipolar_error *error);

#endif
