/* A file or standard input, gzipped or not, as numbered lines of decoded text (see decode.h). */
#ifndef DIPOLAR_HOST_BASE_TEXT_LINES_H
#define DIPOLAR_HOST_BASE_TEXT_LINES_H

#include "host/base/decode.h"
#include "host/base/file.h"
#include "host/base/text/bytes.h"

enum { MOST_SOURCE_NOTES = 4 };

/* So many bytes after the NUL of a line can be read, for scanners that take a word at a time. */
enum { LINE_PADDING = 32 };

typedef struct line_source {
    char *name;
    byte_source bytes; /* A binary format takes these, and never asks for text. */
    decoder decoder;
    char *buffer; /* What is decoded but not yet handed out is [start, end). */
    size_t start;
    size_t end;
    int64_t line;   /* The number of the line last handed out. */
    bool cut_short; /* That line has no line end. */
    int note_count; /* For the reader to pass on with the next event, and then to zero. */
    char notes[MOST_SOURCE_NOTES][DIPOLAR_MESSAGE_SIZE];
} line_source;

/* Start from zeros, and close even after a failure. */
dipolar_status dp_lines_open(line_source *source, const char *path, dipolar_error *error);
void dp_lines_close(line_source *source);

/* The text of the first block, to tell the format from. Call it before the first line is read. */
const char *dp_lines_head(line_source *source);

/* The next line, without its end, until the next call; NULL at the end. */
dipolar_status dp_lines_next(line_source *source, const char **line, dipolar_error *error);

/* Notes what a user should know, though it is no error. */
void dp_lines_note(line_source *source, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Describes a fault at the line last handed out. The source is of no further use. */
void dp_lines_describe(line_source *source, dipolar_error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#define FAIL_AT(source, error, ...) (dp_lines_describe(source, error, __VA_ARGS__), DIPOLAR_ERROR_INPUT)

/* Once the bytes are exhausted: fails at the next line, unless they came to their true end. */
dipolar_status dp_lines_check_end(line_source *source, dipolar_error *error);

#endif
