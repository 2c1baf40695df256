/* Keeping an outside library from spoiling the program's output and its exit status. */
#ifndef DIPOLAR_HOST_CLI_GUESTS_H
#define DIPOLAR_HOST_CLI_GUESTS_H

/* Until restore_output() gets the result, what is printed, such as a banner, goes to standard error. The
 * first call must come before a library is loaded or a thread is started. */
int divert_output(void);
void restore_output(int saved);

/* Between these two, an exit is a failure. OpenLoops ends the program at an error, with the status 0. */
void forbid_exit(void);
void allow_exit(void);

#endif
