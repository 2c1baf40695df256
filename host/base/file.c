#include "host/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

file_path dp_path(const char *folder, const char *name, const char *suffix) {
    const size_t length = strlen(folder);
    const char *separator = length > 0 && folder[length - 1] != '/' ? "/" : "";
    file_path path;
    (void)snprintf(path.text, sizeof path.text, "%s%s%s%s", folder, separator, name, suffix);
    return path;
}

const char *dp_path_tail(const char *path) {
    enum { LONGEST = 160 };
    const size_t length = strlen(path);
    return length > LONGEST ? path + length - LONGEST : path;
}

dipolar_status dp_fail_on_file(dipolar_error *error, dipolar_status status, const char *path,
                               const char *action) {
    char reason[128];
    const bool known = strerror_r(errno, reason, sizeof reason) == 0;
    return FAIL(error, status, "%s: cannot %s: %s", dp_path_tail(path), action,
                known ? reason : "unknown error");
}

bool dp_exists(const char *path) {
    struct stat about;
    return lstat(path, &about) == 0;
}

bool dp_is_folder(const char *path) {
    struct stat about;
    return stat(path, &about) == 0 && S_ISDIR(about.st_mode);
}

dipolar_status dp_check_folder_path(const char *path, dipolar_error *error) {
    const size_t length = strlen(path);
    if (length == 0 || length > LONGEST_FOLDER)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a folder's path must have 1 to %d bytes", LONGEST_FOLDER);
    return DIPOLAR_OK;
}

dipolar_status dp_make_folder(const char *path, dipolar_error *error) {
    TRY(dp_check_folder_path(path, error));
    const size_t length = strlen(path);
    for (size_t end = 1; end <= length; end++) {
        if (end < length && path[end] != '/')
            continue;
        file_path parent = dp_path("", path, "");
        parent.text[end] = '\0';
        if (mkdir(parent.text, 0777) == 0)
            continue;
        const int cause = errno;
        if (!dp_is_folder(parent.text)) {
            errno = cause == EEXIST ? ENOTDIR : cause;
            return dp_fail_on_file(error, DIPOLAR_ERROR_OUTPUT, path, "make the folder");
        }
    }
    return DIPOLAR_OK;
}

static dipolar_status read_all(gzFile file, const char *path, size_t most, text_buffer *content,
                               dipolar_error *error) {
    char block[1 << 14];
    int count = 0;
    do {
        count = gzread(file, block, sizeof block);
        int fault = Z_OK;
        (void)gzerror(file, &fault);
        if (fault == Z_ERRNO)
            return dp_fail_on_file(error, DIPOLAR_ERROR_INPUT, path, "read");
        if (fault != Z_OK || count < 0)
            return FAIL(error, DIPOLAR_ERROR_INPUT, "%s: the gzip stream is damaged", dp_path_tail(path));
        if (content->length + (size_t)count > most)
            return FAIL(error, DIPOLAR_ERROR_INPUT, "%s: the file is longer than the limit of %zu bytes",
                        dp_path_tail(path), most);
        dp_append(content, block, (size_t)count);
    } while (count > 0 && !content->failed);
    return content->failed ? FAIL_MEMORY(error) : DIPOLAR_OK;
}

dipolar_status dp_read_file(const char *path, size_t most, text_buffer *content, dipolar_error *error) {
    const int descriptor =
        strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return dp_fail_on_file(error, DIPOLAR_ERROR_INPUT, path, "open");
    gzFile file = gzdopen(descriptor, "rb");
    if (!file) {
        (void)close(descriptor);
        return FAIL_MEMORY(error);
    }
    const dipolar_status status = read_all(file, path, most, content, error);
    (void)gzclose(file);
    return status;
}

dipolar_status dp_move_file(const char *from, const char *to, dipolar_error *error) {
    if (rename(from, to) != 0)
        return dp_fail_on_file(error, DIPOLAR_ERROR_OUTPUT, to, "write");
    file_path folder = dp_path("", to, "");
    char *slash = strrchr(folder.text, '/');
    if (slash)
        slash[1] = '\0';
    /* Not every file system can sync a folder, and the file is in place either way. */
    const int descriptor = open(slash ? folder.text : ".", O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        (void)fsync(descriptor);
        (void)close(descriptor);
    }
    return DIPOLAR_OK;
}

static bool write_all(int descriptor, const text_buffer *content) {
    for (size_t done = 0; done < content->length;) {
        const ssize_t count = write(descriptor, content->bytes + done, content->length - done);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return fsync(descriptor) == 0;
}

/* `descriptor` is the result of opening `partial`, which takes the name `path` once it is whole. */
static dipolar_status write_and_move(int descriptor, const char *partial, const char *path,
                                     const text_buffer *content, dipolar_error *error) {
    if (descriptor < 0)
        return dp_fail_on_file(error, DIPOLAR_ERROR_OUTPUT, path, "write");
    dipolar_status status = DIPOLAR_OK;
    if (!write_all(descriptor, content))
        status = dp_fail_on_file(error, DIPOLAR_ERROR_OUTPUT, path, "write");
    if (close(descriptor) != 0 && status == DIPOLAR_OK)
        status = dp_fail_on_file(error, DIPOLAR_ERROR_OUTPUT, path, "write");
    if (status == DIPOLAR_OK)
        status = dp_move_file(partial, path, error);
    if (status != DIPOLAR_OK)
        (void)unlink(partial);
    return status;
}

dipolar_status dp_write_file(const char *path, const text_buffer *content, dipolar_error *error) {
    if (content->failed)
        return FAIL_MEMORY(error);
    /* A fixed name, so that what a killed process leaves behind goes when the file is next written. */
    const file_path partial = dp_path("", path, ".partial");
    (void)unlink(partial.text);
    const int descriptor = open(partial.text, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return write_and_move(descriptor, partial.text, path, content, error);
}

dipolar_status dp_write_shared_file(const char *path, const text_buffer *content, dipolar_error *error) {
    if (content->failed)
        return FAIL_MEMORY(error);
    file_path partial = dp_path("", path, ".XXXXXX");
    return write_and_move(mkstemp(partial.text), partial.text, path, content, error);
}
