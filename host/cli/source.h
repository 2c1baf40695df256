/* Where a command's events come from: a file, or --generate. */
#ifndef DIPOLAR_CLI_SOURCE_H
#define DIPOLAR_CLI_SOURCE_H

#include "command.h"

/* What the command line asks for. */
typedef struct request {
    const char *process; /* NULL if the file's events say what they are. */
    const char *input;   /* NULL to generate. */
    int64_t count;
    double sqrt_s;
} request;

/* These return false after reporting what is wrong. */
bool read_request(const invocation *call, request *asked);
bool has_energy_for(const request *asked, const dipolar_process *process);

#endif
