/* NumPy's .npy, versions 1 to 3: a header, then the numbers of an array. Each event counts as a line. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "dipolar/plan.h"
#include "host/formats/format.h"
#include "host/formats/table/npy_header.h"

enum { MOST_NUMBERS = 4 * DIPOLAR_MAX_LEGS, STRIP_EVENTS = 2048 };

typedef struct npy_state {
    npy_array array; /* A file holds several if numpy.save was called on it again. */
    int64_t start;   /* The position of its first number. */
    int64_t done;    /* How many of its events have been read. */
    bool noted_precision;
    /* In Fortran order, the source's buffer holds a strip of events, from `first` on, with each column
     * `stride` numbers long. Those before `last` are complete. */
    int64_t first, last, stride;
} npy_state;

static size_t event_bytes(const npy_array *array) { return 4 * (size_t)array->legs * array->width; }

static double number_at(const npy_array *array, const char *bytes) {
    union {
        char bytes[sizeof(double)];
        double wide;
        float narrow;
    } number = {.wide = 0};
    if (array->is_swapped)
        for (size_t i = 0; i < array->width; i++)
            number.bytes[i] = bytes[array->width - 1 - i];
    else if (array->width == sizeof(double))
        memcpy(&number.wide, bytes, sizeof(double));
    else
        memcpy(&number.narrow, bytes, sizeof(float));
    return array->width == sizeof(double) ? number.wide : number.narrow;
}

static dipolar_status fail_truncated(line_source *source, const npy_state *npy, dipolar_error *error) {
    TRY(dp_lines_check_end(source, error));
    source->line++;
    return FAIL_AT(source, error,
                   "truncated: the data end at byte %" PRId64 ", after %" PRId64 " of the %" PRId64
                   " events that the header declares",
                   dp_bytes_position(&source->bytes), npy->done, npy->array.events);
}

static dipolar_status read_in_c_order(line_source *source, const npy_state *npy, file_event *event,
                                      dipolar_error *error) {
    const npy_array *array = &npy->array;
    char bytes[MOST_NUMBERS * sizeof(double)];
    if (dp_bytes_take(&source->bytes, bytes, event_bytes(array)) < event_bytes(array))
        return fail_truncated(source, npy, error);
    for (int i = 0; i < 4 * array->legs; i++)
        event->momenta[i / 4][i % 4] = number_at(array, bytes + (size_t)i * array->width);
    return DIPOLAR_OK;
}

/* The file's last column decides how many events are complete. */
static void read_strip(line_source *source, npy_state *npy) {
    const npy_array *array = &npy->array;
    const int64_t width = (int64_t)array->width;
    npy->first = npy->done;
    const int64_t count = array->events - npy->first < npy->stride ? array->events - npy->first : npy->stride;
    npy->last = npy->first + count;
    for (int column = 0; column < 4 * array->legs; column++) {
        const int64_t position = npy->start + (column * array->events + npy->first) * width;
        const int64_t got = (int64_t)dp_bytes_peek(
            &source->bytes, position, source->buffer + column * npy->stride * width, (size_t)(count * width));
        if (npy->first + got / width < npy->last)
            npy->last = npy->first + got / width;
    }
}

/* A stream cannot go back, so it has to be one strip. */
static void read_as_one_strip(line_source *source, npy_state *npy) {
    const npy_array *array = &npy->array;
    const size_t got =
        dp_bytes_take(&source->bytes, source->buffer, (size_t)array->events * event_bytes(array));
    npy->first = 0;
    npy->last = (int64_t)(got / array->width) - (4 * array->legs - 1) * array->events;
}

/* Moves on to the end of the array, or of the file if that comes first. */
static void skip_array(line_source *source, const npy_state *npy) {
    const int64_t end = npy->start + npy->array.events * (int64_t)event_bytes(&npy->array);
    (void)dp_bytes_take(&source->bytes, NULL, (size_t)(end - dp_bytes_position(&source->bytes)));
}

static dipolar_status read_in_fortran_order(line_source *source, npy_state *npy, file_event *event,
                                            dipolar_error *error) {
    const npy_array *array = &npy->array;
    if (npy->done == npy->last && source->bytes.origin >= 0)
        read_strip(source, npy);
    else if (npy->done == 0)
        read_as_one_strip(source, npy);
    if (npy->done >= npy->last) {
        skip_array(source, npy);
        return fail_truncated(source, npy, error);
    }
    for (int leg = 0; leg < array->legs; leg++) {
        for (int mu = 0; mu < 4; mu++) {
            const int column = array->has_axis_of_legs ? mu * array->legs + leg : 4 * leg + mu;
            const size_t index = (size_t)(column * npy->stride + npy->done - npy->first);
            event->momenta[leg][mu] = number_at(array, source->buffer + index * array->width);
        }
    }
    return DIPOLAR_OK;
}

static dipolar_status make_room_for_strips(line_source *source, npy_state *npy, dipolar_error *error) {
    const npy_array *array = &npy->array;
    npy->last = 0;
    npy->stride = source->bytes.origin >= 0 ? STRIP_EVENTS : array->events;
    const size_t bytes = (size_t)npy->stride * event_bytes(array);
    if (bytes > DIPOLAR_MAX_FORTRAN_ORDER_BYTES) {
        source->line++;
        return FAIL_AT(source, error,
                       "the array is in Fortran order, which through gzip or a pipe has a limit of %d bytes; "
                       "name the uncompressed file, or save numpy.ascontiguousarray(momenta)",
                       DIPOLAR_MAX_FORTRAN_ORDER_BYTES);
    }
    free(source->buffer);
    source->buffer = malloc(bytes + 1);
    return source->buffer ? DIPOLAR_OK : FAIL_MEMORY(error);
}

static dipolar_status begin_array(line_source *source, int legs, npy_state *npy, dipolar_error *error) {
    TRY(dp_read_npy_header(source, legs, &npy->array, error));
    npy->start = dp_bytes_position(&source->bytes);
    npy->done = 0;
    if (npy->array.width == sizeof(float) && !npy->noted_precision) {
        dp_lines_note(source,
                      "the numbers are float32, with 7 digits: too few near a soft or collinear limit. "
                      "If events are refused, try a tolerance of 1e-4 (--tolerance), or save float64");
        npy->noted_precision = true;
    }
    return npy->array.in_fortran_order ? make_room_for_strips(source, npy, error) : DIPOLAR_OK;
}

static bool is_at_end(byte_source *bytes) {
    if (bytes->start == bytes->end && !bytes->exhausted)
        dp_bytes_refill(bytes);
    return bytes->start == bytes->end;
}

static dipolar_status next_npy_event(line_source *source, const dipolar_reader_settings *settings,
                                     void *state, file_event *event, dipolar_error *error) {
    npy_state *npy = state;
    while (npy->done == npy->array.events) {
        skip_array(source, npy);
        if (is_at_end(&source->bytes))
            return dp_lines_check_end(source, error);
        TRY(begin_array(source, npy->array.legs ? npy->array.legs : settings->legs, npy, error));
    }
    TRY(npy->array.in_fortran_order ? read_in_fortran_order(source, npy, event, error)
                                    : read_in_c_order(source, npy, event, error));
    npy->done++;
    event->legs = npy->array.legs;
    event->line = ++source->line;
    return DIPOLAR_OK;
}

const event_format dp_npy_format = {.name = "npy", .state_size = sizeof(npy_state), .next = next_npy_event};
