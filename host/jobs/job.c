/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for flock. */
#define _DEFAULT_SOURCE
#include "host/jobs/job.h"

#include <errno.h>
#include <fcntl.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "host/backends/engine.h"

static dipolar_status open_engine(dipolar_job *job, dipolar_error *error) {
    dipolar_engine_settings settings = job->card.engine;
    const bool may_use_cuda =
        settings.backend == DIPOLAR_BACKEND_AUTO || settings.backend == DIPOLAR_BACKEND_CUDA;
    const int devices = job->settings.local_rank > 0 && may_use_cuda ? dp_cuda_device_count() : 0;
    if (settings.device < devices)
        settings.device += job->settings.local_rank % (devices - settings.device);
    job->devices = dp_allocate(&job->card.document, (size_t)job->settings.ranks * sizeof *job->devices);
    if (!job->devices)
        return FAIL_MEMORY(error);
    job->devices[job->settings.rank] = settings.device;
    TRY(dipolar_engine_create(&settings, &job->engine, error));
    job->info.engine = dipolar_engine_describe(job->engine);
    job->info.compiles =
        job->info.engine->backend == DIPOLAR_BACKEND_CUDA && settings.specialise == DIPOLAR_SPECIALISE_ALWAYS;
    return DIPOLAR_OK;
}

static dipolar_status prepare(dipolar_job *job, const dipolar_card *card, dipolar_error *error) {
    TRY(dp_setup_read(&job->card, card, error));
    TRY(dp_setup_start_blha(&job->card, error));
    dipolar_run_settings *run = &job->card.run;
    run->rank = job->settings.rank;
    run->ranks = job->settings.ranks;
    run->sum_over_ranks = job->settings.sum_over_ranks;
    run->ranks_user = job->settings.ranks_user;
    run->analyse = job->card.event_file ? dp_write_group : NULL;
    run->user = job;
    job->info.seed = run->seed;
    job->info.output = job->card.output;
    const dipolar_error *doubt = &card->document.doubt;
    if (doubt->status != DIPOLAR_OK)
        job->info.caution = dp_keep(&job->card.document, doubt->message, strlen(doubt->message));
    return open_engine(job, error);
}

/* Collective. Drops any earlier run, and its event file. */
static dipolar_status create_run(dipolar_job *job, dipolar_error *error) {
    dipolar_writer_close(job->writer);
    dipolar_run_destroy(job->run);
    job->writer = NULL;
    job->run = NULL;
    TRY(dp_agree(job, dipolar_run_create(job->engine, &job->card.run, &job->run, error), error));
    job->info.results = dipolar_run_result(job->run);
    return DIPOLAR_OK;
}

/* The lock goes with the process, however that ends. A file system without locks has to do without. */
static dipolar_status claim_folder(dipolar_job *job, dipolar_error *error) {
    const char *folder = job->card.output;
    if (job->settings.rank == 0 || job->card.event_file)
        TRY(dp_make_folder(folder, error));
    if (job->settings.rank > 0)
        return DIPOLAR_OK;
    job->lock = open(folder, O_RDONLY | O_CLOEXEC);
    if (job->lock >= 0 && flock(job->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return FAIL(error, DIPOLAR_ERROR_OUTPUT, "%s: another run is using this folder",
                    dp_path_tail(folder));
    return DIPOLAR_OK;
}

static dipolar_status check_folder_is_free(const dipolar_job *job, dipolar_error *error) {
    if (job->settings.rank == 0)
        TRY(dp_check_no_results(job->card.output, job->card.settings, error));
    return dp_check_no_events(job, error);
}

static dipolar_status save(dipolar_job *job, dipolar_error *error) {
    TRY(dp_save_checkpoint(job, error));
    job->saved_at = omp_get_wtime();
    return DIPOLAR_OK;
}

/* A checkpoint is written at once. So a folder that cannot be written to fails before any work is done, and
 * whatever the job leaves there can be resumed. */
static dipolar_status begin_afresh(dipolar_job *job, dipolar_error *error) {
    if (!job->settings.overwrite)
        TRY(dp_agree(job, check_folder_is_free(job, error), error));
    TRY(dp_agree(job, dp_open_events(job, (byte_span){0}, error), error));
    return save(job, error);
}

static dipolar_status begin_in_folder(dipolar_job *job, dipolar_error *error) {
    TRY(dp_agree(job, claim_folder(job, error), error));
    int64_t has_checkpoint =
        job->settings.rank == 0 && dp_exists(dp_path(job->card.output, CHECKPOINT_FILE, "").text);
    TRY(dp_sum(job, &has_checkpoint, 1, error));
    if (has_checkpoint) {
        const dipolar_status status = dp_load_checkpoint(job, error);
        job->info.resumed = status == DIPOLAR_OK;
        job->saved_at = omp_get_wtime();
        if (status != DIPOLAR_ERROR_INPUT || !job->settings.overwrite)
            return status;
        TRY(create_run(job, error));
    }
    return begin_afresh(job, error);
}

static dipolar_status begin(dipolar_job *job, const dipolar_card *card, dipolar_error *error) {
    TRY(dp_agree(job, prepare(job, card, error), error));
    TRY(dp_check_ranks_alike(job, error));
    TRY(dp_sum(job, job->devices, (size_t)job->settings.ranks, error));
    TRY(create_run(job, error));
    return job->card.output ? begin_in_folder(job, error) : DIPOLAR_OK;
}

/* The ranks pass on a message even if the caller takes none, so each public call has one of its own. */
static dipolar_status pass_on(dipolar_status status, const dipolar_error *cause, dipolar_error *error) {
    return status == DIPOLAR_OK ? status : FAIL(error, status, "%s", cause->message);
}

dipolar_status dipolar_job_create(const dipolar_card *card, const dipolar_job_settings *settings,
                                  dipolar_job **job, dipolar_error *error) {
    REQUIRE(job, error);
    *job = NULL;
    REQUIRE(card, error);
    dipolar_job_settings adopted = {0};
    if (settings)
        TRY(dp_adopt_struct(&adopted, sizeof adopted, settings, "dipolar_job_settings", error));
    adopted.ranks += adopted.ranks == 0;
    if (adopted.rank < 0 || adopted.rank >= adopted.ranks || (adopted.ranks > 1 && !adopted.sum_over_ranks))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "rank %d of %d: ranks count from 0, and several need sum_over_ranks", adopted.rank,
                    adopted.ranks);
    dipolar_job *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->settings = adopted;
    made->lock = -1;
    dipolar_error cause = {0};
    const dipolar_status status = begin(made, card, &cause);
    if (status == DIPOLAR_OK)
        *job = made;
    else
        dipolar_job_destroy(made);
    return pass_on(status, &cause, error);
}

void dipolar_job_destroy(dipolar_job *job) {
    if (!job)
        return;
    dipolar_writer_close(job->writer);
    dipolar_run_destroy(job->run);
    dipolar_engine_destroy(job->engine);
    dp_setup_free(&job->card);
    if (job->lock >= 0)
        (void)close(job->lock);
    free(job);
}

const dipolar_job_info *dipolar_job_describe(const dipolar_job *job) { return job ? &job->info : NULL; }

static dipolar_status check_usable(const dipolar_job *job, dipolar_error *error) {
    REQUIRE(job, error);
    if (job->has_failed || job->is_closed)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the job has %s; create it again to go on",
                    job->has_failed ? "failed" : "ended");
    return DIPOLAR_OK;
}

static dipolar_status step(dipolar_job *job, double seconds, dipolar_error *error) {
    const dipolar_status status = dipolar_run_step(job->run, seconds, error);
    job->has_failed = status != DIPOLAR_OK;
    if (job->has_failed) {
        /* The run knows only that its callback failed. */
        dipolar_error cause = job->writer_error;
        const dipolar_status writing =
            job->card.event_file ? dp_agree(job, cause.status, &cause) : DIPOLAR_OK;
        return writing != DIPOLAR_OK ? pass_on(writing, &cause, error) : status;
    }
    if (!job->card.output)
        return DIPOLAR_OK;
    int64_t is_due = omp_get_wtime() - job->saved_at >= job->card.checkpoint_seconds;
    TRY(dp_sum(job, &is_due, 1, error));
    return is_due && !job->info.results->finished ? save(job, error) : DIPOLAR_OK;
}

dipolar_status dipolar_job_step(dipolar_job *job, double seconds, dipolar_error *error) {
    TRY(check_usable(job, error));
    dipolar_error cause = {0};
    return pass_on(step(job, seconds, &cause), &cause, error);
}

dipolar_status dipolar_job_save(dipolar_job *job, dipolar_error *error) {
    TRY(check_usable(job, error));
    dipolar_error cause = {0};
    return job->card.output ? pass_on(save(job, &cause), &cause, error) : DIPOLAR_OK;
}

static dipolar_status check_finished(const dipolar_job *job, dipolar_error *error) {
    return job->info.results->finished ? DIPOLAR_OK
                                       : FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the run is not finished");
}

dipolar_status dipolar_job_report(const dipolar_job *job, dipolar_report **report, dipolar_error *error) {
    REQUIRE(report, error);
    *report = NULL;
    REQUIRE(job, error);
    TRY(check_finished(job, error));
    return dp_report_of_run(&job->card, job->info.results, job->info.engine, job->devices, report, error);
}

static dipolar_status write_results(const dipolar_job *job, dipolar_error *error) {
    dipolar_report *report = NULL;
    TRY(dipolar_job_report(job, &report, error));
    const dipolar_status status = dipolar_report_write(report, job->card.output, 1, error);
    dipolar_report_destroy(report);
    TRY(status);
    const file_path checkpoint = dp_path(job->card.output, CHECKPOINT_FILE, "");
    if (unlink(checkpoint.text) != 0)
        return dp_fail_on_file(error, DIPOLAR_ERROR_OUTPUT, checkpoint.text, "remove");
    return DIPOLAR_OK;
}

/* The checkpoint of the finished run stays until all else is on the disk. */
static dipolar_status finish(dipolar_job *job, dipolar_error *error) {
    TRY(save(job, error));
    TRY(dp_agree(job, dp_finish_events(job, error), error));
    return dp_agree(job, job->settings.rank == 0 ? write_results(job, error) : DIPOLAR_OK, error);
}

dipolar_status dipolar_job_finish(dipolar_job *job, dipolar_error *error) {
    TRY(check_usable(job, error));
    TRY(check_finished(job, error));
    job->is_closed = true;
    dipolar_error cause = {0};
    return job->card.output ? pass_on(finish(job, &cause), &cause, error) : DIPOLAR_OK;
}
