#include "host/formats/writer/blocks.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "host/base/file.h"

enum { GZIP_WINDOW = 16 + MAX_WBITS, ZLIB_MEMORY_LEVEL = 8, SIGNATURE_BYTES = 40 };

static dipolar_status fail_to(const block_file *file, const char *action, dipolar_error *error) {
    return dp_fail_on_file(error, DIPOLAR_ERROR_OUTPUT, file->path, action);
}

static bool reserve(block_file *file, size_t bytes) {
    free(file->packed);
    file->packed = malloc(bytes);
    file->packed_bytes = bytes;
    return file->packed != NULL;
}

static bool deflate_whole(block_file *file, const text_buffer *text, int level) {
    z_stream stream = {.next_in = (Bytef *)text->bytes, .avail_in = (uInt)text->length};
    if (deflateInit2(&stream, level, Z_DEFLATED, GZIP_WINDOW, ZLIB_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
        return false;
    bool done = reserve(file, deflateBound(&stream, text->length));
    stream.next_out = file->packed;
    stream.avail_out = (uInt)file->packed_bytes;
    done = done && deflate(&stream, Z_FINISH) == Z_STREAM_END;
    file->packed_bytes = stream.total_out;
    (void)deflateEnd(&stream);
    return done;
}

static dipolar_status encode(block_file *file, const text_buffer *text, int level, dipolar_error *error) {
    if (text->failed || !(file->gzip ? deflate_whole(file, text, level) : reserve(file, text->length)))
        return FAIL_MEMORY(error);
    if (!file->gzip)
        memcpy(file->packed, text->bytes, text->length);
    return DIPOLAR_OK;
}

static dipolar_status write_packed(const block_file *file, int64_t offset, dipolar_error *error) {
    for (size_t done = 0; done < file->packed_bytes;) {
        const ssize_t count =
            pwrite(file->descriptor, file->packed + done, file->packed_bytes - done, offset + (int64_t)done);
        if (count < 0 && errno != EINTR)
            return fail_to(file, "write", error);
        done += count > 0 ? (size_t)count : 0;
    }
    return DIPOLAR_OK;
}

/* Stored and not deflated, so that its length does not depend on what it says. */
static dipolar_status encode_header(block_file *file, const text_buffer *header, dipolar_error *error) {
    TRY(encode(file, header, Z_NO_COMPRESSION, error));
    file->header_bytes = (int64_t)file->packed_bytes;
    return DIPOLAR_OK;
}

/* Random digits gain little from the slower levels. */
dipolar_status dp_blocks_append(block_file *file, const text_buffer *text, block_position *position,
                                dipolar_error *error) {
    TRY(encode(file, text, Z_BEST_SPEED, error));
    TRY(write_packed(file, position->end, error));
    position->end += (int64_t)file->packed_bytes;
    position->crc = crc32_z(position->crc, file->packed, file->packed_bytes);
    return DIPOLAR_OK;
}

dipolar_status dp_blocks_sync(const block_file *file, dipolar_error *error) {
    return fsync(file->descriptor) == 0 ? DIPOLAR_OK : fail_to(file, "write", error);
}

dipolar_status dp_blocks_create(block_file *file, const text_buffer *header, bool overwrite,
                                block_position *position, dipolar_error *error) {
    TRY(encode_header(file, header, error));
    file->descriptor = open(file->path, O_RDWR | O_CLOEXEC | O_CREAT | (overwrite ? O_TRUNC : O_EXCL), 0666);
    if (file->descriptor < 0)
        return fail_to(file, "create", error);
    const dipolar_status status = write_packed(file, 0, error);
    if (status != DIPOLAR_OK && !overwrite)
        (void)unlink(file->path); /* or the next attempt would find it in the way */
    *position = (block_position){(int64_t)file->packed_bytes, 0};
    return status;
}

static dipolar_status read_exactly(const block_file *file, unsigned char *bytes, size_t wanted,
                                   int64_t offset, dipolar_error *error) {
    for (size_t done = 0; done < wanted;) {
        const ssize_t count = pread(file->descriptor, bytes + done, wanted - done, offset + (int64_t)done);
        if (count < 0 && errno != EINTR)
            return dp_fail_on_file(error, DIPOLAR_ERROR_INPUT, file->path, "read");
        if (count == 0)
            return FAIL(error, DIPOLAR_ERROR_INPUT, "%s: the file is shorter than it was",
                        dp_path_tail(file->path));
        done += count > 0 ? (size_t)count : 0;
    }
    return DIPOLAR_OK;
}

/* With the header in `packed`. Only its beginning is compared, since the rest may be that of a finished file.
 */
static dipolar_status verify(const block_file *file, block_position position, dipolar_error *error) {
    unsigned char bytes[1 << 15];
    TRY(read_exactly(file, bytes, SIGNATURE_BYTES, 0, error));
    const bool begins_alike = memcmp(bytes, file->packed, SIGNATURE_BYTES) == 0;
    uint64_t crc = 0;
    for (int64_t offset = (int64_t)file->packed_bytes; begins_alike && offset < position.end;
         offset += sizeof bytes) {
        const size_t left = (size_t)(position.end - offset),
                     count = left < sizeof bytes ? left : sizeof bytes;
        TRY(read_exactly(file, bytes, count, offset, error));
        crc = crc32_z(crc, bytes, count);
    }
    if (!begins_alike || crc != position.crc || position.end < (int64_t)file->packed_bytes)
        return FAIL(error, DIPOLAR_ERROR_INPUT, "%s: cannot resume: the file is damaged, or from another run",
                    dp_path_tail(file->path));
    return DIPOLAR_OK;
}

dipolar_status dp_blocks_resume(block_file *file, const text_buffer *header, block_position position,
                                dipolar_error *error) {
    file->descriptor = open(file->path, O_RDWR | O_CLOEXEC);
    if (file->descriptor < 0)
        return dp_fail_on_file(error, DIPOLAR_ERROR_INPUT, file->path, "resume");
    TRY(encode_header(file, header, error));
    TRY(verify(file, position, error));
    if (ftruncate(file->descriptor, position.end) != 0)
        return fail_to(file, "cut back", error);
    return write_packed(file, 0, error);
}

void dp_blocks_close(block_file *file) {
    if (file->descriptor >= 0)
        (void)close(file->descriptor);
    free(file->packed);
    free(file->path);
}

dipolar_status dp_blocks_begin_reading(block_reader *reader, const block_file *file, block_position last,
                                       dipolar_error *error) {
    *reader = (block_reader){.file = file, .reached = {file->header_bytes, 0}, .last = last};
    return inflateInit2(&reader->stream, GZIP_WINDOW) == Z_OK ? DIPOLAR_OK : FAIL_MEMORY(error);
}

void dp_blocks_end_reading(block_reader *reader) { (void)inflateEnd(&reader->stream); }

/* Takes all the stream's input, across the ends of members. */
static bool inflate_onto(z_stream *stream, text_buffer *text) {
    do {
        unsigned char bytes[1 << 15];
        stream->next_out = bytes;
        stream->avail_out = sizeof bytes;
        int outcome = inflate(stream, Z_NO_FLUSH);
        dp_append(text, bytes, sizeof bytes - stream->avail_out);
        stream->next_out = NULL;
        if (outcome == Z_STREAM_END)
            outcome = inflateReset(stream);
        if (outcome != Z_OK && outcome != Z_BUF_ERROR)
            return false;
    } while (stream->avail_in > 0 || stream->avail_out == 0);
    return true;
}

dipolar_status dp_blocks_read(block_reader *reader, text_buffer *text, bool *has_all, dipolar_error *error) {
    unsigned char bytes[1 << 16];
    block_position *reached = &reader->reached;
    const size_t left = (size_t)(reader->last.end - reached->end),
                 count = left < sizeof bytes ? left : sizeof bytes;
    TRY(read_exactly(reader->file, bytes, count, reached->end, error));
    *reached = (block_position){reached->end + (int64_t)count, crc32_z(reached->crc, bytes, count)};
    *has_all = count == left;
    bool is_sound = !*has_all || reached->crc == reader->last.crc;
    if (reader->file->gzip) {
        reader->stream.next_in = bytes;
        reader->stream.avail_in = (uInt)count;
        is_sound = is_sound && inflate_onto(&reader->stream, text);
        reader->stream.next_in = NULL;
    } else {
        dp_append(text, bytes, count);
    }
    if (!is_sound)
        return FAIL(error, DIPOLAR_ERROR_INPUT, "%s: the file has been changed since it was written",
                    dp_path_tail(reader->file->path));
    return DIPOLAR_OK;
}
