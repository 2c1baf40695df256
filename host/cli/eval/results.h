/* The end of eval's pipeline: prints events as they come, names those refused, and keeps the totals. */
#ifndef DIPOLAR_HOST_CLI_EVAL_RESULTS_H
#define DIPOLAR_HOST_CLI_EVAL_RESULTS_H

#include <stdio.h>

#include "../settings.h"

/* Besides the library's statuses, those of events that never reach it. */
enum {
    STATUS_UNSUPPORTED = DIPOLAR_EVENT_STATUS_LIMIT,
    STATUS_OTHER_PROCESS,
    STATUS_HADRON_LEVEL,
    STATUS_COUNTER_EVENT,
    STATUS_COUNT
};

/* What an event file says of an event, and what its reader did. Zeros stand for nothing of the kind. */
typedef struct origin {
    double weight;
    int64_t group;
    dipolar_role role;
    bool has_weight;
    bool reshuffled;
} origin;

typedef struct outcome {
    int64_t event;
    int64_t line; /* 0 for a generated event. */
    const char *file;
    bool names_file; /* In JSON, since there are several. */
    int status;
    const char *process;
    const char *reason;       /* Why there are no values; otherwise NULL. */
    const dipolar_plan *plan; /* The values are those of event `slot` of `batch`, with events first. */
    const dipolar_batch *batch;
    int64_t slot;
    origin origin;
} outcome;

/* Has the record's line and origin, and zeros for the rest. */
outcome outcome_of(const dipolar_record *record);

/* For a record that has an obstacle. */
int status_of_obstacle(const dipolar_record *record);

/* For an event that was evaluated. */
static inline bool has_nothing_to_subtract(const outcome *event) {
    return event->plan && dipolar_plan_dipole_count(event->plan) == 0;
}

/* A sum with its rounding error, and its number of terms. */
typedef struct total {
    double value;
    double error;
    int64_t events;
} total;

typedef struct results {
    const settings *settings;
    const char *input;     /* What messages call the files; NULL for generated events. */
    struct output *output; /* Takes the events in place of standard output, unless it is NULL. */
    bool has_several_files;
    bool summary;
    bool offers_real_only; /* The command has that option, and it was not given. */
    bool mapped_momenta;   /* In the table; JSON always has them. */
    int64_t events;
    int64_t by_status[STATUS_COUNT];
    int64_t named; /* Refusals named on standard error. */
    int64_t nothing_to_subtract;
    int64_t reshuffled;
    int64_t counter_events;
    total real;
    total sum;
    total weight;
} results;

const char *status_name(int status);

/* "" for an event that stands alone. */
const char *role_name(dipolar_role role);

static inline bool needs_every_value(const results *all) { return !all->summary || all->output; }

static inline bool has_weight(const dipolar_plan *plan) {
    return dipolar_plan_has_real(plan) && dipolar_plan_has_borns(plan);
}

/* Counts an event, and names it if it was refused. */
void results_count(results *all, const outcome *event);

/* Also prints it and adds its values. Events must come in order, so that the totals do not depend on how they
 * were batched. */
void results_add(results *all, const outcome *event);

/* For a run that the library has summed as a whole. */
void results_take_totals(results *all, const dipolar_plan *plan, const dipolar_totals *totals);

/* Says how many events were refused or passed over, and returns the exit status that follows from it. */
int results_conclude(const results *all);

/* Then reports the fault that ended the reading, if one did, and returns the exit status in place of
 * `status`. */
int conclude_file(const results *all, int status, const dipolar_error *fault);

/* What every event has, values or not. The first leaves its object open. */
void json_begin_event(json *out, const outcome *event);
void print_event_heading(const outcome *event);

void json_momenta(json *out, const double *momenta, int legs);
void json_event(FILE *stream, const outcome *event);
void print_event(const results *all, const outcome *event);
void print_summary(const results *all, const char *process, const dipolar_engine *engine, double seconds);

#endif
