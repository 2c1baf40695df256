/* A folder for a test program's files, which is its working directory until it exits. */
#ifndef DIPOLAR_TESTS_SCRATCH_H
#define DIPOLAR_TESTS_SCRATCH_H

#include "host/base/text.h"
#include "tests/support/harness.h"

void enter_scratch_folder(void);

void write_whole(const char *path, const void *bytes, size_t count);

/* The bytes as they are on the disk, to be given to dp_text_free(). */
text_buffer read_whole(const char *path);

/* A seeded sequence, uniform in (0, 1). */
double next_uniform(uint64_t *state);

#endif
