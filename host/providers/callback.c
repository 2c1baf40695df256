#include "host/providers/callback.h"

#include <math.h>
#include <stdlib.h>

#include "host/backends/arrays.h"
#include "host/process/plan.h"
#include "host/support/error.h"

enum { PART_BYTES = 8 << 20, MOST_POINTS = 4096 };

/* The points of one request, packed without the events that are refused or cut. */
typedef struct workspace {
    int64_t count;
    int64_t events[MOST_POINTS];
    double momenta[MOST_POINTS * MAX_LEGS * 4];
    double vector[MOST_POINTS * 4];
    double alpha_s[MOST_POINTS];
    double first_answer[MOST_POINTS];
    double second_answer[MOST_POINTS];
    uint8_t status[MOST_POINTS];
    double rows[]; /* for the fields that the caller did not ask for */
} workspace;

static bool is_refused(const event_arrays *arrays, int64_t event) {
    return arrays->status[event] > DIPOLAR_EVENT_RESCUED;
}

static void pack(double *packed, const field *from, int64_t first_row, int64_t rows, const workspace *work) {
    for (int64_t point = 0; point < work->count; point++)
        for (int64_t row = 0; row < rows; row++)
            packed[point * rows + row] = *dp_cell(from, first_row + row, work->events[point]);
}

/* The answers start as NaN, so that one left unwritten refuses its event. */
static dipolar_points pack_points(const task *part, const dipolar_process *process, field_id momenta,
                                  int64_t slot, workspace *work) {
    const field *alpha_s = &part->arrays.fields[FIELD_ALPHA_S];
    pack(work->momenta, &part->arrays.fields[momenta], slot * process->legs * 4, process->legs * 4, work);
    for (int64_t point = 0; point < work->count; point++) {
        work->alpha_s[point] =
            alpha_s->data ? *dp_cell(alpha_s, 0, work->events[point]) : part->table->alpha_s;
        work->first_answer[point] = work->second_answer[point] = NAN;
    }
    return (dipolar_points){process->legs, process->incoming, process->flavours,
                            work->count,   work->momenta,     work->alpha_s};
}

static dipolar_status weigh_dipole(const dipolar_plan *plan, const task *part, int number, workspace *work,
                                   dipolar_error *error) {
    const dipolar_dipole *dipole = &plan->dipoles[number];
    const field *fields = part->arrays.fields;
    const field *scalar = &fields[FIELD_SCALAR], *tensor = &fields[FIELD_TENSOR],
                *value = &fields[FIELD_VALUE];
    work->count = 0;
    for (int64_t event = 0; event < part->count; event++) {
        *dp_cell(value, number, event) = 0;
        const bool is_cut = *dp_cell(scalar, number, event) == 0 && *dp_cell(tensor, number, event) == 0;
        if (!is_cut && !is_refused(&part->arrays, event))
            work->events[work->count++] = event;
    }
    if (work->count == 0)
        return DIPOLAR_OK;

    const bool with_spin = DIPOLE_ROWS(plan->table)[number].has_tensor;
    const dipolar_points points = pack_points(part, dipole->born, FIELD_MAPPED, number, work);
    pack(work->vector, &fields[FIELD_VECTOR], number * 4, 4, work);
    const dipolar_born_request request = {.points = &points,
                                          .born = dipole->born_index,
                                          .emitter = dipole->born_emitter,
                                          .spectator = dipole->born_spectator,
                                          .vector = with_spin ? work->vector : NULL,
                                          .colour = work->first_answer,
                                          .spin = with_spin ? work->second_answer : NULL};
    const int result = plan->options.provider.born(plan->options.provider.user, &request);
    if (result != 0)
        return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the provider returned %d for the Born '%s'", result,
                    dipole->born->name);

    for (int64_t point = 0; point < work->count; point++) {
        const int64_t event = work->events[point];
        const double spin_term = with_spin ? *dp_cell(tensor, number, event) * work->second_answer[point] : 0;
        const double contracted = *dp_cell(scalar, number, event) * work->first_answer[point] + spin_term;
        *dp_cell(value, number, event) = contracted * dipole->symmetry / dipole->casimir;
    }
    return DIPOLAR_OK;
}

static dipolar_status weigh_real(const dipolar_plan *plan, const task *part, workspace *work,
                                 dipolar_error *error) {
    work->count = 0;
    for (int64_t event = 0; event < part->count; event++)
        if (!is_refused(&part->arrays, event))
            work->events[work->count++] = event;
    if (work->count == 0)
        return DIPOLAR_OK;

    const dipolar_points points = pack_points(part, &plan->real.view, FIELD_EVENT, 0, work);
    const int result = plan->options.provider.real(plan->options.provider.user, &points, work->first_answer);
    if (result != 0)
        return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the provider returned %d for the real process '%s'",
                    result, plan->real.name);
    for (int64_t point = 0; point < work->count; point++)
        *dp_cell(&part->arrays.fields[FIELD_REAL], 0, work->events[point]) = work->first_answer[point];
    return DIPOLAR_OK;
}

static void subtract_dipoles(const dipolar_plan *plan, const event_arrays *arrays, int64_t event) {
    const event_arrays alone = dp_arrays_from(arrays, event);
    if (is_refused(&alone, 0)) {
        dp_blank_outputs(&alone, 1, *alone.status);
        return;
    }
    double sum = 0;
    for (int number = 0; number < plan->dipole_count; number++)
        sum += *dp_cell(&alone.fields[FIELD_VALUE], number, 0);
    const double weight = (plan->has_real ? *alone.fields[FIELD_REAL].data : 0) - sum;
    *alone.fields[FIELD_SUM].data = sum;
    if (plan->has_real)
        *alone.fields[FIELD_WEIGHT].data = weight;
    if (!isfinite(weight))
        dp_blank_outputs(&alone, 1, DIPOLAR_EVENT_SINGULAR);
}

static dipolar_status weigh_part(dipolar_engine *engine, const dipolar_plan *plan, task *part,
                                 workspace *work, dipolar_error *error) {
    double *spare = work->rows;
    for (field *f = part->arrays.fields + FIRST_OUTPUT_FIELD; f < part->arrays.fields + FIELD_COUNT; f++)
        if (!f->data)
            *f = dp_carve_field(&spare, f->rows, part->count);
    if (!part->arrays.status)
        part->arrays.status = work->status;

    task coefficients = *part;
    for (int id = FIELD_VALUE; id <= FIELD_WEIGHT; id++)
        coefficients.arrays.fields[id] = (field){0};
    TRY(dp_engine_run(engine, &coefficients, error));

    for (int number = 0; number < plan->dipole_count; number++)
        TRY(weigh_dipole(plan, part, number, work, error));
    if (plan->has_real)
        TRY(weigh_real(plan, part, work, error));
    for (int64_t event = 0; event < part->count; event++)
        subtract_dipoles(plan, &part->arrays, event);
    return DIPOLAR_OK;
}

/* The task with every field that a provider's answers need, asked for or not. */
static task with_intermediates(const dipolar_plan *plan, const task *job) {
    const int64_t dipoles = plan->dipole_count, legs = plan->real.view.legs;
    task whole = *job;
    field *fields = whole.arrays.fields;
    fields[FIELD_EVENT].rows = legs * 4;
    fields[FIELD_MAPPED].rows = dipoles * (legs - 1) * 4;
    fields[FIELD_VECTOR].rows = dipoles * 4;
    fields[FIELD_SCALAR].rows = fields[FIELD_TENSOR].rows = fields[FIELD_VALUE].rows = dipoles;
    fields[FIELD_REAL].rows = fields[FIELD_WEIGHT].rows = plan->has_real;
    fields[FIELD_SUM].rows = 1;
    return whole;
}

dipolar_status dp_weigh_by_callback(dipolar_engine *engine, const dipolar_plan *plan, const task *job,
                                    dipolar_error *error) {
    if (job->inputs_on_device || job->outputs_on_device)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "a provider runs on the host, so weights from it need the batch in host memory");
    const task whole = with_intermediates(plan, job);
    const int64_t event_bytes = dp_count_rows(&whole.arrays) * (int64_t)sizeof(double);
    const int64_t fitting = 1 + PART_BYTES / event_bytes;
    const int64_t step = fitting < MOST_POINTS ? fitting : MOST_POINTS;
    workspace *work = malloc(sizeof *work + (size_t)((job->count < step ? job->count : step) * event_bytes));
    if (!work)
        return FAIL_MEMORY(error);

    dipolar_status status = DIPOLAR_OK;
    for (int64_t first = 0; first < job->count && status == DIPOLAR_OK; first += step) {
        task part = dp_task_part(&whole, first, job->count - first < step ? job->count - first : step);
        status = weigh_part(engine, plan, &part, work, error);
        if (status == DIPOLAR_OK && job->totals)
            dp_add_events(job->totals, &part.arrays, part.count);
    }
    free(work);
    if (status != DIPOLAR_OK)
        dp_blank_outputs(&job->arrays, job->count, DIPOLAR_EVENT_FAILED);
    return status;
}
