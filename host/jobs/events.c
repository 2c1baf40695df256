/* A job's event file. Each rank has its own, which bears its final name only once it is complete. */
#include <stdio.h>
#include <string.h>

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
    /* The job was stopped after it had renamed the file, while it was writing its results. */
    if (state.bytes && settings.run->finished && !dp_exists(partial.text) && dp_exists(complete.text))
        TRY(dp_move_file(complete.text, partial.text, error));
    return dipolar_writer_open(partial.text, &settings, &job->writer, error);
}

dipolar_status dp_finish_events(dipolar_job *job, dipolar_error *error) {
    if (!job->writer)
        return DIPOLAR_OK;
    TRY(dipolar_writer_finish(job->writer, job->settings.ranks == 1 ? job->info.results : NULL, error));
    return dp_move_file(event_path(job, ".partial").text, event_path(job, "").text, error);
}
