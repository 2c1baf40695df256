#define _XOPEN_SOURCE 700 // NOLINT: the C library's own switch, for nftw
#include "tests/support/scratch.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char folder[4096];

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

static void remove_folder(void) { (void)nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS); }

void enter_scratch_folder(void) {
    const char *parent = getenv("TMPDIR");
    (void)snprintf(folder, sizeof folder, "%s/dipolar-test-XXXXXX", parent ? parent : "/tmp");
    if (!mkdtemp(folder) || atexit(remove_folder) != 0 || chdir(folder) != 0)
        FAIL_TEST("cannot make %s", folder);
}

void write_whole(const char *path, const void *bytes, size_t count) {
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(bytes, 1, count, file) != count || fclose(file) != 0)
        FAIL_TEST("cannot write %s", path);
}

text_buffer read_whole(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file)
        FAIL_TEST("cannot open %s", path);
    text_buffer content = {0};
    char block[4096];
    for (size_t count = sizeof block; count == sizeof block;) {
        count = fread(block, 1, sizeof block, file);
        dp_append(&content, block, count);
    }
    assert_int_equal(fclose(file), 0);
    return content;
}

double next_uniform(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return ((double)(*state >> 12) + 0.5) * 0x1p-52;
}
