/* Where a command's events come from: files, or --generate. */
#ifndef DIPOLAR_HOST_CLI_SOURCE_H
#define DIPOLAR_HOST_CLI_SOURCE_H

#include "command.h"

/* What the command line asks for. */
typedef struct request {
    const char *process;       /* NULL if the file's events say what they are. */
    const char *const *inputs; /* They end with NULL. It is itself NULL to generate. */
    int input_count;
    char input_label[32]; /* For messages on several files together. */
    int64_t count;
    double sqrt_s;
} request;

/* clang-format off */
#define READING_OPTIONS                                                                                   \
    {"level", "NAME", "an event's legs: hard, production (tops undecayed) or final (hard)"},              \
    {"reshuffle", "NAME", "legs moved on shell: auto (shower masses, near tops), all or none (auto)"}
/* clang-format on */

/* These return false after reporting what is wrong. */
bool read_request(const invocation *call, request *asked);
bool has_energy_for(const request *asked, const dipolar_process *process);

/* From the READING_OPTIONS, for prepared events. */
bool read_reader_settings(const invocation *call, dipolar_reader_settings *reading);

/* What messages call all the input: the name of the one file, or "3 files". */
const char *name_of_input(const request *asked, const dipolar_reader *reader);

/* Prints the notes of a record on standard error. */
void report_notes(const dipolar_record *record);

/* A record's obstacle, with the option that would help. */
void describe_obstacle(const dipolar_record *record, char text[DIPOLAR_MESSAGE_SIZE]);

#endif
