/* A file that is streamed, and yet appears whole or not at all: it gets its name when it is complete. A
 * device or a pipe is written as it is. A program has one destination at a time. */
#ifndef DIPOLAR_HOST_CLI_DESTINATION_H
#define DIPOLAR_HOST_CLI_DESTINATION_H

#include <stdbool.h>
#include <stdio.h>

enum { DESTINATION_PATH_SIZE = 4096 + 32 };

typedef struct destination {
    const char *name;          /* As the user gave it; "-" is standard output. */
    const char *const *inputs; /* Likewise, up to a NULL, or NULL: the files that must not be replaced. */
    FILE *stream;              /* What to write to. */
    FILE *device;              /* The device or pipe, if it is one. The stream may be a spool for it. */
    char path[DESTINATION_PATH_SIZE]; /* Of a file, with links followed. */
    bool has_failed;
} destination;

/* These report a failure, and return an exit status. */

/* Start from a name and the inputs, and discard even after a failure. A stream that `rewinds` can seek. */
int destination_open(destination *file, bool rewinds);

int destination_commit(destination *file);

/* Commits a file as NAME.partial.EXTENSION, which is then its path, and leaves NAME as it was. */
int destination_commit_as_partial(destination *file);

/* Whether all has been written so far. The first failure is reported. */
bool destination_is_intact(destination *file);

/* Removes what was not committed. */
void destination_discard(destination *file);

#endif
