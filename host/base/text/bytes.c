#include "host/base/text/bytes.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/base/file.h"

enum { GZIP_WINDOW = 16 + MAX_WBITS, MAGIC_BYTES = 2 };

/* Returns 0 at the end of the file, or at a fault. */
static size_t read_some(byte_source *source, void *to, size_t most) {
    ssize_t count = 0;
    do
        count = read(source->descriptor, to, most);
    while (count < 0 && errno == EINTR);
    if (count >= 0)
        return (size_t)count;
    source->system_error = errno;
    source->fault = Z_ERRNO;
    return 0;
}

/* Whether the file has `count` more bytes, which are then the stream's input. */
static bool look_ahead(byte_source *source, size_t count) {
    z_stream *stream = &source->stream;
    while (stream->avail_in < count) {
        stream->next_in = memmove(source->raw, stream->next_in, stream->avail_in);
        const size_t added =
            read_some(source, source->raw + stream->avail_in, BLOCK_BYTES - stream->avail_in);
        if (added == 0)
            return false;
        stream->avail_in += (uInt)added;
    }
    return true;
}

static bool is_at_member(byte_source *source) {
    return look_ahead(source, MAGIC_BYTES) && memcmp(source->stream.next_in, "\x1f\x8b", MAGIC_BYTES) == 0;
}

/* Tapes and archives pad a gzip stream with zeros. */
static void pass_between_members(byte_source *source) {
    z_stream *stream = &source->stream;
    for (; look_ahead(source, 1) && *stream->next_in == 0; stream->avail_in--)
        stream->next_in++;
    source->stage = is_at_member(source) && inflateReset(stream) == Z_OK ? BYTES_IN_MEMBER : BYTES_PLAIN;
}

static size_t inflate_some(byte_source *source, char *to, size_t most) {
    z_stream *stream = &source->stream;
    (void)look_ahead(source, 1);
    stream->next_out = (Bytef *)to;
    stream->avail_out = (uInt)most;
    const int outcome = inflate(stream, Z_NO_FLUSH);
    if (outcome == Z_STREAM_END)
        source->stage = BYTES_AFTER_MEMBER;
    else if (source->fault == Z_OK)
        source->fault = outcome;
    return most - stream->avail_out;
}

static size_t copy_some(byte_source *source, char *to, size_t most) {
    z_stream *stream = &source->stream;
    if (stream->avail_in == 0) {
        const size_t count = read_some(source, to, most);
        source->exhausted = count == 0;
        return count;
    }
    const size_t count = stream->avail_in < most ? stream->avail_in : most;
    memcpy(to, stream->next_in, count);
    stream->next_in += count;
    stream->avail_in -= (uInt)count;
    return count;
}

dipolar_status dp_bytes_open(byte_source *source, const char *path, const char *name, dipolar_error *error) {
    source->block = malloc(MOST_KEPT_BYTES + BLOCK_BYTES + 1);
    source->stream.next_in = source->raw = malloc(BLOCK_BYTES);
    if (!source->block || !source->raw)
        return FAIL_MEMORY(error);
    source->descriptor =
        strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (source->descriptor < 0)
        return dp_fail_on_file(error, DIPOLAR_ERROR_INPUT, name, "open");
    source->is_open = true;
    source->origin = lseek(source->descriptor, 0, SEEK_CUR);
    if (is_at_member(source)) {
        if (inflateInit2(&source->stream, GZIP_WINDOW) != Z_OK)
            return FAIL_MEMORY(error);
        source->stage = BYTES_IN_MEMBER;
        source->origin = -1;
    }
    dp_bytes_refill(source);
    if (source->fault != Z_OK)
        source->origin = -1;
    return DIPOLAR_OK;
}

void dp_bytes_close(byte_source *source) {
    if (source->is_open)
        (void)close(source->descriptor);
    (void)inflateEnd(&source->stream);
    free(source->raw);
    free(source->block);
}

/* zlib's gzread would drop whatever follows the last member, and say nothing. */
void dp_bytes_refill(byte_source *source) {
    memmove(source->block, source->block + source->start, source->end - source->start);
    source->offset += (int64_t)source->start;
    source->end -= source->start;
    source->start = 0;
    const size_t full = source->end + BLOCK_BYTES;
    while (source->end < full && !source->exhausted) {
        char *to = source->block + source->end;
        if (source->stage == BYTES_AFTER_MEMBER)
            pass_between_members(source);
        else if (source->stage == BYTES_IN_MEMBER)
            source->end += inflate_some(source, to, full - source->end);
        else
            source->end += copy_some(source, to, full - source->end);
        source->exhausted |= source->fault != Z_OK;
    }
    source->block[source->end] = '\0';
}

size_t dp_bytes_take(byte_source *source, void *to, size_t count) {
    for (size_t taken = 0;; dp_bytes_refill(source)) {
        const size_t ready = source->end - source->start;
        const size_t part = ready < count - taken ? ready : count - taken;
        if (to)
            memcpy((char *)to + taken, source->block + source->start, part);
        source->start += part;
        taken += part;
        if (taken == count || source->exhausted)
            return taken;
    }
}

size_t dp_bytes_peek(byte_source *source, int64_t position, void *to, size_t count) {
    size_t taken = 0;
    while (taken < count) {
        const ssize_t part =
            pread(source->descriptor, (char *)to + taken, count - taken, source->origin + position);
        if (part < 0 && errno == EINTR)
            continue;
        if (part < 0) {
            source->system_error = errno;
            source->fault = Z_ERRNO;
        }
        if (part <= 0)
            break;
        taken += (size_t)part;
        position += part;
    }
    return taken;
}

bool dp_bytes_turn_out_damaged(byte_source *source) {
    enum { BYTES_AHEAD = 16 << 20 };
    if (!source->exhausted && source->stage != BYTES_PLAIN)
        (void)dp_bytes_take(source, NULL, BYTES_AHEAD);
    return source->fault == Z_DATA_ERROR;
}
