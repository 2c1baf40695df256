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
    for (int n = 0; n < graph.current_count; n++) {
        const int legs = marked[n] ? count_legs_in(marked[n]->legs) : 0;
        if (legs > 1 && legs < job->model.process->legs - 1)
            lines->items[lines->count++] = line_of(&job->model, marked[n]);
    }
    return DIPOLAR_OK;
}

dipolar_status dp_list_propagators(const dipolar_process *process, const dipolar_options *options,
                                   propagator_list *lines, dipolar_error *error) {
    *lines = (propagator_list){0};
    listing job = {.lines = lines};
    TRY(dp_model_for(process, options, &job.model, error));
    return dp_with_arena(list_lines, &job, options, error);
}
