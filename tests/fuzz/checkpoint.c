/* A checkpoint has checksums and a fingerprint that no mutation would match. So the input is a list of edits
 * to a true one, whose lengths and checksums are then put right. Its first byte chooses that checkpoint. */
#include <math.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "host/jobs/job.h"
#include "tests/fuzz/fuzz.h"

enum { WORD = 8, MOST_STEPS = 4000 };
enum { SETTINGS, RUN, WRITER, SECTIONS, WHOLE_FILE = SECTIONS };
enum { SET_WORD, ADD_TO_WORD, SET_BYTES, CUT_OR_EXTEND, ACTIONS };

typedef struct edit {
    uint8_t kind; /* the section, or WHOLE_FILE, times ACTIONS, plus the action */
    uint8_t place[2];
    uint8_t value[WORD];
} edit;

typedef struct original {
    bool has_events;
    int steps; /* before it is saved */
    dipolar_card *card;
    text_buffer head, sections[SECTIONS], events;
} original;

#define CHECKPOINT "out/" CHECKPOINT_FILE
#define EVENTS "out/events.hepmc.partial"

static uint64_t word_at(const void *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, WORD);
    return word;
}

static void split(const text_buffer *file, original *made) {
    dp_append(&made->head, file->bytes, 2 * (size_t)WORD);
    const char *next = file->bytes + made->head.length, *end = file->bytes + file->length - WORD;
    for (int n = 0; next < end; next += WORD + word_at(next))
        dp_append(&made->sections[n++], next + WORD, word_at(next));
}

static void prepare(original *made) {
    assert_succeeds(
        dipolar_card_parse("{process: e+ e- > t t~, sqrt_s: 500, parts: [born, virtual], events: 2500,"
                           " backend: simd, threads: 1, output: out,"
                           " histograms: {h: {observable: pt(t), bins: 1, range: [0, 100]}}}",
                           &made->card, &error));
    if (made->has_events) {
        assert_succeeds(dipolar_card_set(made->card, "event_file=events.hepmc", &error));
        assert_succeeds(dipolar_card_set(made->card, "events=200", &error));
    }
    (void)unlink(CHECKPOINT);
    dipolar_job *job = NULL;
    const dipolar_job_settings settings = {.size = sizeof settings, .overwrite = 1};
    assert_succeeds(dipolar_job_create(made->card, &settings, &job, &error));
    for (int step = 0; step < made->steps && !job->info.results->finished; step++)
        assert_succeeds(dipolar_job_step(job, 0, &error));
    assert_succeeds(dipolar_job_save(job, &error));
    if (job->writer)
        made->events = read_whole(EVENTS);
    dipolar_job_destroy(job);
    text_buffer file = read_whole(CHECKPOINT);
    split(&file, made);
    dp_text_free(&file);
}

static void apply(const edit *change, text_buffer *text) {
    const size_t place = change->place[0] | (size_t)change->place[1] << 8;
    const int action = change->kind % ACTIONS;
    if (action == CUT_OR_EXTEND && place < text->length) {
        text->length = place;
    } else if (action == CUT_OR_EXTEND || text->length < WORD) {
        dp_append(text, change->value, WORD);
    } else if (action == SET_BYTES) {
        memcpy(text->bytes + place % (text->length - WORD + 1), change->value, WORD);
    } else {
        char *at = text->bytes + place % (text->length / WORD) * WORD;
        const uint64_t word =
            action == SET_WORD ? word_at(change->value) : word_at(at) + (uint64_t)(change->value[0] - 128);
        memcpy(at, &word, WORD);
    }
}

static void apply_all(const edit *edits, size_t count, int section, text_buffer *text) {
    for (size_t n = 0; n < count; n++)
        if (edits[n].kind / ACTIONS % (SECTIONS + 1) == section)
            apply(&edits[n], text);
}

static void append_checksum(text_buffer *text, size_t bytes) {
    const uint64_t sum = crc32_z(0, (const Bytef *)text->bytes, text->length);
    dp_append(text, &sum, bytes);
}

static void write_edited(const original *from, const edit *edits, size_t count) {
    text_buffer file = {0};
    dp_append(&file, from->head.bytes, from->head.length);
    for (int n = 0; n < SECTIONS && from->sections[n].bytes; n++) {
        const size_t own_checksum = n == WRITER ? sizeof(uint32_t) : 0;
        text_buffer section = {0};
        dp_append(&section, from->sections[n].bytes, from->sections[n].length - own_checksum);
        apply_all(edits, count, n, &section);
        append_checksum(&section, own_checksum);
        dp_append(&file, &(uint64_t){section.length}, WORD);
        dp_append(&file, section.bytes, section.length);
        dp_text_free(&section);
    }
    apply_all(edits, count, WHOLE_FILE, &file);
    append_checksum(&file, WORD);
    write_whole(CHECKPOINT, file.bytes, file.length);
    if (from->events.bytes)
        write_whole(EVENTS, from->events.bytes, from->events.length);
    dp_text_free(&file);
}

/* Adds an edit, or replaces the last. Most are to the run's first words, which hold its counts. */
size_t mutate_edits(mutant input, uint64_t *state) {
    static const int64_t COUNTS[] = {
        0, 1, -1, 2, 5, 6, 1000, INT64_C(1) << 32, INT64_C(1) << 61, INT64_MAX, INT64_MIN};
    static const double NUMBERS[] = {0.5,   1,       -1,       5e-324,   1e-300, 1e70,
                                     1e160, 1.7e308, -1.7e308, INFINITY, NAN};
    const size_t edits = input.size > 0 ? (input.size - 1) / sizeof(edit) : 0;
    const size_t at = 1 + (edits - (edits > 0 && choose_below(state, 2))) * sizeof(edit);
    if (input.size == 0 || at + sizeof(edit) > input.room)
        return input.size;
    const size_t place = choose_below(state, choose_below(state, 2) ? 40 : 1 << 16);
    edit made = {(choose_below(state, 4) ? RUN : WRITER) * ACTIONS + SET_WORD,
                 {(uint8_t)place, (uint8_t)(place >> 8)},
                 {0}};
    if (choose_below(state, 2))
        memcpy(made.value, &COUNTS[choose_below(state, COUNT_OF(COUNTS))], WORD);
    else
        memcpy(made.value, &NUMBERS[choose_below(state, COUNT_OF(NUMBERS))], WORD);
    memcpy(input.bytes + at, &made, sizeof made);
    return at + sizeof made;
}

/* A job that resumes must come to an end, with results that can be read. */
static void complete(dipolar_job *job) {
    assert_true(job->info.resumed);
    const dipolar_run_results *results = job->info.results;
    for (int step = 0; !results->finished; step++) {
        check_results(results);
        assert_true(step < MOST_STEPS);
        assert_succeeds(dipolar_job_step(job, 0, &error));
    }
    check_results(results);
    assert_succeeds(dipolar_job_finish(job, &error));
    dipolar_report *report = NULL;
    assert_succeeds(dipolar_report_read("out", &report, &error));
    dipolar_report_destroy(report);
}

void fuzz_checkpoint(const char *input, size_t size) {
    /* In the warm-up, after it, at the end, and with some events written. */
    static original originals[] = {
        {.steps = 7}, {.steps = 11}, {.steps = MOST_STEPS}, {.has_events = true, .steps = 11}};
    if (size == 0)
        return;
    original *chosen = &originals[(unsigned char)*input % COUNT_OF(originals)];
    if (!chosen->card)
        prepare(chosen);
    const size_t edits = (size - 1) / sizeof(edit);
    write_edited(chosen, (const edit *)(input + 1), edits);
    dipolar_job *job = NULL;
    dipolar_error error = {0};
    if (is_accepted(dipolar_job_create(chosen->card, NULL, &job, &error), &error))
        complete(job);
    else if (edits == 0 || error.status != DIPOLAR_ERROR_INPUT || !strstr(error.message, "cannot resume"))
        FAIL_TEST("%s", error.message);
    dipolar_job_destroy(job);
}
