#include "host/jobs/job.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/backends/engine.h"
#include "host/integrator/run/run.h"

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
    job->card.should_stop = job->settings.should_stop;
    job->card.stop_user = job->settings.stop_user;
    TRY(dp_setup_read(&job->card, card, error));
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
    dp_note_event_file(job);
    job->info.results = dipolar_run_result(job->run);
    /* The last chance to stop with nothing written. */
    return dp_agree(job, dp_check_stop(job->card.options, error), error);
}

static dipolar_status save(dipolar_job *job, dipolar_error *error) {
    TRY(dp_save_checkpoint(job, error));
    job->saved_at = omp_get_wtime();
    return DIPOLAR_OK;
}

/* A checkpoint is written at once, so that whatever the job leaves in the folder can be resumed. */
static dipolar_status begin_afresh(dipolar_job *job, dipolar_error *error) {
    TRY(dp_agree(job, dp_check_folder_is_free(job, error), error));
    TRY(dp_agree(job, dp_open_events(job, (byte_span){0}, error), error));
    return save(job, error);
}

static dipolar_status begin_in_folder(dipolar_job *job, dipolar_error *error) {
    TRY(dp_agree(job, dp_claim_folder(job, error), error));
    bool has_checkpoint = false;
    TRY(dp_find_checkpoint(job, &has_checkpoint, error));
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

/* An outside library may be slow to start, so what can be refused without it comes first. */
static dipolar_status start_provider(dipolar_job *job, dipolar_error *error) {
    if (job->card.blha)
        TRY(dp_vet_run(job->engine, &job->card.run, error));
    return dp_setup_start_blha(&job->card, error);
}

static dipolar_status begin(dipolar_job *job, const dipolar_card *card, dipolar_error *error) {
    TRY(dp_agree(job, prepare(job, card, error), error));
    TRY(dp_check_ranks_alike(job, error));
    TRY(dp_sum(job, job->devices, (size_t)job->settings.ranks, error));
    if (job->card.output)
        TRY(dp_preview_folder(job, error));
    TRY(dp_agree(job, start_provider(job, error), error));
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
    TRY(dp_finish_events(job, error));
    TRY(dp_agree(job, job->settings.rank == 0 ? write_results(job, error) : DIPOLAR_OK, error));
    dp_remove_partial_events(job);
    return DIPOLAR_OK;
}

dipolar_status dipolar_job_finish(dipolar_job *job, dipolar_error *error) {
    TRY(check_usable(job, error));
    TRY(check_finished(job, error));
    job->is_closed = true;
    dipolar_error cause = {0};
    return job->card.output ? pass_on(finish(job, &cause), &cause, error) : DIPOLAR_OK;
}
