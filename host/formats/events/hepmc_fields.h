/* What the lines of HepMC2 and HepMC3 have in common. */
#ifndef DIPOLAR_HOST_FORMATS_EVENTS_HEPMC_FIELDS_H
#define DIPOLAR_HOST_FORMATS_EVENTS_HEPMC_FIELDS_H

#include "host/formats/format.h"

/* For a line of the given `form` that cannot be read from `cursor` on. */
dipolar_status dp_fail_field(line_source *source, const char *cursor, const char *form, dipolar_error *error);

/* `what` is "vertices" or "particles". */
dipolar_status dp_check_count(line_source *source, double count, const char *what, dipolar_error *error);

/* Reads the weights that fill the rest of a line, and counts them. The first is the nominal one. */
dipolar_status dp_read_weights(line_source *source, const char *cursor, double *nominal, int *count,
                               dipolar_error *error);

#endif
