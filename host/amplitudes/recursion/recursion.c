#include "host/amplitudes/recursion/recursion.h"

#include <stdlib.h>
#include <string.h>

#include "host/amplitudes/recursion/helicities.h"
#include "host/amplitudes/recursion/matrices.h"
#include "host/base/error.h"

typedef struct census {
    tree_model model;
    int64_t diagrams;
} census;

static dipolar_status take_census(planner_arena *arena, void *context, dipolar_error *error) {
    (void)error;
    census *taken = context;
    const tree_current *amplitude = dp_build_currents(arena, &taken->model).amplitude;
    taken->diagrams = amplitude ? amplitude->diagrams : 0;
    return DIPOLAR_OK;
}

dipolar_status dp_count_diagrams(const dipolar_process *process, const dipolar_options *options,
                                 exclusions excluded, int64_t *diagrams, dipolar_error *error) {
    census taken = {0};
    TRY(dp_model_for(process, options, &taken.model, error));
    taken.model.excluded = excluded;
    TRY(dp_with_arena(take_census, &taken, options, error));
    *diagrams = taken.diagrams;
    return DIPOLAR_OK;
}

static dipolar_status refuse_empty(const tree_model *model, dipolar_error *error) {
    int64_t diagrams = 0;
    if (dp_excludes_any(model->excluded))
        TRY(dp_count_diagrams(model->process, model->options, (exclusions){0}, &diagrams, error));
    if (diagrams == 0)
        return dp_refuse_without_diagrams(model, error);
    return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "'%s' has no tree diagram that %s leaves in",
                model->process->name, dp_spell_exclusions(model->excluded).text);
}

dipolar_status dp_recursion_check(const dipolar_process *process, const dipolar_options *options,
                                  dipolar_error *error) {
    census taken = {0};
    TRY(dp_model_for(process, options, &taken.model, error));
    TRY(dp_with_arena(take_census, &taken, options, error));
    return taken.diagrams > 0 ? DIPOLAR_OK : refuse_empty(&taken.model, error);
}

/* Returns the first slot after the legs'. */
static int describe_legs(const dipolar_process *process, recursion_leg *legs) {
    static const int STATE_SLOTS[] = {
        [LEG_SCALAR] = 1, [LEG_MASSLESS_FERMION] = 2, [LEG_MASSIVE_FERMION] = 4, [LEG_GLUON] = 2};
    int slots = ZERO_SLOT + 1;
    for (int leg = 0; leg < process->legs; leg++) {
        const field_spin field = dp_field_spin(process->flavours[leg]);
        leg_spin spin = field == VECTOR_FIELD ? LEG_GLUON : LEG_SCALAR;
        if (field == FERMION_FIELD)
            spin = process->masses[leg] > 0 ? LEG_MASSIVE_FERMION : LEG_MASSLESS_FERMION;
        legs[leg] = (recursion_leg){spin, slots, process->masses[leg]};
        slots += LEG_STATES + STATE_SLOTS[spin];
    }
    return slots;
}

/* Every incoming fermion counts two helicities, a neutrino too. */
static quad overall_factor(const tree_model *model, const recursion_table *head) {
    quad factor = 1;
    for (int leg = 0; leg < head->incoming; leg++)
        factor /= abs(model->process->colours[leg]) * (head->leg[leg].spin == LEG_SCALAR ? 1 : 2);
    for (int power = 0; power < head->alpha_s_power; power++)
        factor *= 2 * QUAD_PI; /* g^2 / 2, for the generators' norm */
    for (int power = 0; power < model->order; power++)
        factor *= 4 * QUAD_PI * dipolar_options_get(model->options, DIPOLAR_ALPHA_EM);
    return factor;
}

static const precise *number_matrices(planner_arena *arena, const amplitude_request *request,
                                      const colour_basis *basis, recursion_table *head) {
    leg_pair_index pairs[1 + RECURSION_LEGS * (RECURSION_LEGS - 1) / 2] = {[PLAIN_MATRIX] = {NO_LEG, NO_LEG}};
    const int *colours = request->process->colours;
    head->matrix_count = 1;
    for (int i = 0; i < head->legs && request->with_correlators; i++)
        for (int k = 0; k < i; k++)
            if (colours[i] != 1 && colours[k] != 1) {
                head->matrix[i][k] = head->matrix[k][i] = (uint8_t)head->matrix_count;
                pairs[head->matrix_count++] = (leg_pair_index){i, k};
            }
    return dp_colour_matrices(arena, basis, pairs, head->matrix_count);
}

/* Without `data`, the new bytes are left to the caller. */
static dipolar_status append(growing_table *table, const void *data, int count, size_t size,
                             dipolar_error *error) {
    const size_t bytes = (size_t)count * size, padding = -bytes % sizeof(double);
    char *grown = realloc(table->memory, table->bytes + bytes + padding);
    if (!grown)
        return FAIL_MEMORY(error);
    if (data)
        memcpy(grown + table->bytes, data, bytes);
    memset(grown + table->bytes + bytes, 0, padding);
    table->memory = grown;
    table->bytes += bytes + padding;
    return DIPOLAR_OK;
}

/* A slot holds a four-vector. */
static void reserve_workspace(growing_table *table, const recursion_table *recursion) {
    const int64_t workspace = 4 * (int64_t)recursion->slots;
    if (workspace > table->workspace)
        table->workspace = workspace;
}

typedef struct planning {
    const amplitude_request *request;
    tree_model model;
    growing_table *table;
} planning;

static dipolar_status plan_amplitude(planner_arena *arena, void *context, dipolar_error *error) {
    const planning *job = context;
    const dipolar_process *process = job->request->process;
    const current_graph graph = dp_build_currents(arena, &job->model);
    if (!graph.amplitude)
        return refuse_empty(&job->model, error);

    recursion_table head = {.legs = process->legs,
                            .incoming = process->incoming,
                            .alpha_s_power = process->legs - 2 - job->model.order,
                            .colours = graph.amplitude->basis.count};
    head.first_amplitude = describe_legs(process, head.leg);
    assembler code = dp_assembler(arena, head.first_amplitude + head.colours);
    const helicity_count helicities = dp_write_helicities(&code, &graph, &head);
    const finished_schedule schedule = dp_finish_schedule(&code);
    if (schedule.slots > MOST_SLOTS || code.constants.count > MOST_CONSTANTS)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "'%s' is too large for the recursion's schedule",
                    process->name);
    head.pairs = helicities.pairs;
    head.slots = schedule.slots;
    head.constant_count = code.constants.count;
    head.factor =
        make_precise(overall_factor(&job->model, &head) * helicities.multiplicity / job->request->identical);
    const precise *matrices = number_matrices(arena, job->request, &graph.amplitude->basis, &head);

    reserve_workspace(job->table, &head);
    TRY(append(job->table, &head, 1, sizeof head, error));
    TRY(append(job->table, code.constants.items, head.constant_count, sizeof(precise), error));
    TRY(append(job->table, matrices, head.matrix_count * head.colours * (head.colours + 1) / 2,
               sizeof(precise), error));
    return append(job->table, schedule.steps, schedule.step_count, sizeof(schedule_step), error);
}

/* Appends the recursion that is item `number` of a list. */
typedef dipolar_status recursion_maker(growing_table *table, const void *list, int number,
                                       dipolar_error *error);

static dipolar_status append_with_directory(growing_table *table, recursion_maker *make, const void *list,
                                            int count, dipolar_error *error) {
    const growing_table before = *table;
    dipolar_status status = append(table, NULL, count, sizeof(int64_t), error);
    for (int number = 0; number < count && status == DIPOLAR_OK; number++) {
        int64_t *directory = (int64_t *)((char *)table->memory + before.bytes);
        directory[number] = (int64_t)(table->bytes - before.bytes);
        status = make(table, list, number, error);
    }
    if (status != DIPOLAR_OK)
        *table = (growing_table){table->memory, before.bytes, before.workspace};
    return status;
}

typedef struct request_list {
    const amplitude_request *requests;
    const dipolar_options *options;
} request_list;

static dipolar_status plan_recursion(growing_table *table, const void *list, int number,
                                     dipolar_error *error) {
    const request_list *wanted = list;
    planning job = {.request = &wanted->requests[number], .table = table};
    TRY(dp_model_for(job.request->process, wanted->options, &job.model, error));
    return dp_with_arena(plan_amplitude, &job, wanted->options, error);
}

dipolar_status dp_append_recursions(growing_table *table, const amplitude_request *requests, int count,
                                    const dipolar_options *options, dipolar_error *error) {
    return append_with_directory(table, plan_recursion, &(request_list){requests, options}, count, error);
}

static dipolar_status copy_recursion(growing_table *table, const void *list, int number,
                                     dipolar_error *error) {
    const planned_recursion *recursion = (const planned_recursion *)list + number;
    reserve_workspace(table, recursion->table);
    return append(table, recursion->table, 1, recursion->bytes, error);
}

dipolar_status dp_copy_recursions(growing_table *table, const planned_recursion *recursions, int count,
                                  dipolar_error *error) {
    return append_with_directory(table, copy_recursion, recursions, count, error);
}
