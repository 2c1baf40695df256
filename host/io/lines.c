#include "host/io/lines.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "dipolar/reader.h"

enum { BLOCK_BYTES = 1 << 16, REASON_SIZE = 128 };

static const char *system_reason(int number, char reason[REASON_SIZE]) {
    return strerror_r(number, reason, REASON_SIZE) == 0 ? reason : "unknown error";
}

/* Appends up to a block to the buffer. */
static void read_block(line_source *source) {
    const int count = gzread(source->file, source->buffer + source->end, BLOCK_BYTES);
    if (count > 0)
        source->end += (size_t)count;
    if (count < BLOCK_BYTES) {
        source->system_error = errno;
        source->exhausted = true;
        (void)gzerror(source->file, &source->fault);
    }
}

static dipolar_status fail_reading(line_source *source, dipolar_error *error) {
    char reason[REASON_SIZE];
    source->line++;
    switch (source->fault) {
    case Z_MEM_ERROR:
        return FAIL_MEMORY(error);
    case Z_ERRNO:
        return FAIL_AT(source, error, "cannot read: %s", system_reason(source->system_error, reason));
    case Z_BUF_ERROR:
        return FAIL_AT(source, error, "the gzip stream is truncated");
    default:
        return FAIL_AT(source, error, "the gzip stream is damaged");
    }
}

dipolar_status dp_lines_open(line_source *source, const char *path, dipolar_error *error) {
    const bool is_stdin = strcmp(path, "-") == 0;
    source->name = strdup(is_stdin ? "<stdin>" : path);
    source->buffer = malloc(DIPOLAR_MAX_LINE_BYTES + BLOCK_BYTES + 1);
    if (!source->name || !source->buffer)
        return FAIL_MEMORY(error);
    const int descriptor =
        is_stdin ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        char reason[REASON_SIZE];
        return FAIL(error, DIPOLAR_ERROR_INPUT, "%s: cannot open: %s", dp_path_tail(source->name),
                    system_reason(errno, reason));
    }
    source->file = gzdopen(descriptor, "rb");
    if (!source->file) {
        (void)close(descriptor);
        return FAIL_MEMORY(error);
    }
    read_block(source);
    source->buffer[source->end] = '\0';
    return source->end == 0 && source->fault != Z_OK ? fail_reading(source, error) : DIPOLAR_OK;
}

void dp_lines_close(line_source *source) {
    if (source->file)
        (void)gzclose(source->file);
    free(source->buffer);
    free(source->name);
}

/* Turns every line end from `from` on into LF, and every NUL, which would hide the rest of its line, into a
 * character that no number has. */
static void normalise(line_source *source, size_t from) {
    char *bytes = source->buffer;
    const size_t length = source->end - from;
    if (!source->after_cr && !memchr(bytes + from, '\r', length) && !memchr(bytes + from, '\0', length))
        return;
    size_t kept = from;
    for (size_t i = from; i < source->end; i++) {
        const char byte = bytes[i];
        if (byte == '\r')
            bytes[kept++] = '\n';
        else if (byte == '\0')
            bytes[kept++] = '?';
        else if (byte != '\n' || !source->after_cr)
            bytes[kept++] = byte;
        source->after_cr = byte == '\r';
    }
    source->end = kept;
}

void dp_lines_begin(line_source *source) { normalise(source, 0); }

static void refill(line_source *source) {
    const size_t pending = source->end - source->start;
    memmove(source->buffer, source->buffer + source->start, pending);
    source->start = 0;
    source->end = pending;
    read_block(source);
    normalise(source, pending);
}

dipolar_status dp_lines_next(line_source *source, const char **line, dipolar_error *error) {
    *line = NULL;
    for (;; refill(source)) {
        char *first = source->buffer + source->start;
        const size_t pending = source->end - source->start;
        const char *line_end = memchr(first, '\n', pending);
        const size_t length = line_end ? (size_t)(line_end - first) : pending;
        if (length > DIPOLAR_MAX_LINE_BYTES) {
            source->line++;
            return FAIL_AT(source, error, "the line is longer than the limit of %d bytes",
                           DIPOLAR_MAX_LINE_BYTES);
        }
        if (!line_end && !source->exhausted)
            continue;
        if (!line_end && source->fault != Z_OK)
            return fail_reading(source, error);
        if (pending == 0)
            return DIPOLAR_OK;
        first[length] = '\0';
        source->cut_short = !line_end;
        source->start += length + (line_end != NULL);
        source->line++;
        /* A byte-order mark, on any line since files get concatenated. */
        *line = strncmp(first, "\xef\xbb\xbf", 3) == 0 ? first + 3 : first;
        return DIPOLAR_OK;
    }
}

/* Damaged gzip data inflates to garbage well before its checksum says so. Looks a little way ahead. */
static bool turns_out_damaged(line_source *source) {
    enum { BLOCKS_AHEAD = 256 };
    for (int block = 0; block < BLOCKS_AHEAD && !source->exhausted && !gzdirect(source->file); block++) {
        source->start = source->end = 0;
        read_block(source);
    }
    return source->fault == Z_DATA_ERROR;
}

void dp_lines_describe(line_source *source, dipolar_error *error, const char *format, ...) {
    char cause[DIPOLAR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    dp_describe(error, DIPOLAR_ERROR_INPUT, "%s:%" PRId64 ": %s%s", dp_path_tail(source->name), source->line,
                turns_out_damaged(source) ? "the gzip stream is damaged" : cause,
                source->cut_short ? " (the file ends in this line: is it truncated?)" : "");
}
