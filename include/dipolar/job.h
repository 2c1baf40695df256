/* A job carries out a card: it owns the engine and the run, and looks after the card's output folder, with
 * its checkpoint, event file and results.
 *
 *     dipolar_card_read("ttbar.yaml", &card, &error);
 *     dipolar_job_create(card, NULL, &job, &error);
 *     while (!dipolar_job_describe(job)->results->finished)
 *         dipolar_job_step(job, 0.25, &error);
 *     dipolar_job_finish(job, &error);
 *
 * Where ranks share a job, all make the same calls, and a call that fails on one fails on all. */
#ifndef DIPOLAR_JOB_H
#define DIPOLAR_JOB_H

#include "card.h"
#include "report.h"

typedef struct dipolar_job_settings {
    size_t size;
    int overwrite; /**< Non-zero to replace results, and a checkpoint that cannot be resumed. */

    int rank, ranks; /**< These and the next two are as in dipolar_run_settings. */
    dipolar_sum_function *sum_over_ranks;
    void *ranks_user;
    int local_rank; /**< Among the ranks of this machine, which take its CUDA devices in turn. */
} dipolar_job_settings;

typedef struct dipolar_job dipolar_job;

/** Checks the card, and resumes if its output folder has a checkpoint. The card is not kept. `settings` may
 * be NULL for the defaults. */
DIPOLAR_API dipolar_status dipolar_job_create(const dipolar_card *card, const dipolar_job_settings *settings,
                                              dipolar_job **job, dipolar_error *error);

/** Saves nothing: an unfinished job resumes from its last checkpoint. */
DIPOLAR_API void dipolar_job_destroy(dipolar_job *job);

/** The job owns this struct; later releases may add members at the end. */
typedef struct dipolar_job_info {
    const dipolar_run_results *results; /**< Brought up to date by each step. */
    const dipolar_engine_info *engine;
    uint64_t seed;
    const char *output; /**< The folder; NULL if the job writes nothing. */
    int resumed;
    const char
        *caution; /**< About text of the card that may mean something else than it was read as; or NULL. */
    int compiles; /**< Whether each integral's first step compiles kernels, unless they are cached. */
} dipolar_job_info;

DIPOLAR_API const dipolar_job_info *dipolar_job_describe(const dipolar_job *job);

/** As dipolar_run_step, and writes a checkpoint when one is due. */
DIPOLAR_API dipolar_status dipolar_job_step(dipolar_job *job, double seconds, dipolar_error *error);

/** Writes a checkpoint now, if there is an output folder. It is refused once a step has failed. */
DIPOLAR_API dipolar_status dipolar_job_save(dipolar_job *job, dipolar_error *error);

/** The report of a finished run, for the caller to destroy. Unlike the others, one rank may call it alone. */
DIPOLAR_API dipolar_status dipolar_job_report(const dipolar_job *job, dipolar_report **report,
                                              dipolar_error *error);

/** Once the run is finished: completes the event file, writes the report and removes the checkpoint. */
DIPOLAR_API dipolar_status dipolar_job_finish(dipolar_job *job, dipolar_error *error);

#endif
