/* What a command is, and what it is given. To add one, define it in a file of its own, declare it at the end
 * of this header and list it in main.c. */
#ifndef DIPOLAR_HOST_CLI_COMMAND_H
#define DIPOLAR_HOST_CLI_COMMAND_H

#include <stdbool.h>
#include <stdio.h>

#include "settings.h"

enum { MAX_POSITIONALS = 16, MAX_OWN_OPTIONS = 24 };

typedef struct invocation invocation;

typedef struct command {
    const char *name;
    const char *summary;     /* One line, for the list of commands. */
    const char *usage;       /* One line for each form. */
    const char *description; /* A paragraph. */
    const char *example;     /* Lines for a shell. tests/cli/test_help.py runs them, so keep them quick. */
    option options[MAX_OWN_OPTIONS]; /* Besides the shared ones. */
    int most_positionals;
    int (*run)(const invocation *call); /* Returns the exit status. */
} command;

typedef struct given_option {
    const shared_option *shared;
    const char *text;
} given_option;

struct invocation {
    const command *command;
    settings settings;
    bool help;
    int positional_count;
    const char **positionals; /* Like `given`, it has room for every word and a NULL. */
    int given_count;
    given_option *given; /* The shared options, in their order. */
    const char *own_values[MAX_OWN_OPTIONS];
};

/* Fills in `call`, whose command and default settings are in place, from the words after the command. */
bool parse_arguments(invocation *call, int count, char *const *words);

/* The value last given to one of the command's own options, "" for a flag; NULL if it was not given. */
const char *option_text(const invocation *call, const char *name);

/* These leave `value` alone if the option was not given, and return false after reporting a bad value. */
bool option_number(const invocation *call, const char *name, double *value);
bool option_count(const invocation *call, const char *name, int64_t least, int64_t most, int64_t *value);

/* What --help and the manual page both say about the program as a whole. */
typedef struct program_text {
    const char *summary, *usage, *conventions, *exit_status, *documentation;
} program_text;

extern const program_text program;

/* `commands` ends with NULL. */
void print_manual(const command *const *commands);
void print_overview(FILE *stream, const command *const *commands);
void print_help(const command *chosen);

extern const command bench_command;
extern const command check_command;
extern const command dipoles_command;
extern const command eval_command;
extern const command limits_command;
extern const command merge_command;
extern const command operators_command;
extern const command run_command;

#endif
