#include "host/base/text/lines.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dipolar/reader.h"

dipolar_status dp_lines_check_end(line_source *source, dipolar_error *error) {
    if (source->bytes.fault == Z_OK)
        return DIPOLAR_OK;
    char reason[128];
    source->line++;
    switch (source->bytes.fault) {
    case Z_MEM_ERROR:
        return FAIL_MEMORY(error);
    case Z_ERRNO:
        return FAIL_AT(source, error, "cannot read: %s",
                       strerror_r(source->bytes.system_error, reason, sizeof reason) ? "unknown error"
                                                                                     : reason);
    case Z_BUF_ERROR:
        return FAIL_AT(source, error, "the gzip stream is truncated");
    default:
        return FAIL_AT(source, error, "the gzip stream is damaged");
    }
}

dipolar_status dp_lines_open(line_source *source, const char *path, dipolar_error *error) {
    source->name = strdup(strcmp(path, "-") == 0 ? "<stdin>" : path);
    source->buffer =
        calloc(DIPOLAR_MAX_LINE_BYTES + dp_decoded_size(MOST_KEPT_BYTES + BLOCK_BYTES) + 1 + LINE_PADDING, 1);
    if (!source->name || !source->buffer)
        return FAIL_MEMORY(error);
    TRY(dp_bytes_open(&source->bytes, path, source->name, error));
    return source->bytes.end == 0 ? dp_lines_check_end(source, error) : DIPOLAR_OK;
}

void dp_lines_close(line_source *source) {
    dp_bytes_close(&source->bytes);
    free(source->buffer);
    free(source->name);
}

static bool has_begun(const line_source *source) { return source->decoder.width > 0; }

static void refill(line_source *source) {
    byte_source *bytes = &source->bytes;
    if (has_begun(source))
        dp_bytes_refill(bytes);
    else
        source->decoder = dp_decoder_for(bytes->block, bytes->end);
    memmove(source->buffer, source->buffer + source->start, source->end - source->start);
    source->end -= source->start;
    source->start = 0;
    bytes->start = bytes->end;
    source->end += dp_decode(&source->decoder, bytes->block, &bytes->start, bytes->exhausted,
                             source->buffer + source->end);
}

const char *dp_lines_head(line_source *source) {
    if (!has_begun(source))
        refill(source);
    source->buffer[source->end] = '\0';
    return source->buffer;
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
        if (!line_end) {
            if (!source->bytes.exhausted || !has_begun(source))
                continue;
            TRY(dp_lines_check_end(source, error));
            if (pending == 0)
                return DIPOLAR_OK;
        }
        first[length] = '\0';
        source->cut_short = !line_end;
        source->start += length + (line_end != NULL);
        source->line++;
        *line = first;
        return DIPOLAR_OK;
    }
}

void dp_lines_note(line_source *source, const char *format, ...) {
    if (source->note_count == MOST_SOURCE_NOTES)
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(source->notes[source->note_count], sizeof *source->notes, format, arguments);
    va_end(arguments);
    dp_make_printable(source->notes[source->note_count++]);
}

void dp_lines_describe(line_source *source, dipolar_error *error, const char *format, ...) {
    char cause[DIPOLAR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    dp_describe(error, DIPOLAR_ERROR_INPUT, "%s:%" PRId64 ": %s%s", dp_path_tail(source->name), source->line,
                dp_bytes_turn_out_damaged(&source->bytes) ? "the gzip stream is damaged" : cause,
                source->cut_short ? " (the file ends in this line: is it truncated?)" : "");
}
