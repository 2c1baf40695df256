#include "guests.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "report.h"

int divert_output(void) {
    /* Fortran would otherwise keep its text until the program ends. */
    (void)setenv("GFORTRAN_UNBUFFERED_PRECONNECTED", "y", 0);
    (void)fflush(stdout);
    const int saved = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (saved >= 0)
        (void)dup2(STDERR_FILENO, STDOUT_FILENO);
    return saved;
}

void restore_output(int saved) {
    if (saved < 0)
        return;
    (void)fflush(stdout);
    clearerr(stdout);
    (void)dup2(saved, STDOUT_FILENO);
    (void)close(saved);
}

static bool is_exit_forbidden;

static void catch_exit(void) {
    if (!is_exit_forbidden)
        return;
    (void)fflush(stdout);
    report("an outside library ended the program before the work was done; it may have said why above");
    _exit(EXIT_FAILED);
}

void forbid_exit(void) { is_exit_forbidden = atexit(catch_exit) == 0; }

void allow_exit(void) { is_exit_forbidden = false; }
