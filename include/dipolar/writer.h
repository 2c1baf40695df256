/* A writer writes the weighted event groups of a run as HepMC3 ASCII or as a Les Houches file, version 3.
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
    int gzip;      /**< If this is not 0, the file is compressed. */
    int overwrite; /**< If this is 0, a file that exists is an error, unless it is resumed. */
    /** The results of the run give the beams and the variations. They are not kept. */
    const dipolar_run_results *run;
    int pdf_id; /**< The LHAPDF ID, or 0. */

    /** A state that dipolar_writer_save gave, or NULL for a new file. The file is checked, and cut back to
     * that point. */
    const void *state;
    size_t state_bytes;

    /** If this is not NULL, dipolar_writer_finish calls it many times a second. If it returns anything but 0,
     * that call ends with DIPOLAR_ERROR_STOPPED, and may be made again. */
    dipolar_stop_function *should_stop;
    void *stop_user;
} dipolar_writer_settings;

/** Use each writer from one thread at a time. After a failure to write, such as a full disk, every call
 * fails; close it, and resume from the last state that was saved. */
typedef struct dipolar_writer dipolar_writer;

/** Creates the file `path`, or resumes it if `settings` has a state, and stores a new writer in `*writer`.
 * The settings are required, and are not kept. The caller frees the writer with dipolar_writer_close. */
DIPOLAR_API dipolar_status dipolar_writer_open(const char *path, const dipolar_writer_settings *settings,
                                               dipolar_writer **writer, dipolar_error *error);

/** Closes the file and frees the writer, and does nothing for NULL. The file is incomplete unless
 * dipolar_writer_finish was called first. */
DIPOLAR_API void dipolar_writer_close(dipolar_writer *writer);

/** Appends the events of `group`, which is not kept. They may stay in the writer's buffer until a later call.
 * The group must have as many variations as the run, and the file must not be finished. */
DIPOLAR_API dipolar_status dipolar_writer_write(dipolar_writer *writer, const dipolar_event_group *group,
                                                dipolar_error *error);

enum { DIPOLAR_MAX_WRITER_STATE_BYTES = 1 << 23 };

/** Waits for the disk, points `*state` at a state from which to resume, and stores its size in `*bytes`. The
 * writer owns the state, which lasts until the next call on the writer. It holds the last events, which are
 * not yet in the file, so its size varies, usually up to 130 kB. */
DIPOLAR_API dipolar_status dipolar_writer_save(dipolar_writer *writer, const void **state, size_t *bytes,
                                               dipolar_error *error);

/** Replaces the file with one in which the groups are mixed, and waits for the disk. The file states the sum
 * of the weights that it was given as its cross section, with the errors of `run`. In LHE the weights are
 * multiplied by the number of groups, so that their mean is that cross section. For a file that holds only a
 * share of the run, pass NULL: its errors are then the roots of the sums of squared weights, which are an
 * upper bound.
 *
 * States that were saved stay valid: if there are any, the former file stays as `path`.unmixed, which the
 * caller removes once it will not resume. The writer must still be closed. */
DIPOLAR_API dipolar_status dipolar_writer_finish(dipolar_writer *writer, const dipolar_run_results *run,
                                                 dipolar_error *error);

#endif
