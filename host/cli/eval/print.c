/* What eval prints: events and the summary, each as JSON or as a table. */
#include <inttypes.h>

#include "../dipoles.h"
#include "../report.h"
#include "results.h"

static void json_if_present(json *out, const char *key, const double *values, int64_t index) {
    if (values)
        dp_json_number(out, key, values[index]);
}

void json_momenta(json *out, const double *momenta, int legs) {
    dp_json_begin_array(out, "momenta");
    for (int leg = 0; leg < legs; leg++)
        dp_json_numbers(out, NULL, momenta + 4 * leg, 4);
    dp_json_end_array(out);
}

/* `at` counts dipoles through the whole batch. */
static void json_dipole_values(json *out, const dipolar_dipole *dipole, const dipolar_batch *batch,
                               int64_t at) {
    dp_json_begin_object(out, NULL);
    json_dipole(out, dipole);
    json_momenta(out, batch->mapped + at * 4 * dipole->born->legs, dipole->born->legs);
    dp_json_number(out, dipole->kind == DIPOLAR_FF ? "y" : "one_minus_x", batch->variables[2 * at]);
    dp_json_number(out, dipole->kind == DIPOLAR_II ? "v" : "z", batch->variables[2 * at + 1]);
    dp_json_number(out, "scalar", batch->scalar[at]);
    dp_json_number(out, "tensor", batch->tensor[at]);
    dp_json_numbers(out, "vector", batch->vector + 4 * at, 4);
    dp_json_number(out, "average", batch->average[at]);
    json_if_present(out, "value", batch->value, at);
    dp_json_end_object(out);
}

static void json_values(json *out, const outcome *event) {
    const dipolar_batch *batch = event->batch;
    const int legs = dipolar_plan_process(event->plan)->legs;
    const int dipoles = dipolar_plan_dipole_count(event->plan);
    if (has_nothing_to_subtract(event))
        dp_json_string(out, "note", "nothing to subtract");
    json_if_present(out, "real", batch->real, event->slot);
    json_if_present(out, "sum", batch->sum, event->slot);
    json_if_present(out, "weight", batch->weight, event->slot);
    dp_json_numbers(out, "masses", dipolar_plan_process(event->plan)->masses, legs);
    json_momenta(out, batch->event + event->slot * 4 * legs, legs);
    dp_json_begin_array(out, "dipoles");
    for (int d = 0; d < dipoles; d++)
        json_dipole_values(out, dipolar_plan_dipole(event->plan, d), batch, event->slot * dipoles + d);
    dp_json_end_array(out);
}

const char *role_name(dipolar_role role) {
    return role == DIPOLAR_ROLE_SINGLE ? "" : role == DIPOLAR_ROLE_COUNTER ? "counter" : "real";
}

static void json_origin(json *out, const origin *from) {
    if (from->has_weight)
        dp_json_number(out, "file_weight", from->weight);
    if (from->role != DIPOLAR_ROLE_SINGLE) {
        dp_json_integer(out, "group", from->group);
        dp_json_string(out, "role", role_name(from->role));
    }
    if (from->reshuffled)
        dp_json_bool(out, "reshuffled", true);
}

void json_begin_event(json *out, const outcome *event) {
    dp_json_begin_object(out, NULL);
    dp_json_integer(out, "event", event->event);
    dp_json_string(out, "status", status_name(event->status));
    dp_json_string(out, "process", event->process);
    if (event->names_file)
        dp_json_string(out, "file", event->file);
    if (event->line > 0)
        dp_json_integer(out, "line", event->line);
    json_origin(out, &event->origin);
    if (event->reason)
        dp_json_string(out, "reason", event->reason);
}

void json_event(FILE *stream, const outcome *event) {
    json out = json_lines(stream);
    json_begin_event(&out, event);
    if (!event->reason)
        json_values(&out, event);
    dp_json_end_object(&out);
}

static void print_if_present(const char *name, const double *values, int64_t slot) {
    if (values)
        printf("  %-7s% .12e\n", name, values[slot]);
}

static void print_momenta(const dipolar_process *process, const double *momenta) {
    for (int leg = 0; leg < process->legs; leg++) {
        const double *p = momenta + 4 * leg;
        printf("%12s  % .12e % .12e % .12e % .12e\n", dipolar_particle_label(process->flavours[leg]).text,
               p[0], p[1], p[2], p[3]);
    }
}

static void print_dipoles(const results *all, const outcome *event) {
    const dipolar_batch *batch = event->batch;
    const int dipoles = dipolar_plan_dipole_count(event->plan);
    if (dipoles == 0) {
        printf("  no dipoles: nothing to subtract\n");
        return;
    }
    print_dipole_heading();
    printf("  %9s %9s %13s %13s%s\n", "y or 1-x", "z or v", "scalar", "tensor",
           batch->value ? "         value" : "");
    for (int d = 0; d < dipoles; d++) {
        const dipolar_dipole *dipole = dipolar_plan_dipole(event->plan, d);
        const int64_t at = event->slot * dipoles + d;
        print_dipole(d, dipole);
        printf("  %9.3e %9.3e % .6e % .6e", batch->variables[2 * at], batch->variables[2 * at + 1],
               batch->scalar[at], batch->tensor[at]);
        if (batch->value)
            printf(" % .6e", batch->value[at]);
        printf("\n");
        if (all->mapped_momenta)
            print_momenta(dipole->born, batch->mapped + at * 4 * dipole->born->legs);
    }
}

void print_event_heading(const outcome *event) {
    printf("%sevent %" PRId64 ": %s, %s\n", event->event > 0 ? "\n" : "", event->event, event->process,
           status_name(event->status));
    if (event->origin.role != DIPOLAR_ROLE_SINGLE)
        printf("  %s event of group %" PRId64 "\n", role_name(event->origin.role), event->origin.group);
    if (event->reason)
        printf("  %s\n", event->reason);
}

static void table_event(const results *all, const outcome *event) {
    print_event_heading(event);
    if (event->reason)
        return;
    const dipolar_process *process = dipolar_plan_process(event->plan);
    if (all->mapped_momenta)
        print_momenta(process, event->batch->event + event->slot * 4 * process->legs);
    print_dipoles(all, event);
    print_if_present("real", event->batch->real, event->slot);
    print_if_present("sum", event->batch->sum, event->slot);
    print_if_present("weight", event->batch->weight, event->slot);
}

void print_event(const results *all, const outcome *event) {
    if (all->settings->json)
        json_event(stdout, event);
    else
        table_event(all, event);
}

static void json_total(json *out, const char *key, const char *count_key, const total *sum) {
    if (sum->events == 0)
        return;
    dp_json_number(out, key, sum->value + sum->error);
    dp_json_integer(out, count_key, sum->events);
}

static void json_if_any(json *out, const char *key, int64_t count) {
    if (count > 0)
        dp_json_integer(out, key, count);
}

static void json_summary(const results *all, const char *process, const dipolar_engine *engine,
                         double seconds) {
    json out = json_lines(stdout);
    dp_json_begin_object(&out, NULL);
    if (process)
        dp_json_string(&out, "process", process);
    dp_json_integer(&out, "events", all->events);
    dp_json_begin_object(&out, "status");
    for (int status = 0; status < STATUS_COUNT; status++)
        if (status <= DIPOLAR_EVENT_RESCUED || all->by_status[status] > 0)
            dp_json_integer(&out, status_name(status), all->by_status[status]);
    dp_json_end_object(&out);
    json_if_any(&out, "nothing_to_subtract", all->nothing_to_subtract);
    json_if_any(&out, "reshuffled", all->reshuffled);
    json_if_any(&out, "counter_events", all->counter_events);
    json_total(&out, "real", "events_with_real", &all->real);
    json_total(&out, "sum", "events_with_sum", &all->sum);
    json_total(&out, "weight", "events_with_weight", &all->weight);
    dp_json_number(&out, "seconds", seconds);
    dp_json_number(&out, "events_per_second", (double)all->events / seconds);
    json_engine(&out, all->settings, engine);
    dp_json_end_object(&out);
}

static void print_total(const results *all, const char *name, const total *sum) {
    if (sum->events == 0)
        return;
    printf("%-10s %.12e", name, sum->value + sum->error);
    if (sum->events < all->events)
        printf(" (over %" PRId64 " of the events)", sum->events);
    printf("\n");
}

static void table_summary(const results *all, const char *process, const dipolar_engine *engine,
                          double seconds) {
    if (process)
        printf("%-10s %s\n", "process", process);
    printf("%-10s %" PRId64 ": %" PRId64 " ok", "events", all->events, all->by_status[DIPOLAR_EVENT_OK]);
    for (int status = DIPOLAR_EVENT_RESCUED; status < STATUS_COUNT; status++)
        if (all->by_status[status] > 0)
            printf(", %" PRId64 " %s", all->by_status[status], status_name(status));
    printf("\n");
    print_total(all, "real", &all->real);
    print_total(all, "sum", &all->sum);
    print_total(all, "weight", &all->weight);
    print_engine(all->settings, engine);
    if (dipolar_engine_describe(engine)->simulated)
        printf("%-10s not measured, since the device is simulated\n", "rate");
    else if (all->events > 0)
        printf("%-10s %.3g events/s (%.3g s, with %s)\n", "rate", (double)all->events / seconds, seconds,
               all->input ? "reading" : "generating");
}

void print_summary(const results *all, const char *process, const dipolar_engine *engine, double seconds) {
    if (all->settings->json)
        json_summary(all, process, engine, seconds);
    else
        table_summary(all, process, engine, seconds);
}
