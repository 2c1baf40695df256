/* Writing the weighted event groups of a run as HepMC3 ASCII or as a Les Houches file, version 3.
 *
 * Open a writer once the run is created, pass it each group from the run's `analyse` function, and finish it
 * when the run is finished. The bytes depend on the groups alone, however often it is saved and resumed. */
#ifndef DIPOLAR_WRITER_H
#define DIPOLAR_WRITER_H

#include "run.h"

typedef enum dipolar_event_format { DIPOLAR_FORMAT_HEPMC3 = 0, DIPOLAR_FORMAT_LHE = 1 } dipolar_event_format;

typedef struct dipolar_writer_settings {
    size_t size;
    dipolar_event_format format;
    int gzip;                       /**< Non-zero to compress. */
    int overwrite;                  /**< Otherwise a file that exists is an error, unless it is resumed. */
    const dipolar_run_results *run; /**< For the beams and the variations. Not kept. */
    int pdf_id;                     /**< The LHAPDF ID, or 0. */

    /** To resume: what dipolar_writer_save gave. The file is checked, and cut back to that point. */
    const void *state;
    size_t state_bytes;
} dipolar_writer_settings;

/** Use each writer from one thread at a time. After a failure to write, such as a full disk, every call
 * fails; close it, and resume from the last state that was saved. */
typedef struct dipolar_writer dipolar_writer;

DIPOLAR_API dipolar_status dipolar_writer_open(const char *path, const dipolar_writer_settings *settings,
                                               dipolar_writer **writer, dipolar_error *error);

/** Closing does not finish the file. */
DIPOLAR_API void dipolar_writer_close(dipolar_writer *writer);

DIPOLAR_API dipolar_status dipolar_writer_write(dipolar_writer *writer, const dipolar_event_group *group,
                                                dipolar_error *error);

enum { DIPOLAR_MAX_WRITER_STATE_BYTES = 1 << 23 };

/** Waits for the disk, and gives a state from which to resume, which lasts until the next call. It holds the
 * last events, which are not yet in the file, so its size varies: usually up to 130 kB. */
DIPOLAR_API dipolar_status dipolar_writer_save(dipolar_writer *writer, const void **state, size_t *bytes,
                                               dipolar_error *error);

/** Completes the file and waits for the disk. The file states the sum of its weights as its cross section,
 * with the errors of `run`. For a file that holds only a share of the run, pass NULL: its errors are then the
 * roots of the sums of squared weights, an upper bound. States saved earlier stay valid. */
DIPOLAR_API dipolar_status dipolar_writer_finish(dipolar_writer *writer, const dipolar_run_results *run,
                                                 dipolar_error *error);

#endif
