/* What run and merge show on the terminal. */
#ifndef DIPOLAR_HOST_CLI_RUN_PRINT_H
#define DIPOLAR_HOST_CLI_RUN_PRINT_H

#include <stdbool.h>

#include "dipolar.h"

/* The table or the JSON object on standard output, and the results' caveats on standard error. Returns an
 * exit status. The first `notes_shown` notes are not repeated. */
int print_report(dipolar_report *made, bool as_json, int notes_shown);

/* Prints the notes from number `first` on. */
void report_run_notes(const dipolar_run_results *results, int first);

/* One line on standard error, drawn over the last. */
void draw_progress(const dipolar_run_results *results);
void erase_progress(void);

#endif
