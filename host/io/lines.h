/* A file or standard input, gzipped or not, as numbered lines. */
#ifndef DIPOLAR_HOST_IO_LINES_H
#define DIPOLAR_HOST_IO_LINES_H

#include <stdbool.h>
#include <zlib.h>

#include "host/support/error.h"
#include "host/support/file.h"

typedef struct line_source {
    char *name;
    gzFile file;
    char *buffer; /* What is read but not yet handed out is [start, end). */
    size_t start;
    size_t end;
    int64_t line;     /* The number of the line last handed out. */
    bool cut_short;   /* That line has no line end. */
    bool after_cr;    /* The last byte read was a carriage return. */
    bool exhausted;   /* Nothing more will be read. */
    int fault;        /* Why not, as a zlib code; Z_OK at the true end. */
    int system_error; /* errno, for Z_ERRNO. */
} line_source;

/* Also reads the first block, unchanged, so that the format can be told from it. Close even after a failure.
 */
dipolar_status dp_lines_open(line_source *source, const char *path, dipolar_error *error);
void dp_lines_close(line_source *source);

/* Call once, after looking at the first block and before the first line. */
void dp_lines_begin(line_source *source);

/* The next line, without its LF, CRLF or CR, until the next call; NULL at the end. */
dipolar_status dp_lines_next(line_source *source, const char **line, dipolar_error *error);

/* Describes a fault at the line last handed out. The source is of no further use. */
void dp_lines_describe(line_source *source, dipolar_error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#define FAIL_AT(source, error, ...) (dp_lines_describe(source, error, __VA_ARGS__), DIPOLAR_ERROR_INPUT)

#endif
