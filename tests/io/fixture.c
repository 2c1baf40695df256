#include "tests/io/fixture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void keep(reading *result, const dipolar_record *record) {
    const size_t legs = record->legs < DIPOLAR_MAX_LEGS ? (size_t)record->legs : DIPOLAR_MAX_LEGS;
    result->events++;
    result->line = record->line;
    result->legs = record->legs;
    result->incoming = record->incoming;
    memcpy(result->momenta, record->momenta, legs * sizeof *result->momenta);
    if (record->flavours) {
        memcpy(result->flavours, record->flavours, legs * sizeof *result->flavours);
        memcpy(result->masses, record->masses, legs * sizeof *result->masses);
    }
}

reading read_path(const char *path, int legs) {
    reading result = {0};
    const dipolar_reader_settings settings = {.size = sizeof settings, .legs = legs};
    dipolar_reader *reader = NULL;
    if (dipolar_reader_open(path, &settings, &reader, &result.error) != DIPOLAR_OK)
        return result;
    const dipolar_record *record = NULL;
    while (dipolar_reader_next(reader, &record, &result.error) == DIPOLAR_OK && record)
        keep(&result, record);
    /* However a file ends, it stays ended. */
    assert_int_equal(dipolar_reader_next(reader, &record, NULL), result.error.status);
    assert_null(record);
    dipolar_reader_close(reader);
    return result;
}

reading read_bytes(const void *bytes, size_t length, int legs) {
    char path[4096];
    const char *folder = getenv("TMPDIR");
    (void)snprintf(path, sizeof path, "%s/dipolar-test-XXXXXX", folder ? folder : "/tmp");
    const int file = mkstemp(path);
    assert_true(file >= 0);
    assert_int_equal(write(file, bytes, length), length);
    assert_int_equal(close(file), 0);
    const reading result = read_path(path, legs);
    assert_int_equal(unlink(path), 0);
    return result;
}

reading read_string(const char *text) { return read_bytes(text, strlen(text), 0); }

void assert_fault(reading result, int events, const char *phrase) {
    if (!strstr(result.error.message, phrase))
        FAIL_TEST("'%s' is not in '%s'", phrase, result.error.message);
    assert_int_equal(result.error.status, DIPOLAR_ERROR_INPUT);
    assert_int_equal(result.events, events);
}

void assert_whole(reading result, int events) {
    assert_string_equal(result.error.message, "");
    assert_int_equal(result.events, events);
}
