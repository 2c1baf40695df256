#include "host/base/text/bytes.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/base/file.h"

dipolar_status dp_bytes_open(byte_source *source, const char *path, const char *name, dipolar_error *error) {
    source->block = malloc(MOST_KEPT_BYTES + BLOCK_BYTES + 1);
    if (!source->block)
        return FAIL_MEMORY(error);
    source->descriptor =
        strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (source->descriptor < 0)
        return dp_fail_on_file(error, DIPOLAR_ERROR_INPUT, name, "open");
    source->origin = lseek(source->descriptor, 0, SEEK_CUR);
    source->file = gzdopen(source->descriptor, "rb");
    if (!source->file) {
        (void)close(source->descriptor);
        return FAIL_MEMORY(error);
    }
    /* The largest with which zlib still reads and inflates straight into a block. */
    (void)gzbuffer(source->file, BLOCK_BYTES / 2);
    dp_bytes_refill(source);
    if (source->fault != Z_OK || !gzdirect(source->file))
        source->origin = -1;
    return DIPOLAR_OK;
}

void dp_bytes_close(byte_source *source) {
    if (source->file)
        (void)gzclose(source->file);
    free(source->block);
}

void dp_bytes_refill(byte_source *source) {
    memmove(source->block, source->block + source->start, source->end - source->start);
    source->offset += (int64_t)source->start;
    source->end -= source->start;
    source->start = 0;
    const int count = gzread(source->file, source->block + source->end, BLOCK_BYTES);
    if (count > 0)
        source->end += (size_t)count;
    source->block[source->end] = '\0';
    if (count < BLOCK_BYTES) {
        source->system_error = errno;
        source->exhausted = true;
        (void)gzerror(source->file, &source->fault);
    }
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
    if (!source->exhausted && !gzdirect(source->file))
        (void)dp_bytes_take(source, NULL, BYTES_AHEAD);
    return source->fault == Z_DATA_ERROR;
}
