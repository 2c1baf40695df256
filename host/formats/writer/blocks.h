/* A file that grows by whole blocks of text, each a gzip member if it is compressed, and can be cut back to
 * the end of any of them. A header comes first, whose length does not depend on what it says. */
#ifndef DIPOLAR_HOST_FORMATS_WRITER_BLOCKS_H
#define DIPOLAR_HOST_FORMATS_WRITER_BLOCKS_H

#include <zlib.h>

#include "host/base/error.h"
#include "host/base/text.h"

enum { BLOCK_BYTES = 120 << 10 }; /* A block ends with the group that reaches this length. */

typedef struct block_position {
    int64_t end;
    uint64_t crc; /* of the bytes between the header and `end` */
} block_position;

typedef struct block_file {
    char *path;
    int descriptor; /* -1 if not open */
    bool gzip;
    int64_t header_bytes;
    unsigned char *packed; /* the block last encoded */
    size_t packed_bytes;
} block_file;

/* Both start from a file with only `path` and `gzip` set. Close it even after a failure. */
dipolar_status dp_blocks_create(block_file *file, const text_buffer *header, bool overwrite,
                                block_position *position, dipolar_error *error);
/* Changes nothing unless the file has all that was written up to `position`. */
dipolar_status dp_blocks_resume(block_file *file, const text_buffer *header, block_position position,
                                dipolar_error *error);
void dp_blocks_close(block_file *file);

/* Writes at `position`, and on success moves it on. */
dipolar_status dp_blocks_append(block_file *file, const text_buffer *text, block_position *position,
                                dipolar_error *error);
dipolar_status dp_blocks_sync(const block_file *file, dipolar_error *error);

/* Reads back the text between the header and a position. It must not be moved. */
typedef struct block_reader {
    const block_file *file;
    block_position reached, last;
    z_stream stream;
} block_reader;

/* End the reading even after a failure. */
dipolar_status dp_blocks_begin_reading(block_reader *reader, const block_file *file, block_position last,
                                       dipolar_error *error);
void dp_blocks_end_reading(block_reader *reader);
/* Appends some more to `text`. */
dipolar_status dp_blocks_read(block_reader *reader, text_buffer *text, bool *has_all, dipolar_error *error);

#endif
