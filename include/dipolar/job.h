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
    /** If this is not 0, the job replaces earlier results, and a checkpoint that cannot be resumed. */
    int overwrite;

    int rank, ranks; /**< These and the next two are as in dipolar_run_settings. */
    dipolar_sum_function *sum_over_ranks;
    void *ranks_user;
    /** The rank's number among those of this machine, which take its CUDA devices in turn. */
    int local_rank;

    /** If this is not NULL, dipolar_job_create calls it many times a second, as dipolar_options_set_stop
     * describes. A job that is stopped in this way has written nothing. dipolar_job_finish calls it too while
     * it mixes the events, and then leaves a checkpoint from which nothing is calculated again. */
    dipolar_stop_function *should_stop;
    void *stop_user;
} dipolar_job_settings;

typedef struct dipolar_job dipolar_job;

/** Checks `card` and stores a new job in `*job`, which resumes if the card's output folder has a checkpoint.
 * The card is not kept. The `settings` are copied, and may be NULL for the defaults. The caller frees the job
 * with dipolar_job_destroy. */
DIPOLAR_API dipolar_status dipolar_job_create(const dipolar_card *card, const dipolar_job_settings *settings,
                                              dipolar_job **job, dipolar_error *error);

/** Frees a job with its run and its engine, and does nothing for NULL. It saves nothing, so an unfinished job
 * resumes from its last checkpoint. */
DIPOLAR_API void dipolar_job_destroy(dipolar_job *job);

/** The job owns this struct; later releases may add members at the end. */
typedef struct dipolar_job_info {
    const dipolar_run_results *results; /**< Each step brings them up to date. */
    const dipolar_engine_info *engine;
    uint64_t seed;
    const char *output; /**< The output folder, or NULL if the job writes nothing. */
    int resumed;
    /** A warning that some text of the card may have been read otherwise than it was meant, or NULL. */
    const char *caution;
    /** If this is not 0, each integral's first step compiles kernels, unless they are cached. */
    int compiles;
} dipolar_job_info;

/** Returns the job's results so far and what it runs on, or NULL if `job` is NULL. The job owns the struct,
 * which lasts until the job is destroyed. */
DIPOLAR_API const dipolar_job_info *dipolar_job_describe(const dipolar_job *job);

/** Works for about `seconds`, as dipolar_run_step does, and writes a checkpoint when one is due. After a step
 * has failed, the job must be created again to go on. */
DIPOLAR_API dipolar_status dipolar_job_step(dipolar_job *job, double seconds, dipolar_error *error);

/** Writes a checkpoint now, and does nothing if the card has no output folder. It is refused once a step has
 * failed, and after dipolar_job_finish. */
DIPOLAR_API dipolar_status dipolar_job_save(dipolar_job *job, dipolar_error *error);

/** Stores in `*report` a new report of the job's run, which must be finished. The caller frees it with
 * dipolar_report_destroy. Unlike the other calls, one rank may make this one alone. */
DIPOLAR_API dipolar_status dipolar_job_report(const dipolar_job *job, dipolar_report **report,
                                              dipolar_error *error);

/** Ends a job whose run is finished. If the card has an output folder, it completes the event file, writes
 * the report there and removes the checkpoint. It can be called only once, and does not free the job. */
DIPOLAR_API dipolar_status dipolar_job_finish(dipolar_job *job, dipolar_error *error);

#endif
