#include "host/providers/callback.h"

#include <math.h>

#include "host/backends/arrays.h"
#include "host/process/plan.h"
#include "host/providers/requests.h"
#include "host/support/error.h"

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
        if (!is_cut && !dp_is_refused(&part->arrays, event))
            work->events[work->count++] = event;
    }
    if (work->count == 0)
        return DIPOLAR_OK;

    const bool with_spin = DIPOLE_ROWS(plan->table)[number].has_tensor;
    const dipolar_points points = dp_pack_points(part, dipole->born, FIELD_MAPPED, number, work);
    dp_pack(work->vector, &fields[FIELD_VECTOR], number * 4, 4, work);
    TRY(dp_ask_for_born(&plan->options.provider, dipole->born, dipole->born_index, dipole->born_emitter,
                        dipole->born_spectator, &points, work, error));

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
    dp_select_unrefused(part, work);
    if (work->count == 0)
        return DIPOLAR_OK;

    const dipolar_points points = dp_pack_points(part, &plan->real.view, FIELD_EVENT, 0, work);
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
    if (dp_is_refused(&alone, 0)) {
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

static dipolar_status weigh_part(dipolar_engine *engine, const task *part, workspace *work,
                                 dipolar_error *error) {
    const dipolar_plan *plan = part->subject;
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
    const task whole = with_intermediates(plan, job);
    return dp_run_in_parts(engine, &whole, weigh_part, error);
}
