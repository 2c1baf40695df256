/* A job's output folder, before anything is written to it. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for flock. */
#define _DEFAULT_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "host/jobs/job.h"

/* The lock goes with the process, however that ends. A file system without locks has to do without. */
static dipolar_status lock_folder(dipolar_job *job, dipolar_error *error) {
    const char *folder = job->card.output;
    if (job->settings.rank > 0 || job->lock >= 0)
        return DIPOLAR_OK;
    job->lock = open(folder, O_RDONLY | O_CLOEXEC);
    if (job->lock >= 0 && flock(job->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return FAIL(error, DIPOLAR_ERROR_OUTPUT, "%s: another run is using this folder",
                    dp_path_tail(folder));
    return DIPOLAR_OK;
}

dipolar_status dp_claim_folder(dipolar_job *job, dipolar_error *error) {
    if (job->settings.rank == 0 || job->card.event_file)
        TRY(dp_make_folder(job->card.output, error));
    return lock_folder(job, error);
}

dipolar_status dp_check_folder_is_free(const dipolar_job *job, dipolar_error *error) {
    if (job->settings.overwrite)
        return DIPOLAR_OK;
    if (job->settings.rank == 0)
        TRY(dp_check_no_results(job->card.output, job->card.settings, error));
    return dp_check_no_events(job, error);
}

dipolar_status dp_find_checkpoint(const dipolar_job *job, bool *exists, dipolar_error *error) {
    int64_t count = job->settings.rank == 0 && dp_exists(dp_path(job->card.output, CHECKPOINT_FILE, "").text);
    TRY(dp_sum(job, &count, 1, error));
    *exists = count > 0;
    return DIPOLAR_OK;
}

/* Tries a file in the folder, or else in the nearest one above it that exists. To make the folders and remove
 * them again would disturb other jobs that share a parent. */
static dipolar_status check_writable(const char *folder, dipolar_error *error) {
    file_path nearest = dp_path(folder[0] == '/' ? "" : ".", folder, "");
    while (!dp_exists(nearest.text) && errno == ENOENT && strrchr(nearest.text, '/'))
        *strrchr(nearest.text, '/') = '\0';
    file_path trial = dp_path(nearest.text[0] ? nearest.text : "/", ".dipolar-XXXXXX", "");
    const int descriptor = mkstemp(trial.text);
    if (descriptor < 0) {
        const int cause = errno;
        const char *action = dp_is_folder(folder) ? "write to the folder" : "make the folder";
        errno = cause;
        return dp_fail_on_file(error, DIPOLAR_ERROR_OUTPUT, folder, action);
    }
    (void)unlink(trial.text);
    (void)close(descriptor);
    return DIPOLAR_OK;
}

static dipolar_status check_access(dipolar_job *job, dipolar_error *error) {
    TRY(dp_check_folder_path(job->card.output, error));
    if (job->settings.rank == 0 || job->card.event_file)
        TRY(check_writable(job->card.output, error));
    return lock_folder(job, error);
}

dipolar_status dp_preview_folder(dipolar_job *job, dipolar_error *error) {
    TRY(dp_agree(job, check_access(job, error), error));
    bool has_checkpoint = false;
    TRY(dp_find_checkpoint(job, &has_checkpoint, error));
    if (!has_checkpoint)
        return dp_agree(job, dp_check_folder_is_free(job, error), error);
    return job->settings.overwrite ? DIPOLAR_OK : dp_load_checkpoint(job, error);
}
