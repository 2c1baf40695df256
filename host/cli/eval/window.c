#include "window.h"

#include <stdlib.h>
#include <string.h>

#include "../report.h"
#include "output.h"

/* One event of 20 gluons, with every output, takes 2.4 MB. */
enum { ARENA_BYTES = 16 << 20, MOST_EVENTS = 1 << 15, MOST_GROUPS = 1 << 13, GROUP_SLOTS = 32749 };

/* A GPU needs more at a time: this many events, within this many bytes, for each multiprocessor. */
enum { MULTIPROCESSOR_EVENTS = 1024, MULTIPROCESSOR_BYTES = 4 << 20 };

/* The window's events of one plan. */
typedef struct group {
    const dipolar_plan *plan;
    size_t event_bytes; /* In the batch, with the outputs. */
    double *momenta;
    dipolar_batch batch;
} group;

typedef struct entry {
    outcome outcome;
    group *group; /* NULL for an event that is not evaluated. */
    const double *momenta;
} entry;

struct event_window {
    dipolar_engine *engine;
    results *results;
    char *arena;
    size_t arena_bytes;
    int most_events;
    size_t used;
    size_t promised; /* To the batches, which are laid out when their sizes are known. */
    int count;
    int group_count;
    group groups[MOST_GROUPS];
    uint16_t slots[GROUP_SLOTS]; /* A hash table of groups by their plans, counting from 1. */
    entry entries[];
};

event_window *window_create(dipolar_engine *engine, results *all) {
    const int multiprocessors = dipolar_engine_describe(engine)->multiprocessors;
    const int for_device = multiprocessors * MULTIPROCESSOR_EVENTS,
              events = for_device > MOST_EVENTS ? for_device : MOST_EVENTS;
    const size_t bytes = ARENA_BYTES + (size_t)multiprocessors * MULTIPROCESSOR_BYTES;
    event_window *window = calloc(1, sizeof *window + (size_t)events * sizeof(entry));
    char *arena = malloc(bytes);
    if (!window || !arena) {
        free(window);
        free(arena);
        return NULL;
    }
    window->engine = engine;
    window->results = all;
    window->arena = arena;
    window->arena_bytes = bytes;
    window->most_events = events;
    return window;
}

void window_destroy(event_window *window) {
    if (window)
        free(window->arena);
    free(window);
}

static size_t aligned(size_t bytes) { return (bytes + sizeof(double) - 1) / sizeof(double) * sizeof(double); }

static void *take(event_window *window, size_t bytes) {
    void *taken = window->arena + window->used;
    window->used += aligned(bytes);
    return taken;
}

static size_t momenta_bytes(const dipolar_plan *plan) {
    return 4 * (size_t)dipolar_plan_process(plan)->legs * sizeof(double);
}

/* Returns the bytes of output for one event. Given a `batch`, also takes its arrays from the arena. */
static size_t lay_out(event_window *window, const dipolar_plan *plan, dipolar_batch *batch) {
    const size_t legs = (size_t)dipolar_plan_process(plan)->legs;
    const size_t dipoles = (size_t)dipolar_plan_dipole_count(plan);
    const bool detailed = needs_every_value(window->results);
    const bool has_borns = dipolar_plan_has_borns(plan);
    dipolar_batch none = {0};
    dipolar_batch *to = batch ? batch : &none;
    const struct {
        double **array;
        bool wanted;
        size_t length;
    } outputs[] = {
        {&to->event, detailed, 4 * legs},
        {&to->mapped, detailed, dipoles * 4 * (legs - 1)},
        {&to->variables, detailed, dipoles * 2},
        {&to->scalar, detailed, dipoles},
        {&to->tensor, detailed, dipoles},
        {&to->vector, detailed, dipoles * 4},
        {&to->average, detailed, dipoles},
        {&to->value, detailed && has_borns, dipoles},
        {&to->real, dipolar_plan_has_real(plan), 1},
        {&to->sum, has_borns, 1},
        {&to->weight, has_weight(plan), 1},
    };
    size_t bytes = aligned(sizeof *to->status);
    to->status = take(window, (size_t)to->count);
    for (size_t i = 0; i < sizeof outputs / sizeof *outputs; i++) {
        if (!outputs[i].wanted)
            continue;
        bytes += outputs[i].length * sizeof(double);
        *outputs[i].array = take(window, (size_t)to->count * outputs[i].length * sizeof(double));
    }
    return bytes;
}

static int evaluate(event_window *window, const dipolar_plan *plan, dipolar_batch *batch) {
    dipolar_error error;
    (void)lay_out(window, plan, batch);
    return dipolar_evaluate(window->engine, plan, batch, &error) == DIPOLAR_OK ? EXIT_OK
                                                                               : report_error(&error);
}

/* `momenta` is NULL for a generated event. */
static void pass_on(event_window *window, outcome event, const double *momenta) {
    char reason[DIPOLAR_MESSAGE_SIZE] = "the generated event cannot be evaluated";
    event.event = window->results->events;
    event.names_file = window->results->has_several_files;
    if (event.plan) {
        event.process = dipolar_plan_process(event.plan)->name;
        event.status = event.batch->status[event.slot];
    }
    if (event.plan && event.status > DIPOLAR_EVENT_RESCUED) {
        if (momenta)
            dipolar_explain(event.plan, momenta, event.status, reason, sizeof reason);
        event.reason = reason;
    }
    results_add(window->results, &event);
}

static int evaluate_groups(event_window *window) {
    for (group *g = window->groups; g < window->groups + window->group_count; g++)
        g->batch.momenta = g->momenta = take(window, (size_t)g->batch.count * momenta_bytes(g->plan));
    for (const entry *e = window->entries; e < window->entries + window->count; e++) {
        if (!e->group)
            continue;
        const size_t bytes = momenta_bytes(e->group->plan);
        memcpy((char *)e->group->momenta + (size_t)e->outcome.slot * bytes, e->momenta, bytes);
    }
    int status = EXIT_OK;
    for (group *g = window->groups; g < window->groups + window->group_count && status == EXIT_OK; g++)
        status = evaluate(window, g->plan, &g->batch);
    return status;
}

int window_flush(event_window *window) {
    const int status = evaluate_groups(window);
    for (int i = 0; i < window->count && status == EXIT_OK; i++)
        pass_on(window, window->entries[i].outcome, window->entries[i].momenta);
    window->used = window->promised = 0;
    window->count = window->group_count = 0;
    memset(window->slots, 0, sizeof window->slots);
    return output_goes_on(window->results->output) ? status : EXIT_FAILED;
}

static int make_room(event_window *window, size_t bytes) {
    const bool fits = window->used + window->promised + bytes <= window->arena_bytes &&
                      window->count < window->most_events && window->group_count < MOST_GROUPS;
    return fits ? EXIT_OK : window_flush(window);
}

/* The slot of the plan's group, or else the empty one where that belongs. */
static uint16_t *slot_of(event_window *window, const dipolar_plan *plan) {
    size_t slot = (uintptr_t)plan % GROUP_SLOTS;
    while (window->slots[slot] && window->groups[window->slots[slot] - 1].plan != plan)
        slot = (slot + 1) % GROUP_SLOTS;
    return &window->slots[slot];
}

static const void *keep(event_window *window, const void *data, size_t bytes) {
    return memcpy(take(window, bytes), data, bytes);
}

int window_add(event_window *window, const dipolar_record *record, const dipolar_plan *plan) {
    const int number = *slot_of(window, plan);
    const size_t bytes = momenta_bytes(plan);
    const size_t in_batch =
        number ? window->groups[number - 1].event_bytes : bytes + lay_out(window, plan, NULL);
    const int status = make_room(window, bytes + in_batch);
    if (status != EXIT_OK)
        return status;
    uint16_t *slot = slot_of(window, plan); /* A flush has emptied it. */
    if (*slot == 0) {
        window->groups[window->group_count++] =
            (group){.plan = plan, .event_bytes = in_batch, .batch = {.size = sizeof(dipolar_batch)}};
        *slot = (uint16_t)window->group_count;
    }
    group *own = &window->groups[*slot - 1];
    window->promised += in_batch;
    entry *added = &window->entries[window->count++];
    *added =
        (entry){.outcome = outcome_of(record), .group = own, .momenta = keep(window, record->momenta, bytes)};
    added->outcome.plan = plan;
    added->outcome.batch = &own->batch;
    added->outcome.slot = own->batch.count++;
    return EXIT_OK;
}

int window_add_refused(event_window *window, const dipolar_record *record, int status, const char *process,
                       const char *reason) {
    const size_t process_bytes = strlen(process) + 1;
    const size_t reason_bytes = strlen(reason) + 1;
    const int flushed = make_room(window, aligned(process_bytes) + aligned(reason_bytes));
    if (flushed != EXIT_OK)
        return flushed;
    outcome refused = outcome_of(record);
    refused.status = status;
    refused.process = keep(window, process, process_bytes);
    refused.reason = keep(window, reason, reason_bytes);
    window->entries[window->count++] = (entry){.outcome = refused};
    return EXIT_OK;
}

int window_generate(event_window *window, const dipolar_plan *plan, dipolar_generator generator,
                    int64_t count) {
    const int64_t most = (int64_t)(window->arena_bytes / lay_out(window, plan, NULL));
    int status = EXIT_OK;
    do {
        dipolar_batch batch = {
            .size = sizeof batch, .count = count < most ? count : most, .generator = &generator};
        status = evaluate(window, plan, &batch);
        for (int64_t slot = 0; slot < batch.count && status == EXIT_OK; slot++)
            pass_on(window, (outcome){.plan = plan, .batch = &batch, .slot = slot}, NULL);
        window->used = 0;
        generator.first_event += (uint64_t)batch.count;
        count -= batch.count;
        if (!output_goes_on(window->results->output))
            status = EXIT_FAILED;
    } while (count > 0 && status == EXIT_OK);
    return status;
}
