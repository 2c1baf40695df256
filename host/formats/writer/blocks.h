/* A file that grows by whole blocks of text, each a gzip member if it is compressed, and can be cut back to
 * the end of any of them. A header comes first, and can be replaced by another of the same length. */
#ifndef DIPOLAR_HOST_FORMATS_WRITER_BLOCKS_H
#define DIPOLAR_HOST_FORMATS_WRITER_BLOCKS_H

#include "host/base/error.h"
#include "host/base/text.h"

typedef struct block_position {
    int64_t end;
    uint64_t crc; /* of the bytes between the header and `end` */
} block_position;

typedef struct block_file {
    char *path;
    int descriptor; /* -1 if not open */
    bool gzip;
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
dipolar_status dp_blocks_set_header(block_file *file, const text_buffer *header, dipolar_error *error);
dipolar_status dp_blocks_sync(const block_file *file, dipolar_error *error);

#endif
