#include "host/amplitudes/recursion/propagators.h"

#include <stdlib.h>

#include "host/amplitudes/recursion/currents.h"
#include "host/base/error.h"

typedef struct listing {
    tree_model model;
    propagator_list *lines;
} listing;

/* Many currents are built that no diagram contains, so this marks those that the amplitude reaches. */
static void mark_branches(planner_arena *arena, const current_graph *graph, const tree_current **marked) {
    const tree_current **waiting = TAKE(arena, graph->current_count, const tree_current *);
    waiting[0] = graph->amplitude;
    for (int count = 1; count > 0;) {
        const tree_current *current = waiting[--count];
        for (int member = 0; current->contributions && member < current->basis.count; member++)
            for (int part = 0; part < current->contributions[member].count; part++) {
                const tree_current *const *branch = current->contributions[member].items[part].vertex->branch;
                for (int n = 0; n < MOST_BRANCHES && branch[n]; n++)
                    if (!marked[branch[n]->number])
                        waiting[count++] = marked[branch[n]->number] = branch[n];
            }
    }
}

static bool is_internal(const tree_model *model, const tree_current *current) {
    const int legs = count_legs_in(current->legs);
    return legs > 1 && legs < model->process->legs - 1;
}

static propagator line_of(const tree_model *model, const tree_current *current) {
    const unsigned all = (1U << model->process->legs) - 1;
    const bool has_first_leg = current->legs & 1;
    const int field = current->field;
    return (propagator){.legs = has_first_leg ? all & ~current->legs : current->legs,
                        .particle = has_first_leg ? field : dp_antiparticle(field),
                        .mass = field == PHOTON_CODE ? 0 : dipolar_options_mass(model->options, field),
                        .width = dp_field_width(model, field)};
}

static dipolar_status list_lines(planner_arena *arena, void *context, dipolar_error *error) {
    const listing *job = context;
    const current_graph graph = dp_build_currents(arena, &job->model);
    if (!graph.amplitude)
        return DIPOLAR_OK;
    const tree_current **marked = TAKE(arena, graph.current_count, const tree_current *);
    mark_branches(arena, &graph, marked);

    propagator_list *lines = job->lines;
    lines->items = calloc((size_t)graph.current_count, sizeof *lines->items);
    if (!lines->items)
        return FAIL_MEMORY(error);
    for (int n = 0; n < graph.current_count; n++)
        if (marked[n] && is_internal(&job->model, marked[n]))
            lines->items[lines->count++] = line_of(&job->model, marked[n]);
    return DIPOLAR_OK;
}

dipolar_status dp_list_propagators(const dipolar_process *process, const dipolar_options *options,
                                   propagator_list *lines, dipolar_error *error) {
    *lines = (propagator_list){0};
    listing job = {.lines = lines};
    TRY(dp_model_for(process, options, &job.model, error));
    return dp_with_arena(list_lines, &job, options, error);
}

typedef struct diagram_search {
    tree_model model;
    wanted_lines wanted;
    bool found;
} diagram_search;

/* Bit s is set if some tree has just the set s of the wanted lines. */
typedef uint64_t line_sets;

static line_sets unions_of(line_sets first, line_sets second) {
    line_sets unions = 0;
    for (line_sets a = first; a; a &= a - 1)
        for (line_sets b = second; b; b &= b - 1)
            unions |= UINT64_C(1) << (__builtin_ctzll(a) | __builtin_ctzll(b));
    return unions;
}

/* `known` has the sets of the current's branches. */
static line_sets sets_of(const diagram_search *search, const tree_current *current, const line_sets *known) {
    if (!current->contributions)
        return 1;
    line_sets sets = 0;
    for (int member = 0; member < current->basis.count; member++)
        for (int part = 0; part < current->contributions[member].count; part++) {
            const tree_current *const *branch = current->contributions[member].items[part].vertex->branch;
            line_sets joined = 1;
            for (int n = 0; n < MOST_BRANCHES && branch[n]; n++)
                joined = unions_of(joined, known[branch[n]->number]);
            sets |= joined;
        }
    if (!is_internal(&search->model, current))
        return sets;
    const propagator line = line_of(&search->model, current);
    return unions_of(sets, UINT64_C(1) << search->wanted.match(&line, search->wanted.context));
}

static dipolar_status search_diagrams(planner_arena *arena, void *context, dipolar_error *error) {
    (void)error;
    diagram_search *search = context;
    const current_graph graph = dp_build_currents(arena, &search->model);
    if (!graph.amplitude)
        return DIPOLAR_OK;
    const tree_current **marked = TAKE(arena, graph.current_count, const tree_current *);
    line_sets *known = TAKE(arena, graph.current_count, line_sets);
    mark_branches(arena, &graph, marked);
    for (int legs = 1; legs < search->model.process->legs; legs++)
        for (int n = 0; n < graph.current_count; n++)
            if (marked[n] && count_legs_in(marked[n]->legs) == legs)
                known[n] = sets_of(search, marked[n], known);
    const unsigned all = (1U << search->wanted.count) - 1;
    search->found = sets_of(search, graph.amplitude, known) >> all & 1;
    return DIPOLAR_OK;
}

dipolar_status dp_find_diagram(const dipolar_process *process, const dipolar_options *options,
                               wanted_lines wanted, bool *found, dipolar_error *error) {
    diagram_search search = {.wanted = wanted};
    TRY(dp_model_for(process, options, &search.model, error));
    TRY(dp_with_arena(search_diagrams, &search, options, error));
    *found = search.found;
    return DIPOLAR_OK;
}
