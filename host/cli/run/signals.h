/* SIGINT and SIGTERM during a run. */
#ifndef DIPOLAR_HOST_CLI_RUN_SIGNALS_H
#define DIPOLAR_HOST_CLI_RUN_SIGNALS_H

#include "dipolar.h"

/* From now on a signal asks to stop. Until end_set_up, it also ends the program if that is not heeded soon. A
 * second Ctrl-C always ends it at once. */
void catch_signals(void);
void end_set_up(void);

/* It takes no `user`. */
dipolar_stop_function is_asked_to_stop;

#endif
