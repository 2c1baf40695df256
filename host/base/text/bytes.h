/* A file or standard input, gzipped or not, as a stream of bytes. */
#ifndef DIPOLAR_HOST_BASE_TEXT_BYTES_H
#define DIPOLAR_HOST_BASE_TEXT_BYTES_H

#include <stdbool.h>
#include <zlib.h>

#include "host/base/error.h"

enum { BLOCK_BYTES = 1 << 16, MOST_KEPT_BYTES = 8 };

/* Where in the file the reading is. Plain bytes may follow the last member of a gzip stream. */
typedef enum byte_stage { BYTES_PLAIN, BYTES_IN_MEMBER, BYTES_AFTER_MEMBER } byte_stage;

typedef struct byte_source {
    bool is_open;
    byte_stage stage;
    z_stream stream;    /* Its input is what has been read ahead, whatever the stage. */
    unsigned char *raw; /* Holds that input. */
    int descriptor;
    int64_t origin; /* Where in the file the stream began; negative for a pipe or gzip. */
    char *block;    /* What is read but not yet taken is [start, end). A NUL follows it. */
    size_t start;
    size_t end;
    int64_t offset;   /* Of the block, in the stream. */
    bool exhausted;   /* Nothing more will be read. */
    int fault;        /* Why not, as a zlib code; Z_OK at the true end. */
    int system_error; /* errno, for Z_ERRNO. */
} byte_source;

/* Also reads the first block. `name` is for messages. Start from zeros, and close even after a failure. */
dipolar_status dp_bytes_open(byte_source *source, const char *path, const char *name, dipolar_error *error);
void dp_bytes_close(byte_source *source);

/* Reads another block, after at most MOST_KEPT_BYTES that were not taken. */
void dp_bytes_refill(byte_source *source);

/* Takes `count` bytes, or as many as there are, and returns that number. With `to` NULL, they are dropped. */
size_t dp_bytes_take(byte_source *source, void *to, size_t count);

/* How many bytes have been taken. */
static inline int64_t dp_bytes_position(const byte_source *source) {
    return source->offset + (int64_t)source->start;
}

/* The same as taking, but from any position and without moving on. The origin must not be negative. */
size_t dp_bytes_peek(byte_source *source, int64_t position, void *to, size_t count);

/* Damaged gzip data inflates to garbage well before its checksum says so. Reads a little way ahead. */
bool dp_bytes_turn_out_damaged(byte_source *source);

#endif
