/* What eval writes in place of printing its events: .npy, CSV or JSON Lines. */
#ifndef DIPOLAR_HOST_CLI_EVAL_OUTPUT_H
#define DIPOLAR_HOST_CLI_EVAL_OUTPUT_H

#include "../command.h"
#include "results.h"

/* clang-format off */
#define OUTPUT_OPTIONS                                                                           \
    {"output", "FILE", "or -o: write the events to a .npy, .csv or .jsonl file"},                \
    {"format", "NAME", "npy, csv or jsonl, whatever the file's name; alone, to standard output"}, \
    {"rows", "KIND", "events, or dipoles for a row of .npy or CSV for each dipole (events)"}
/* clang-format on */

typedef struct output output;

/* These report a failure, and return an exit status. All but the first do nothing for NULL. */

/* Reads the options. `made` is NULL if they ask for no output. `input` is the file that will be read, or
 * NULL.
 */
int output_create(const invocation *call, const char *const *inputs, output **made);

/* `process` is the one that was asked for, or NULL. Events with `flavours` come from a file that may mix
 * them.
 */
int output_begin(output *out, const dipolar_process *process, bool has_flavours);

/* Gives the file its name, and returns `status` unless that fails. After a fault in the input, the events
 * before it get another name. */
int output_finish(output *out, bool input_was_whole, int status);

void output_event(output *out, const outcome *event);

/* Whether all has been written so far, to standard output too. */
bool output_goes_on(output *out);

/* Leaves nothing of a file that was not finished. */
void output_destroy(output *out);

#endif
