#include "host/subtraction/dipoles/callback.h"

#include "host/amplitudes/provider/requests.h"
#include "host/backends/arrays.h"
#include "host/base/error.h"
#include "host/subtraction/dipoles/plan.h"
#include "kernels/subtraction/dipoles/contraction.h"

static dipolar_status ask_for_real(const dipolar_plan *plan, const dipolar_points *points, double *squared,
                                   dipolar_error *error) {
    const int result = plan->options.provider.real(plan->options.provider.user, points, squared);
    if (result != 0)
        return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the provider returned %d for the real process '%s'",
                    result, plan->real.name);
    return DIPOLAR_OK;
}

static dipolar_born_request request_for(const dipolar_dipole *dipole, const dipolar_points *points,
                                        const double *vector, double *colour, double *spin) {
    return (dipolar_born_request){
        points, dipole->born_index, dipole->born_emitter, dipole->born_spectator, vector, colour, spin};
}

/* The task of the mappings and coefficients alone. */
static task without_amplitudes(const task *job) {
    task coefficients = *job;
    coefficients.arrays.fields[FIELD_CORRELATORS] = (field){0};
    for (int id = FIELD_VALUE; id <= FIELD_WEIGHT; id++)
        coefficients.arrays.fields[id] = (field){0};
    return coefficients;
}

static dipolar_status fetch_born(const dipolar_plan *plan, const task *part, int number, workspace *work,
                                 dipolar_error *error) {
    const dipolar_dipole *dipole = &plan->dipoles[number];
    const field *fields = part->arrays.fields;
    work->count = 0;
    for (int64_t n = 0; n < part->count; n++)
        if (!dp_is_refused(&part->arrays, n) && needs_correlators(&part->arrays, number, n))
            work->events[work->count++] = n;
    if (work->count == 0)
        return DIPOLAR_OK;

    const dipolar_points points = dp_pack_points(part, dipole->born, FIELD_MAPPED, number, work);
    dp_pack(work->vector, &fields[FIELD_VECTOR], number * 4, 4, work);
    TRY(dp_ask_for_born(&plan->options.provider, dipole->born,
                        request_for(dipole, &points, work->vector, work->first_answer, work->second_answer),
                        error));
    dp_unpack(&fields[FIELD_CORRELATORS], 2 * number, work->first_answer, work);
    dp_unpack(&fields[FIELD_CORRELATORS], 2 * number + 1, work->second_answer, work);
    return DIPOLAR_OK;
}

static dipolar_status fetch_real(const dipolar_plan *plan, const task *part, workspace *work,
                                 dipolar_error *error) {
    dp_select_unrefused(part, work);
    if (work->count == 0)
        return DIPOLAR_OK;
    const dipolar_points points = dp_pack_points(part, &plan->real.view, FIELD_EVENT, 0, work);
    TRY(ask_for_real(plan, &points, work->first_answer, error));
    dp_unpack(&part->arrays.fields[FIELD_REAL], 0, work->first_answer, work);
    return DIPOLAR_OK;
}

static dipolar_status weigh_on_host(dipolar_engine *engine, const task *part, workspace *work,
                                    dipolar_error *error) {
    const dipolar_plan *plan = part->subject;
    const task coefficients = without_amplitudes(part);
    TRY(dp_engine_run(engine, &coefficients, error));
    for (int number = 0; number < plan->dipole_count; number++)
        TRY(fetch_born(plan, part, number, work, error));
    if (plan->amplitudes.has_real)
        TRY(fetch_real(plan, part, work, error));
    for (int64_t n = 0; n < part->count; n++)
        contract_event(plan->table, &part->arrays, n);
    return DIPOLAR_OK;
}

static dipolar_status weigh_on_device(device_part *part, dipolar_error *error) {
    const dipolar_plan *plan = part->job.subject;
    const field *fields = part->job.arrays.fields, *answers = &fields[FIELD_CORRELATORS];
    const task coefficients = without_amplitudes(&part->job);
    TRY(dp_prepare_on_device(part, error));
    TRY(part->run(part, &coefficients, error));
    for (int number = 0; number < plan->dipole_count; number++) {
        const dipolar_dipole *dipole = &plan->dipoles[number];
        const dipolar_points points = dp_points_on_device(part, dipole->born, FIELD_MAPPED, number);
        TRY(dp_ask_for_born(&plan->options.provider, dipole->born,
                            request_for(dipole, &points, dp_cell(&fields[FIELD_VECTOR], 4 * number, 0),
                                        dp_cell(answers, 2 * number, 0), dp_cell(answers, 2 * number + 1, 0)),
                            error));
    }
    if (plan->amplitudes.has_real) {
        const dipolar_points points = dp_points_on_device(part, &plan->real.view, FIELD_EVENT, 0);
        TRY(dp_fill_on_device(part, fields[FIELD_REAL].data, 1, NAN, error));
        TRY(ask_for_real(plan, &points, fields[FIELD_REAL].data, error));
    }
    task contraction = part->job;
    contraction.kernel = KERNEL_CONTRACTION;
    contraction.fixed = (fixed_part){0};
    contraction.generates = false;
    return part->run(part, &contraction, error);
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
    fields[FIELD_REAL].rows = fields[FIELD_WEIGHT].rows = plan->amplitudes.has_real;
    fields[FIELD_CORRELATORS].rows = 2 * dipoles;
    fields[FIELD_SUM].rows = 1;
    return whole;
}

dipolar_status dp_weigh_by_callback(dipolar_engine *engine, const dipolar_plan *plan, const task *job,
                                    dipolar_error *error) {
    const task whole = with_intermediates(plan, job);
    return plan->options.provider_is_on_device ? dp_run_in_steps(engine, &whole, weigh_on_device, error)
                                               : dp_run_in_parts(engine, &whole, weigh_on_host, error);
}
