/* Messages on standard error, results on standard output, and exit statuses. */
#ifndef DIPOLAR_HOST_CLI_REPORT_H
#define DIPOLAR_HOST_CLI_REPORT_H

#include <stdbool.h>
#include <stdio.h>

#include "dipolar.h"
#include "host/base/text/json.h"

enum { EXIT_OK = 0, EXIT_FAILED = 1, EXIT_BAD_INPUT = 2 };

/* Prints "dipolar: " and one line. */
void report(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Reports, and yields false:  return REJECT("..."); */
#define REJECT(...) (report(__VA_ARGS__), false)

int exit_status_of(const dipolar_error *error);

/* Report a failure and return its exit status. */
int report_error(const dipolar_error *error);
int report_out_of_memory(void);

/* A writer of JSON with a line for each outermost value. The stream's owner finds any failed write. */
json json_lines(FILE *stream);

/* Whether standard output has taken all that was printed. A command that prints much should stop once it has
 * not; main() reports the failure. */
bool output_is_intact(void);

/* Flushes standard output, and returns the program's exit status given the command's. */
int finish_output(int status);

#endif
