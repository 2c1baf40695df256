/* A run of dipolar operators, as its printing sees it. */
#ifndef DIPOLAR_HOST_CLI_OPERATORS_RUN_H
#define DIPOLAR_HOST_CLI_OPERATORS_RUN_H

#include "../eval/results.h"

typedef struct operator_run {
    const settings *settings;
    double mu_r, mu_f;
    double x; /* 0 for I alone. */
    const dipolar_operators_info *info;
    const dipolar_process *born;
    dipolar_operator_batch batch; /* With events first. Outputs that are not to be had are NULL. */
} operator_run;

/* The values, if the event has any, are those of `event->slot` in the run's batch. */
void print_operators(const operator_run *run, const outcome *event);

#endif
