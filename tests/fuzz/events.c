/* Event files of any format; the targets differ in their seeds alone. The input's size chooses the settings.
 */
#include <string.h>
#include <zlib.h>

#include "tests/fuzz/fuzz.h"

#define PATH "events"

enum { MOST_EVALUATED = 3 };

/* What a reading gave. */
typedef struct summary {
    int64_t events, line, group;
    uLong checksum;
    dipolar_error error;
} summary;

static void check_record(const dipolar_record *record, const dipolar_reader_info *info,
                         const summary *before) {
    assert_true(record->line >= 1 && record->line >= before->line);
    assert_in_range(record->group, before->events ? before->group : 0,
                    before->events ? before->group + 1 : 0);
    assert_in_range(record->legs, 0, info->has_flavours ? DIPOLAR_MAX_PARTICLES : DIPOLAR_MAX_LEGS);
    assert_in_range(record->incoming, 0, record->legs);
    assert_int_equal(record->flavours != NULL, info->has_flavours);
    assert_int_equal(record->reason != NULL, record->obstacle != DIPOLAR_OBSTACLE_NONE);
    assert_true(!record->reason || (*record->reason && !strchr(record->reason, '\n') && !record->reshuffled));
    for (int n = 0; n < record->resonance_count; n++)
        assert_int_equal(record->resonances[n].legs >> record->legs, 0);
    for (int n = 0; n < record->note_count; n++)
        assert_true(*record->notes[n] && !strpbrk(record->notes[n], "\n\r\x1b"));
}

static void add_record(summary *sum, const dipolar_record *record) {
    const size_t legs = (size_t)record->legs;
    sum->checksum = crc32_z(sum->checksum, (const Bytef *)record->momenta, legs * 4 * sizeof(double));
    if (record->flavours) {
        sum->checksum = crc32_z(sum->checksum, (const Bytef *)record->flavours, legs * sizeof(int));
        sum->checksum = crc32_z(sum->checksum, (const Bytef *)record->masses, legs * sizeof(double));
    }
    sum->events++;
    sum->line = record->line;
    sum->group = record->group;
}

/* A reshuffle must leave an event that is on its mass shells and in balance. */
static void evaluate(const dipolar_record *record, const dipolar_options *options) {
    dipolar_plan *plan = NULL;
    dipolar_error refusal = {0};
    if (!is_accepted(dipolar_record_plan(record, options, &plan, &refusal), &refusal))
        return;
    assert_int_equal(record->obstacle, DIPOLAR_OBSTACLE_NONE);
    assert_int_equal(dipolar_plan_process(plan)->legs, record->legs);
    uint8_t status = 0;
    const dipolar_batch batch = {
        .size = sizeof batch, .count = 1, .momenta = record->momenta, .status = &status};
    assert_succeeds(dipolar_evaluate(fuzz_engine(), plan, &batch, &error));
    char reason[DIPOLAR_MESSAGE_SIZE];
    dipolar_explain(plan, record->momenta, status, reason, sizeof reason);
    if (record->reshuffled && (status == DIPOLAR_EVENT_OFF_SHELL || status == DIPOLAR_EVENT_UNBALANCED))
        FAIL_TEST("after a reshuffle, %s", reason);
    dipolar_plan_destroy(plan);
}

static summary read_events(const dipolar_reader_settings *settings, int most_evaluated) {
    summary sum = {0};
    dipolar_reader *reader = NULL;
    if (!is_accepted(dipolar_reader_open(PATH, settings, &reader, &sum.error), &sum.error))
        return sum;
    const dipolar_record *record = NULL;
    while (is_accepted(dipolar_reader_next(reader, &record, &sum.error), &sum.error) && record) {
        check_record(record, dipolar_reader_describe(reader), &sum);
        if (settings->prepare && record->flavours && sum.events < most_evaluated)
            evaluate(record, settings->options);
        add_record(&sum, record);
    }
    /* The end, or the fault, is for good. */
    dipolar_error again = {0};
    assert_int_equal(dipolar_reader_next(reader, &record, &again), sum.error.status);
    assert_null(record);
    assert_string_equal(again.message, sum.error.message);
    dipolar_reader_close(reader);
    return sum;
}

static void check_gzipped(const char *input, size_t size, const dipolar_reader_settings *settings,
                          const summary *plain) {
    gzFile file = gzopen(PATH, "wb1");
    assert_int_equal(gzwrite(file, input, (unsigned)size), size);
    assert_int_equal(gzclose(file), Z_OK);
    const summary packed = read_events(settings, 0);
    assert_int_equal(packed.error.status, plain->error.status);
    assert_int_equal(packed.events, plain->events);
    assert_int_equal(packed.checksum, plain->checksum);
}

void fuzz_events(const char *input, size_t size) {
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_NONE, &error));
    if (size % 2)
        assert_succeeds(dipolar_options_set_mass(options, 6, 173, &error));
    const dipolar_reader_settings settings = {.size = sizeof settings,
                                              .legs = size % 2 ? 3 : 0,
                                              .options = options,
                                              .prepare = size % 7 != 0,
                                              .level = size % 3,
                                              .reshuffle = size % 5 % 3};
    write_whole(PATH, input, size);
    const summary plain = read_events(&settings, MOST_EVALUATED);
    if (plain.error.status != DIPOLAR_OK) {
        assert_int_equal(plain.error.status, DIPOLAR_ERROR_INPUT);
        assert_true(strncmp(plain.error.message, PATH ":", strlen(PATH ":")) == 0);
    }
    if (plain.events > 0 && *input != '\x1f')
        check_gzipped(input, size, &settings, &plain);
    dipolar_options_destroy(options);
}
