#include "results.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "../report.h"
#include "output.h"

enum { MOST_NAMED = 30 };

const char *status_name(int status) {
    static const char *const own[] = {"unsupported_process", "other_process", "hadron_level",
                                      "counter_event"};
    return status >= STATUS_UNSUPPORTED && status < STATUS_COUNT ? own[status - STATUS_UNSUPPORTED]
                                                                 : dipolar_event_status_name(status);
}

outcome outcome_of(const dipolar_record *record) {
    return (outcome){.line = record->line,
                     .file = record->file,
                     .origin = {.weight = record->weight,
                                .group = record->group,
                                .role = record->role,
                                .has_weight = isfinite(record->weight),
                                .reshuffled = record->reshuffled != 0}};
}

int status_of_obstacle(const dipolar_record *record) {
    switch (record->obstacle) {
    case DIPOLAR_OBSTACLE_OFF_SHELL:
        return DIPOLAR_EVENT_OFF_SHELL;
    case DIPOLAR_OBSTACLE_UNBALANCED:
        return DIPOLAR_EVENT_UNBALANCED;
    case DIPOLAR_OBSTACLE_HADRON_LEVEL:
        return STATUS_HADRON_LEVEL;
    default:
        return STATUS_UNSUPPORTED;
    }
}

static bool is_refusal(int status) {
    return status > DIPOLAR_EVENT_RESCUED && status != STATUS_OTHER_PROCESS && status != STATUS_COUNTER_EVENT;
}

/* Neumaier's compensated sum: weights of both signs span many orders of magnitude. */
static void add(total *to, const double *values, int64_t slot) {
    if (!values)
        return;
    const double term = values[slot];
    const double next = to->value + term;
    to->error += fabs(to->value) >= fabs(term) ? (to->value - next) + term : (term - next) + to->value;
    to->value = next;
    to->events++;
}

static void name_refusal(results *all, const outcome *event) {
    if (all->named == MOST_NAMED)
        return;
    all->named++;
    if (all->input)
        report("%s:%" PRId64 ": event %" PRId64 " refused (%s): %s", event->file, event->line, event->event,
               status_name(event->status), event->reason);
    else
        report("generated event %" PRId64 " refused (%s)", event->event, status_name(event->status));
}

void results_count(results *all, const outcome *event) {
    all->events++;
    all->by_status[event->status]++;
    all->counter_events += event->origin.role == DIPOLAR_ROLE_COUNTER;
    all->reshuffled += event->origin.reshuffled && !event->reason;
    if (is_refusal(event->status))
        name_refusal(all, event);
}

void results_add(results *all, const outcome *event) {
    if (all->output)
        output_event(all->output, event);
    else if (!all->summary)
        print_event(all, event);
    results_count(all, event);
    if (event->reason)
        return;
    all->nothing_to_subtract += has_nothing_to_subtract(event);
    add(&all->real, event->batch->real, event->slot);
    add(&all->sum, event->batch->sum, event->slot);
    add(&all->weight, event->batch->weight, event->slot);
}

void results_take_totals(results *all, const dipolar_plan *plan, const dipolar_totals *totals) {
    for (int status = 0; status < DIPOLAR_EVENT_STATUS_LIMIT; status++) {
        all->by_status[status] = totals->events[status];
        all->events += totals->events[status];
    }
    const int64_t accepted = totals->events[DIPOLAR_EVENT_OK] + totals->events[DIPOLAR_EVENT_RESCUED];
    all->nothing_to_subtract = dipolar_plan_dipole_count(plan) == 0 ? accepted : 0;
    all->real = (total){totals->real, 0, dipolar_plan_has_real(plan) ? accepted : 0};
    all->sum = (total){totals->sum, 0, dipolar_plan_has_borns(plan) ? accepted : 0};
    all->weight = (total){totals->weight, 0, has_weight(plan) ? accepted : 0};
}

static bool report_refusals(const results *all) {
    char counts[DIPOLAR_MESSAGE_SIZE] = "";
    int64_t refused = 0;
    for (int status = 0; status < STATUS_COUNT; status++) {
        if (!is_refusal(status) || all->by_status[status] == 0)
            continue;
        const size_t used = strlen(counts);
        (void)snprintf(counts + used, sizeof counts - used, "%s%" PRId64 " %s", used ? ", " : "",
                       all->by_status[status], status_name(status));
        refused += all->by_status[status];
    }
    if (all->named > 0 && refused > all->named)
        report("%" PRId64 " more refused events are not named here", refused - all->named);
    const bool repairable =
        all->by_status[DIPOLAR_EVENT_OFF_SHELL] + all->by_status[DIPOLAR_EVENT_UNBALANCED] > 0;
    if (refused > 0)
        report("refused %" PRId64 " of %" PRId64 " events: %s%s", refused, all->events, counts,
               repairable ? "; --mass sets a mass, and --tolerance how much is repaired" : "");
    return refused > 0;
}

static void report_kinds(const results *all) {
    if (all->input && all->nothing_to_subtract > 0)
        report("%s: note: %" PRId64 " of %" PRId64 " events have no dipoles, and so nothing to subtract",
               all->input, all->nothing_to_subtract, all->events);
    if (all->counter_events > 0 && all->offers_real_only)
        report("%s: note: %" PRId64 " of %" PRId64 " events are counter-events; --real-only passes over them",
               all->input, all->counter_events, all->events);
}

int results_conclude(const results *all) {
    report_kinds(all);
    const bool any_refused = report_refusals(all);
    const int64_t others = all->by_status[STATUS_OTHER_PROCESS];
    if (others > 0 && others + all->by_status[STATUS_COUNTER_EVENT] == all->events) {
        report(
            "%s: no event is of the process given; with eval, leave it out to evaluate each event as it is",
            all->input);
        return EXIT_BAD_INPUT;
    }
    if (others > 0)
        report("%s: note: passed over %" PRId64 " of %" PRId64 " events, which are of other processes",
               all->input, others, all->events);
    return any_refused ? EXIT_BAD_INPUT : EXIT_OK;
}

int conclude_file(const results *all, int status, const dipolar_error *fault) {
    if (fault->status != DIPOLAR_OK)
        return report_error(fault);
    if (all->events == 0)
        report("%s: note: there are no events", all->input);
    return status;
}
