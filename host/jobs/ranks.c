/* What the ranks of a job tell each other, built on the one sum that the caller supplies. */
#include <stdio.h>
#include <string.h>

#include "host/jobs/job.h"

dipolar_status dp_sum(const dipolar_job *job, int64_t *words, size_t count, dipolar_error *error) {
    const dipolar_job_settings *team = &job->settings;
    if (team->ranks > 1 && team->sum_over_ranks(team->ranks_user, words, count) != 0)
        return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the sum over the ranks failed");
    return DIPOLAR_OK;
}

dipolar_status dp_agree(const dipolar_job *job, dipolar_status status, dipolar_error *error) {
    const int ranks = job->settings.ranks;
    int64_t failures = status != DIPOLAR_OK;
    if (ranks == 1)
        return status;
    TRY(dp_sum(job, &failures, 1, error));
    for (int rank = 0; failures > 0 && rank < ranks; rank++) {
        int64_t words[1 + DIPOLAR_MESSAGE_SIZE / sizeof(int64_t)] = {0};
        char *message = (char *)(words + 1);
        if (rank == job->settings.rank && status != DIPOLAR_OK) {
            words[0] = status;
            (void)snprintf(message, DIPOLAR_MESSAGE_SIZE, "%s", error->message);
        }
        TRY(dp_sum(job, words, sizeof words / sizeof *words, error));
        if (words[0] != DIPOLAR_OK && (rank == 0 || failures == ranks))
            return FAIL(error, (dipolar_status)words[0], "%s", message);
        if (words[0] != DIPOLAR_OK)
            return FAIL(error, (dipolar_status)words[0], "rank %d: %s", rank, message);
    }
    return status;
}

dipolar_status dp_broadcast(const dipolar_job *job, int root, text_buffer *bytes, dipolar_error *error) {
    const bool is_root = job->settings.rank == root;
    int64_t length = is_root ? (int64_t)bytes->length : 0;
    TRY(dp_sum(job, &length, 1, error));
    for (size_t done = 0; job->settings.ranks > 1 && done < (size_t)length;) {
        int64_t words[1 << 12] = {0};
        const size_t count = (size_t)length - done < sizeof words ? (size_t)length - done : sizeof words;
        if (is_root)
            memcpy(words, bytes->bytes + done, count);
        TRY(dp_sum(job, words, (count + sizeof *words - 1) / sizeof *words, error));
        if (!is_root)
            dp_append(bytes, words, count);
        done += count;
    }
    return dp_agree(job, bytes->failed ? FAIL_MEMORY(error) : DIPOLAR_OK, error);
}

/* `first` is rank 0's back end, a NUL, and its settings. */
static dipolar_status compare_with_first(const dipolar_job *job, const text_buffer *first, document *scratch,
                                         dipolar_error *error) {
    const dipolar_engine_info *engine = job->info.engine;
    if (!first->bytes)
        return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the sum over the ranks lost rank 0's settings");
    if (strcmp(first->bytes, engine->name) != 0)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                    "it would use the %s back end, and rank 0 %s; name one in the card%s%s", engine->name,
                    first->bytes, engine->fallback ? ". Here " : "",
                    engine->fallback ? engine->fallback : "");
    const char *json = first->bytes + strlen(first->bytes) + 1;
    node *settings = NULL;
    TRY(dp_parse_yaml(scratch, "rank 0", false, json, strlen(json), 2 * DIPOLAR_MAX_CARD_VALUES, &settings,
                      error));
    const char *key = dp_differing_key(settings, job->card.settings, ROLE_SAMPLE);
    if (!key && !dp_text_of(settings, "output", NULL) != !job->card.output)
        key = "output";
    return key ? FAIL(error, DIPOLAR_ERROR_INPUT, "its card differs from rank 0's in '%s'", key) : DIPOLAR_OK;
}

dipolar_status dp_check_ranks_alike(const dipolar_job *job, dipolar_error *error) {
    if (job->settings.ranks == 1)
        return DIPOLAR_OK;
    text_buffer first = {0};
    document scratch = {0};
    if (job->settings.rank == 0) {
        dp_append(&first, job->info.engine->name, strlen(job->info.engine->name) + 1);
        dp_print_json(&first, job->card.settings, 0);
    }
    dipolar_status status = dp_broadcast(job, 0, &first, error);
    if (status == DIPOLAR_OK)
        status = dp_agree(job, compare_with_first(job, &first, &scratch, error), error);
    dp_document_free(&scratch);
    dp_text_free(&first);
    return status;
}
