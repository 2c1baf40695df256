/* The inside of dipolar_job. Functions marked collective are called by all ranks, and end alike on all. */
#ifndef DIPOLAR_HOST_JOBS_JOB_H
#define DIPOLAR_HOST_JOBS_JOB_H

#include "host/base/file.h"
#include "host/jobs/report/report.h"

#define CHECKPOINT_FILE "checkpoint"

struct dipolar_job {
    dipolar_job_settings settings;
    setup card;
    dipolar_engine *engine;
    dipolar_run *run;
    dipolar_writer *writer;
    dipolar_error writer_error; /* Why the run's callback failed. */
    dipolar_job_info info;
    int64_t *devices; /* [ranks] The CUDA device of each. */
    int lock;         /* A descriptor of the output folder, or -1. */
    double saved_at;  /* In seconds of the monotonic clock. */
    bool has_failed;  /* A step has, so the run and the event file may be out of step. */
    bool is_closed;   /* dipolar_job_finish has been called. */
};

/* ranks.c; all collective. */
dipolar_status dp_sum(const dipolar_job *job, int64_t *words, size_t count, dipolar_error *error);

/* The failure of the first rank that has one. `error` must not be NULL. */
dipolar_status dp_agree(const dipolar_job *job, dipolar_status status, dipolar_error *error);

/* Gives every rank the bytes of rank `root`. The others' buffers must be empty. */
dipolar_status dp_broadcast(const dipolar_job *job, int root, text_buffer *bytes, dipolar_error *error);

/* Fails unless the ranks have the same settings and the same kind of back end. */
dipolar_status dp_check_ranks_alike(const dipolar_job *job, dipolar_error *error);

/* folder.c. Collective: refuses a folder that the job could not use, and leaves nothing behind. */
dipolar_status dp_preview_folder(dipolar_job *job, dipolar_error *error);
/* Collective too. */
dipolar_status dp_find_checkpoint(const dipolar_job *job, bool *exists, dipolar_error *error);

/* Makes the folder and locks it. */
dipolar_status dp_claim_folder(dipolar_job *job, dipolar_error *error);
/* Refuses to replace results, unless the job may overwrite them. */
dipolar_status dp_check_folder_is_free(const dipolar_job *job, dipolar_error *error);

/* events.c; these do nothing if the card has no event file. */
typedef struct byte_span {
    const void *bytes;
    size_t length;
} byte_span;

dipolar_group_function dp_write_group;
dipolar_status dp_check_no_events(const dipolar_job *job, dipolar_error *error);

/* With an empty `state`, begins a new file. */
dipolar_status dp_open_events(dipolar_job *job, byte_span state, dipolar_error *error);
/* Collective. Makes the finished file from the partial ones, which stay for as long as the checkpoint does.
 */
dipolar_status dp_finish_events(dipolar_job *job, dipolar_error *error);
void dp_remove_partial_events(const dipolar_job *job);

/* event_notes.c: adds to the notes of the job's new run. */
void dp_note_event_file(dipolar_job *job);

/* checkpoint.c; both collective. */
dipolar_status dp_save_checkpoint(dipolar_job *job, dipolar_error *error);

/* Restores the run and opens the event file. Before the job has a run, it only compares the cards. */
dipolar_status dp_load_checkpoint(dipolar_job *job, dipolar_error *error);

#endif
