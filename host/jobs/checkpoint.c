/* The checkpoint file. Numbers are 64-bit and little-endian:
 *
 *     "DIPOLARC", the format's version, sections, and the CRC-32 of all before it.
 *
 * A section is its length and that many bytes. They are the settings as JSON, the run's state, and with an
 * event file the writer's state of each rank. Every earlier version must stay readable.
 * Versions 1 and 2 differ only in the run's state. */
#include <inttypes.h>
#include <string.h>
#include <zlib.h>

#include "host/integrator/run/run.h"
#include "host/jobs/job.h"

#define MAGIC "DIPOLARC"

enum { VERSION = 3, WORD = 8, MOST_BYTES = 1 << 28 };

static void append_word(text_buffer *file, uint64_t word) {
    unsigned char bytes[WORD];
    for (int i = 0; i < WORD; i++)
        bytes[i] = (unsigned char)(word >> 8 * i);
    dp_append(file, bytes, WORD);
}

static uint64_t word_at(const void *bytes) {
    uint64_t word = 0;
    for (int i = 0; i < WORD; i++)
        word |= (uint64_t)((const unsigned char *)bytes)[i] << 8 * i;
    return word;
}

static uint64_t checksum(const char *bytes, size_t length) {
    return crc32_z(0, (const unsigned char *)bytes, length);
}

static void append_section(text_buffer *file, const void *bytes, size_t length) {
    append_word(file, length);
    dp_append(file, bytes, length);
}

static void append_run(text_buffer *file, const dipolar_job *job) {
    text_buffer settings = {0};
    dp_print_json(&settings, job->card.settings, 0);
    file->failed |= settings.failed;
    size_t length = 0;
    const void *state = dipolar_run_state(job->run, &length);
    dp_append(file, MAGIC, WORD);
    append_word(file, VERSION);
    append_section(file, settings.bytes, settings.length);
    append_section(file, state, length);
    dp_text_free(&settings);
}

static dipolar_status append_writers(text_buffer *file, dipolar_job *job, dipolar_error *error) {
    byte_span ours = {0};
    TRY(dp_agree(job, dipolar_writer_save(job->writer, &ours.bytes, &ours.length, error), error));
    for (int rank = 0; rank < job->settings.ranks; rank++) {
        text_buffer state = {0};
        if (rank == job->settings.rank)
            dp_append(&state, ours.bytes, ours.length);
        const dipolar_status status = dp_broadcast(job, rank, &state, error);
        if (job->settings.rank == 0)
            append_section(file, state.bytes, state.length);
        dp_text_free(&state);
        TRY(status);
    }
    return DIPOLAR_OK;
}

static dipolar_status write_checkpoint(const dipolar_job *job, text_buffer *file, dipolar_error *error) {
    const file_path path = dp_path(job->card.output, CHECKPOINT_FILE, "");
    append_word(file, checksum(file->bytes, file->length));
    if (file->length > MOST_BYTES)
        return FAIL(error, DIPOLAR_ERROR_OUTPUT, "%s: it would be longer than the limit of %d bytes",
                    dp_path_tail(path.text), MOST_BYTES);
    return dp_write_file(path.text, file, error);
}

dipolar_status dp_save_checkpoint(dipolar_job *job, dipolar_error *error) {
    const bool is_first = job->settings.rank == 0;
    text_buffer file = {0};
    if (is_first)
        append_run(&file, job);
    dipolar_status status = job->writer ? append_writers(&file, job, error) : DIPOLAR_OK;
    if (status == DIPOLAR_OK)
        status = dp_agree(job, is_first ? write_checkpoint(job, &file, error) : DIPOLAR_OK, error);
    dp_text_free(&file);
    return status;
}

typedef struct sections {
    uint64_t version;
    byte_span settings, run, our_writer;
    int writers;
} sections;

static bool take_section(byte_span *rest, byte_span *section) {
    if (rest->length < WORD || word_at(rest->bytes) > rest->length - WORD)
        return false;
    const char *start = (const char *)rest->bytes + WORD;
    *section = (byte_span){start, word_at(rest->bytes)};
    *rest = (byte_span){start + section->length, rest->length - WORD - section->length};
    return true;
}

static dipolar_status split(const text_buffer *file, int rank, sections *found, dipolar_error *error) {
    if (file->length < 3 * (size_t)WORD || memcmp(file->bytes, MAGIC, WORD) != 0)
        return FAIL(error, DIPOLAR_ERROR_INPUT, "it is damaged, or no checkpoint of Dipolar");
    const size_t checked = file->length - WORD;
    if (word_at(file->bytes + checked) != checksum(file->bytes, checked))
        return FAIL(error, DIPOLAR_ERROR_INPUT, "it is damaged: its checksum is wrong");
    found->version = word_at(file->bytes + WORD);
    if (found->version < 1 || found->version > VERSION)
        return FAIL(error, DIPOLAR_ERROR_INPUT, "its format, version %" PRIu64 ", needs a later Dipolar",
                    found->version);
    byte_span rest = {file->bytes + 2 * WORD, checked - 2 * (size_t)WORD};
    bool whole = take_section(&rest, &found->settings) && take_section(&rest, &found->run);
    for (byte_span other; whole && rest.length > 0; found->writers++)
        whole = take_section(&rest, found->writers == rank ? &found->our_writer : &other);
    return whole ? DIPOLAR_OK : FAIL(error, DIPOLAR_ERROR_INPUT, "it is damaged: a section is cut short");
}

static dipolar_status restore(dipolar_job *job, const text_buffer *file, document *scratch,
                              dipolar_error *error) {
    sections found = {0};
    node *settings = NULL;
    TRY(split(file, job->settings.rank, &found, error));
    TRY(dp_parse_yaml(scratch, "its settings", false, found.settings.bytes, found.settings.length,
                      2 * DIPOLAR_MAX_CARD_VALUES, &settings, error));
    TRY(dp_read_map(settings, NULL, error));
    const char *key = dp_differing_key(settings, job->card.settings, ROLE_SAMPLE);
    if (key)
        return FAIL(error, DIPOLAR_ERROR_INPUT, "it is from another card, which differs in '%.40s'", key);
    if (job->card.event_file && found.writers != job->settings.ranks)
        return FAIL(error, DIPOLAR_ERROR_INPUT, "it has the event files of %d ranks, not of %d",
                    found.writers, job->settings.ranks);
    if (!job->run)
        return DIPOLAR_OK;
    /* The fingerprint of version 1 held the sizes of tables, which change between releases. The card has said
     * enough. */
    TRY((found.version == 1 ? dp_restore_first_version : dipolar_run_restore)(job->run, found.run.bytes,
                                                                              found.run.length, error));
    return dp_open_events(job, found.our_writer, error);
}

dipolar_status dp_load_checkpoint(dipolar_job *job, dipolar_error *error) {
    const file_path path = dp_path(job->card.output, CHECKPOINT_FILE, "");
    text_buffer file = {0};
    document scratch = {0};
    dipolar_status status =
        job->settings.rank == 0 ? dp_read_file(path.text, MOST_BYTES, &file, error) : DIPOLAR_OK;
    status = dp_agree(job, status, error);
    if (status == DIPOLAR_OK)
        status = dp_broadcast(job, 0, &file, error);
    if (status == DIPOLAR_OK)
        status = dp_agree(job, restore(job, &file, &scratch, error), error);
    dp_document_free(&scratch);
    dp_text_free(&file);
    if (status != DIPOLAR_ERROR_INPUT)
        return status;
    const dipolar_error cause = *error;
    return FAIL(error, status, "cannot resume from %s: %.280s; to start afresh, use --overwrite",
                dp_path_tail(path.text), cause.message);
}
