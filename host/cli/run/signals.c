/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for setitimer. */
#define _DEFAULT_SOURCE
#include "signals.h"

#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#include "../report.h"

/* The library heeds a request within this time, unless it waits for a provider, for input or for another
 * rank. It has then written nothing yet, since it asks once more just before it does. */
enum { GRACE_MICROSECONDS = 600000 };

static volatile sig_atomic_t has_signal, is_setting_up;

static void give_up(int number) {
    static const char MESSAGE[] = "dipolar: stopped during the set-up\n";
    (void)number;
    if (!is_setting_up)
        return;
    const ssize_t written = write(STDERR_FILENO, MESSAGE, sizeof MESSAGE - 1);
    (void)written;
    _exit(EXIT_FAILED);
}

/* SIGALRM is left alone until it is needed, as a provider may use it. */
static void ask_to_stop(int number) {
    (void)number;
    if (is_setting_up && !has_signal) {
        (void)sigaction(SIGALRM, &(struct sigaction){.sa_handler = give_up, .sa_flags = SA_RESTART}, NULL);
        (void)setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = GRACE_MICROSECONDS}, NULL);
    }
    has_signal = 1;
}

void catch_signals(void) {
    is_setting_up = 1;
    struct sigaction action = {.sa_handler = ask_to_stop, .sa_flags = SA_RESTART};
    (void)sigaction(SIGTERM, &action, NULL);
    action.sa_flags |= (int)SA_RESETHAND;
    (void)sigaction(SIGINT, &action, NULL);
}

void end_set_up(void) { is_setting_up = 0; }

int is_asked_to_stop(void *user) {
    (void)user;
    return has_signal;
}
