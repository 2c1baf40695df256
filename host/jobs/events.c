/* A job's event file. Each rank has its own, which bears its final name only once it is complete. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "host/formats/writer/spool.h"
#include "host/jobs/job.h"

/* events.lhe.gz, or with several ranks events.3.lhe.gz. */
static file_path event_path(const dipolar_job *job, const char *suffix) {
    const char *name = job->card.event_file;
    if (job->settings.ranks == 1)
        return dp_path(job->card.output, name, suffix);
    size_t stem = strlen(name) - (job->card.writer.gzip ? strlen(".gz") : 0);
    while (name[--stem] != '.')
        ;
    char numbered[256];
    (void)snprintf(numbered, sizeof numbered, "%.*s.%d%s", (int)stem, name, job->settings.rank, name + stem);
    return dp_path(job->card.output, numbered, suffix);
}

int dp_write_group(void *user, const dipolar_event_group *group) {
    dipolar_job *job = user;
    return dipolar_writer_write(job->writer, group, &job->writer_error) != DIPOLAR_OK;
}

dipolar_status dp_check_no_events(const dipolar_job *job, dipolar_error *error) {
    return job->card.event_file ? dp_check_absent(event_path(job, "").text, error) : DIPOLAR_OK;
}

dipolar_status dp_open_events(dipolar_job *job, byte_span state, dipolar_error *error) {
    if (!job->card.event_file)
        return DIPOLAR_OK;
    const file_path partial = event_path(job, ".partial");
    const file_path complete = event_path(job, "");
    dipolar_writer_settings settings = job->card.writer;
    settings.overwrite = 1;
    settings.run = dipolar_run_result(job->run);
    settings.pdf_id = job->card.pdf ? dipolar_pdf_describe(job->card.pdf)->id : 0;
    settings.state = state.bytes;
    settings.state_bytes = state.length;
    /* Earlier releases renamed the partial file, and could then be stopped while they wrote their results. */
    if (state.bytes && settings.run->finished && !dp_exists(partial.text) &&
        dipolar_writer_open(complete.text, &settings, &job->writer, NULL) == DIPOLAR_OK) {
        dipolar_writer_close(job->writer);
        job->writer = NULL;
        TRY(dp_move_file(complete.text, partial.text, error));
    }
    return dipolar_writer_open(partial.text, &settings, &job->writer, error);
}

/* Collective. Ends the mixing on all ranks if one has failed or is asked to stop. */
static dipolar_status go_on_together(const dipolar_job *job, dipolar_status status, dipolar_error *error) {
    if (status == DIPOLAR_OK)
        status = dp_check_mixing_goes_on(job->settings.should_stop, job->settings.stop_user, error);
    return dp_agree(job, status, error);
}

/* Collective. A rank's own points are no fair sample, since short rounds all fall to the same rank. So every
 * mixer is offered the groups of all ranks, which need not share a file system. */
static dipolar_status offer_to_all(const dipolar_job *job, text_buffer *ours, event_mixer *mixer,
                                   bool *has_more, dipolar_error *error) {
    *has_more = false;
    for (int root = 0; root < job->settings.ranks; root++) {
        text_buffer theirs = {0}, *groups = root == job->settings.rank ? ours : &theirs;
        dipolar_status status = dp_broadcast(job, root, groups, error);
        if (status == DIPOLAR_OK)
            status = go_on_together(job, dp_mixer_add(mixer, groups, error), error);
        *has_more = *has_more || groups->length > 0;
        dp_text_free(&theirs);
        TRY(status);
    }
    return DIPOLAR_OK;
}

static dipolar_status feed(const dipolar_job *job, event_mixer *mixer, dipolar_error *error) {
    spool_reader *spool = NULL;
    text_buffer ours = {0};
    dipolar_status status = dp_agree(job, dp_spool_open(job->writer, &spool, error), error);
    for (bool has_more = true; has_more && status == DIPOLAR_OK;) {
        status = dp_agree(job, dp_spool_read(spool, &ours, error), error);
        if (status == DIPOLAR_OK)
            status = offer_to_all(job, &ours, mixer, &has_more, error);
    }
    dp_text_free(&ours);
    dp_spool_close(spool);
    return status;
}

static dipolar_status mix(const dipolar_job *job, event_mixer *mixer, dipolar_error *error) {
    TRY(feed(job, mixer, error));
    bool is_done = false;
    for (int64_t busy = 1; busy > 0;) {
        TRY(go_on_together(job, dp_mixer_step(mixer, &is_done, error), error));
        busy = !is_done;
        TRY(dp_sum(job, &busy, 1, error));
    }
    return dp_agree(job, dp_mixer_name_file(mixer, error), error);
}

dipolar_status dp_finish_events(dipolar_job *job, dipolar_error *error) {
    if (!job->writer)
        return DIPOLAR_OK;
    const file_path complete = event_path(job, "");
    mixer_settings settings = dp_mixer_settings_for(job->writer, complete.text);
    settings.share = job->settings.rank;
    settings.shares = job->settings.ranks;
    settings.results = job->settings.ranks == 1 ? job->info.results : NULL;
    event_mixer *mixer = NULL;
    dipolar_status status = dp_agree(job, dp_mixer_create(&settings, &mixer, error), error);
    if (status == DIPOLAR_OK)
        status = mix(job, mixer, error);
    dp_mixer_destroy(mixer);
    return status;
}

void dp_remove_partial_events(const dipolar_job *job) {
    if (job->writer)
        (void)unlink(event_path(job, ".partial").text);
}
