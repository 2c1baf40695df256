/* A file is a cache_header, the source, the machine code and the PTX. It is named by the checksum of its
 * source, and appears whole, by renaming. */
#include "host/backends/cuda/cache.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "host/base/file.h"

enum { MOST_CACHED_BYTES = 256 << 20, PARTS = 3 };

#define FORMAT "dipolar kernel 1"
#define PREFIX "kernel-"

typedef struct cache_header {
    char format[sizeof FORMAT - 1];
    uint64_t lengths[PARTS];
    uint64_t checksum; /* of all that follows */
} cache_header;

/* Empty if there is to be no cache. */
static file_path cache_folder(void) {
    const char *own = getenv("DIPOLAR_CACHE"), *shared = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    const bool has_shared = shared && *shared == '/';
    const char *base = own ? own : has_shared ? shared : home ? home : "";
    if (!*base || strlen(base) > LONGEST_FOLDER)
        return dp_path("", "", "");
    return own ? dp_path("", own, "") : dp_path(base, has_shared ? "dipolar" : ".cache/dipolar", "");
}

/* The device runs what is found here, so nobody else may be able to write it. */
static bool is_private(const struct stat *about) {
    return about->st_uid == geteuid() && !(about->st_mode & (S_IWGRP | S_IWOTH));
}

static bool is_private_folder(const char *path) {
    struct stat about;
    return stat(path, &about) == 0 && S_ISDIR(about.st_mode) && is_private(&about);
}

static file_path path_of(const file_path *folder, const text_buffer *source) {
    const Bytef *bytes = (const Bytef *)source->bytes;
    char name[sizeof PREFIX + 16];
    (void)snprintf(name, sizeof name, PREFIX "%08x%08x", (unsigned)crc32_z(0, bytes, source->length),
                   (unsigned)adler32_z(1, bytes, source->length));
    return dp_path(folder->text, name, "");
}

static bool unpack(const char *content, size_t bytes, const text_buffer *source, device_code *code) {
    cache_header header;
    memcpy(&header, content, sizeof header);
    const char *body = content + sizeof header;
    const size_t rest = bytes - sizeof header;
    const uint64_t *lengths = header.lengths;
    if (memcmp(header.format, FORMAT, sizeof header.format) != 0 || lengths[0] != source->length ||
        lengths[1] > rest || lengths[2] > rest || lengths[0] + lengths[1] + lengths[2] != rest ||
        header.checksum != crc32_z(0, (const Bytef *)body, rest) ||
        memcmp(body, source->bytes, source->length) != 0)
        return false;
    dp_append(&code->machine_code, body + lengths[0], lengths[1]);
    dp_append(&code->ptx, body + lengths[0] + lengths[1], lengths[2]);
    return !code->machine_code.failed && !code->ptx.failed;
}

bool dp_read_cached_code(const text_buffer *source, device_code *code) {
    const file_path folder = cache_folder();
    const int file = is_private_folder(folder.text)
                         ? open(path_of(&folder, source).text, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC)
                         : -1;
    if (file < 0)
        return false;
    struct stat about;
    const bool is_plausible = fstat(file, &about) == 0 && S_ISREG(about.st_mode) && is_private(&about) &&
                              about.st_size > (off_t)sizeof(cache_header) &&
                              about.st_size <= MOST_CACHED_BYTES;
    char *content = is_plausible ? malloc((size_t)about.st_size) : NULL;
    const bool is_found = content && read(file, content, (size_t)about.st_size) == about.st_size &&
                          unpack(content, (size_t)about.st_size, source, code);
    if (is_found)
        (void)futimens(file, NULL); /* marks it as used */
    free(content);
    (void)close(file);
    return is_found;
}

/* Returns whether it removed a file. */
static bool remove_oldest_if_full(DIR *folder) {
    file_path oldest = {""};
    time_t oldest_time = 0;
    int64_t bytes = 0;
    rewinddir(folder);
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        struct stat about;
        if (strncmp(entry->d_name, PREFIX, strlen(PREFIX)) != 0 ||
            strspn(entry->d_name + strlen(PREFIX), "0123456789abcdef") != 16 ||
            fstatat(dirfd(folder), entry->d_name, &about, AT_SYMLINK_NOFOLLOW) != 0)
            continue;
        bytes += about.st_size;
        if (!*oldest.text || about.st_mtime < oldest_time) {
            oldest = dp_path("", entry->d_name, "");
            oldest_time = about.st_mtime;
        }
    }
    return bytes > MOST_CACHED_BYTES && unlinkat(dirfd(folder), oldest.text, 0) == 0;
}

static void trim(const char *path) {
    DIR *folder = opendir(path);
    if (!folder)
        return;
    while (remove_oldest_if_full(folder))
        continue;
    (void)closedir(folder);
}

static dipolar_status make_private_folder(const char *path, dipolar_error *error) {
    if (!dp_exists(path)) {
        TRY(dp_make_folder(path, error));
        (void)chmod(path, S_IRWXU);
    }
    if (!is_private_folder(path))
        return FAIL(error, DIPOLAR_ERROR_OUTPUT, "%s is not a folder that only you can write to",
                    dp_path_tail(path));
    return DIPOLAR_OK;
}

static void pack(text_buffer *content, const text_buffer *const parts[PARTS]) {
    cache_header header = {0};
    memcpy(header.format, FORMAT, sizeof header.format);
    for (int n = 0; n < PARTS; n++) {
        header.lengths[n] = parts[n]->length;
        if (parts[n]->length > 0)
            header.checksum = crc32_z(header.checksum, (const Bytef *)parts[n]->bytes, parts[n]->length);
    }
    dp_append(content, &header, sizeof header);
    for (int n = 0; n < PARTS; n++)
        dp_append(content, parts[n]->bytes, parts[n]->length);
}

dipolar_status dp_cache_code(const text_buffer *source, const device_code *code, dipolar_error *error) {
    const file_path folder = cache_folder();
    if (!*folder.text)
        return DIPOLAR_OK;
    TRY(make_private_folder(folder.text, error));
    text_buffer content = {0};
    pack(&content, (const text_buffer *[]){source, &code->machine_code, &code->ptx});
    const dipolar_status status = dp_write_shared_file(path_of(&folder, source).text, &content, error);
    dp_text_free(&content);
    trim(folder.text);
    return status;
}
