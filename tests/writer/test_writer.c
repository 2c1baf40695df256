/* Compression, resuming, a full disk, and our own reader. */
#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>
#include <zlib.h>

#include "host/base/file.h"
#include "tests/writer/groups.h"

/* Several blocks. */
enum { GROUPS = 450 };

static dipolar_run_results run;

static dipolar_writer_settings settings_for(int variant, const text_buffer *saved) {
    return (dipolar_writer_settings){sizeof(dipolar_writer_settings),
                                     (dipolar_event_format)(variant % 2),
                                     variant / 2,
                                     .overwrite = 1,
                                     .run = &run,
                                     .pdf_id = PDF_ID,
                                     .state = saved ? saved->bytes : NULL,
                                     .state_bytes = saved ? saved->length : 0};
}

enum { VARIANTS = 4 };

static dipolar_writer *open_writer(int variant, const text_buffer *saved) {
    const dipolar_writer_settings settings = settings_for(variant, saved);
    dipolar_writer *writer = NULL;
    assert_succeeds(dipolar_writer_open("events", &settings, &writer, &error));
    return writer;
}

static void save(dipolar_writer *writer, text_buffer *saved) {
    const void *state = NULL;
    size_t bytes = 0;
    assert_succeeds(dipolar_writer_save(writer, &state, &bytes, &error));
    saved->length = 0;
    dp_append(saved, state, bytes);
}

static void assert_same(text_buffer actual, text_buffer expected) {
    assert_int_equal(actual.length, expected.length);
    assert_true(memcmp(actual.bytes, expected.bytes, expected.length) == 0);
    dp_text_free(&actual);
    dp_text_free(&expected);
}

static void resume_and_compare(int variant, text_buffer *saved, int first) {
    dipolar_writer *writer = open_writer(variant, saved);
    assert_succeeds(write_groups(writer, HADRONS, first, GROUPS, &error));
    assert_succeeds(dipolar_writer_finish(writer, &run, &error));
    dipolar_writer_close(writer);
    write_file("undisturbed", (dipolar_event_format)(variant % 2), variant / 2, HADRONS, GROUPS);
    assert_same(read_whole("events"), read_whole("undisturbed"));
    assert_false(dp_exists("undisturbed.unmixed"));
    assert_int_equal(unlink("events.unmixed"), 0);
}

static void our_reader_gets_every_bit_back(void **state) {
    (void)state;
    for (int groups = 0; groups <= GROUPS; groups += GROUPS) {
        write_file("events", DIPOLAR_FORMAT_LHE, true, LEPTON_AND_HADRON, groups);
        dipolar_reader *reader = NULL;
        const dipolar_record *record = NULL;
        assert_succeeds(dipolar_reader_open("events", NULL, &reader, &error));
        bool seen[GROUPS] = {0};
        for (int index = 0; index < groups; index++) {
            made_group made;
            assert_succeeds(dipolar_reader_next(reader, &record, &error));
            assert_non_null(record);
            find_group(LEPTON_AND_HADRON, groups, record->momenta, seen, &made);
            for (const dipolar_subevent *event = made.events; event < made.events + made.group.count;
                 event++) {
                if (event > made.events)
                    assert_succeeds(dipolar_reader_next(reader, &record, &error));
                assert_true(record && record->legs == event->legs && record->incoming == 2);
                assert_close(record->weight, groups * event->weights[0], 0);
                assert_memory_equal(record->flavours, event->flavours, (size_t)event->legs * sizeof(int));
                assert_memory_equal(record->momenta, event->momenta,
                                    4 * (size_t)event->legs * sizeof(double));
            }
        }
        assert_succeeds(dipolar_reader_next(reader, &record, &error));
        assert_null(record);
        dipolar_reader_close(reader);
    }
}

static void gzip_holds_the_same_text(void **state) {
    (void)state;
    for (dipolar_event_format format = DIPOLAR_FORMAT_HEPMC3; format <= DIPOLAR_FORMAT_LHE; format++) {
        text_buffer inflated = {0}, packed;
        write_file("plain", format, false, HADRONS, GROUPS);
        write_file("packed", format, true, HADRONS, GROUPS);
        assert_succeeds(dp_read_file("packed", 1 << 24, &inflated, &error));
        packed = read_whole("packed");
        assert_true(packed.length < inflated.length / 2);
        dp_text_free(&packed);
        assert_same(inflated, read_whole("plain"));
    }
}

/* Each life goes on past its last saved state; the last even finishes the file. */
static void resuming_changes_no_byte(void **state) {
    (void)state;
    static const int SAVED_AT[] = {0, 1, 170, 171, 400};
    for (int variant = 0; variant < VARIANTS; variant++) {
        text_buffer saved = {0};
        int done = 0;
        for (size_t life = 0; life < COUNT_OF(SAVED_AT); done = SAVED_AT[life++]) {
            dipolar_writer *writer = open_writer(variant, life > 0 ? &saved : NULL);
            assert_succeeds(write_groups(writer, HADRONS, done, SAVED_AT[life], &error));
            save(writer, &saved);
            assert_succeeds(write_groups(writer, HADRONS, 1000, 1120, &error));
            if (life % 2 == 0)
                assert_succeeds(dipolar_writer_finish(writer, NULL, &error));
            dipolar_writer_close(writer);
        }
        resume_and_compare(variant, &saved, done);
        dp_text_free(&saved);
    }
}

/* A limit on the size of files stands in for the disk: a write is cut short, and the next fails. */
static void a_full_disk_loses_nothing(void **state) {
    (void)state;
    struct rlimit usual;
    assert_true(getrlimit(RLIMIT_FSIZE, &usual) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    for (int variant = 0; variant < VARIANTS; variant++) {
        text_buffer saved = {0};
        dipolar_writer *writer = open_writer(variant, NULL);
        assert_succeeds(write_groups(writer, HADRONS, 0, 150, &error));
        save(writer, &saved);
        text_buffer so_far = read_whole("events");
        const struct rlimit tight = {so_far.length + 1000, usual.rlim_max};
        dipolar_error fault;
        assert_int_equal(setrlimit(RLIMIT_FSIZE, &tight), 0);
        const dipolar_status status = write_groups(writer, HADRONS, 150, GROUPS, &fault);
        assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
        check_failure(status, &fault, DIPOLAR_ERROR_OUTPUT, "events: cannot write", __FILE__, __LINE__);
        assert_fails(dipolar_writer_finish(writer, &run, &error), DIPOLAR_ERROR_OUTPUT, "cannot write");
        dipolar_writer_close(writer);
        resume_and_compare(variant, &saved, 150);
        dp_text_free(&saved);
        dp_text_free(&so_far);
    }
}

static void assert_not_resumed(int variant, const text_buffer *saved, const char *words) {
    const dipolar_writer_settings settings = settings_for(variant, saved);
    const text_buffer before = read_whole("events");
    dipolar_writer *writer = NULL;
    assert_fails(dipolar_writer_open("events", &settings, &writer, &error), DIPOLAR_ERROR_INPUT, words);
    assert_same(read_whole("events"), before);
}

static void a_wrong_file_or_state_is_left_alone(void **state) {
    (void)state;
    text_buffer saved = {0};
    dipolar_writer *writer = open_writer(0, NULL);
    assert_succeeds(write_groups(writer, HADRONS, 0, 200, &error));
    save(writer, &saved);
    dipolar_writer_close(writer);
    assert_not_resumed(1, &saved, "another format");
    saved.bytes[saved.length / 2] ^= 1;
    assert_not_resumed(0, &saved, "state is damaged");
    saved.bytes[saved.length / 2] ^= 1;

    text_buffer content = read_whole("events");
    write_whole("events", content.bytes, content.length - 1);
    assert_not_resumed(0, &saved, "shorter than it was");
    content.bytes[5000] ^= 1;
    write_whole("events", content.bytes, content.length);
    assert_not_resumed(0, &saved, "damaged, or from another run");

    dipolar_writer_settings settings = settings_for(0, NULL);
    settings.overwrite = 0;
    assert_fails(dipolar_writer_open("events", &settings, &writer, &error), DIPOLAR_ERROR_OUTPUT,
                 "cannot create");
    assert_same(read_whole("events"), content);
    dp_text_free(&saved);
}

/* Replaces the first word that has this value, and puts the checksum right. */
static void forge(text_buffer *saved, int64_t old, int64_t new) {
    size_t at = 0;
    while (memcmp(saved->bytes + at, &old, sizeof old) != 0)
        at += sizeof old;
    memcpy(saved->bytes + at, &new, sizeof new);
    const uint32_t crc = (uint32_t)crc32_z(0, (const Bytef *)saved->bytes, saved->length - sizeof crc);
    memcpy(saved->bytes + saved->length - sizeof crc, &crc, sizeof crc);
}

static void a_right_checksum_is_not_enough(void **state) {
    (void)state;
    text_buffer saved = {0};
    dipolar_writer *writer = open_writer(0, NULL);
    assert_succeeds(write_groups(writer, HADRONS, 0, 3, &error));
    save(writer, &saved);
    dipolar_writer_close(writer);
    forge(&saved, 3, INT64_MAX);
    assert_not_resumed(0, &saved, "state is damaged");
    forge(&saved, INT64_MAX, 3);
    text_buffer header = read_whole("events");
    forge(&saved, (int64_t)header.length, 10);
    assert_not_resumed(0, &saved, "damaged, or from another run");
    dp_text_free(&header);
    dp_text_free(&saved);
}

static void a_bad_group_leaves_no_trace(void **state) {
    (void)state;
    text_buffer saved = {0};
    made_group made;
    dipolar_writer *writer = open_writer(0, NULL);
    make_group(HADRONS, 1, &made);
    made.weights[2][6] = NAN;
    assert_fails(dipolar_writer_write(writer, &made.group, &error), DIPOLAR_ERROR_ARGUMENT, "not finite");
    assert_fails(write_groups(writer, LEPTONS, 0, 1, &error), DIPOLAR_ERROR_ARGUMENT, "the run's 7 weights");
    save(writer, &saved);
    assert_succeeds(dipolar_writer_finish(writer, &run, &error));
    assert_fails(write_groups(writer, HADRONS, 0, 1, &error), DIPOLAR_ERROR_ARGUMENT, "is finished");
    dipolar_writer_close(writer);
    resume_and_compare(0, &saved, 0);
    dp_text_free(&saved);
}

static int runs_out(void *calls_left) { return --*(int *)calls_left == 0; }

static void finishing_can_be_stopped_at_any_time(void **state) {
    (void)state;
    for (int variant = 0; variant < VARIANTS; variant += 3) {
        int calls_left = 0, stops = 0;
        dipolar_writer_settings settings = settings_for(variant, NULL);
        settings.should_stop = runs_out;
        settings.stop_user = &calls_left;
        dipolar_writer *writer = NULL;
        assert_succeeds(dipolar_writer_open("events", &settings, &writer, &error));
        assert_succeeds(write_groups(writer, HADRONS, 0, GROUPS, &error));
        dipolar_status status;
        do {
            calls_left = ++stops;
            status = dipolar_writer_finish(writer, &run, NULL);
            assert_false(dp_exists("events.mixing"));
        } while (status == DIPOLAR_ERROR_STOPPED);
        assert_true(status == DIPOLAR_OK && stops > 8);
        dipolar_writer_close(writer);
        write_file("undisturbed", settings.format, settings.gzip, HADRONS, GROUPS);
        assert_same(read_whole("events"), read_whole("undisturbed"));
    }
}

static void a_changed_spool_is_not_finished(void **state) {
    (void)state;
    for (int variant = 0; variant < VARIANTS; variant++) {
        dipolar_writer *writer = open_writer(variant, NULL);
        assert_succeeds(write_groups(writer, HADRONS, 0, GROUPS, &error));
        text_buffer content = read_whole("events");
        content.bytes[5000] ^= 1;
        write_whole("events", content.bytes, content.length);
        assert_fails(dipolar_writer_finish(writer, &run, &error), DIPOLAR_ERROR_INPUT, "has been changed");
        dipolar_writer_close(writer);
        assert_same(read_whole("events"), content);
    }
}

int main(void) {
    run = run_at(HADRONS);
    enter_scratch_folder();
    const struct CMUnitTest tests[] = {cmocka_unit_test(our_reader_gets_every_bit_back),
                                       cmocka_unit_test(gzip_holds_the_same_text),
                                       cmocka_unit_test(resuming_changes_no_byte),
                                       cmocka_unit_test(a_full_disk_loses_nothing),
                                       cmocka_unit_test(a_wrong_file_or_state_is_left_alone),
                                       cmocka_unit_test(a_right_checksum_is_not_enough),
                                       cmocka_unit_test(a_bad_group_leaves_no_trace),
                                       cmocka_unit_test(finishing_can_be_stopped_at_any_time),
                                       cmocka_unit_test(a_changed_spool_is_not_finished)};
    return RUN_TESTS(tests);
}
