/* Correlators from the caller's provider. One run repairs the events, which the provider is then shown, and
 * a second one takes its answers as input. */
#include <string.h>

#include "dipolar/device.h"
#include "host/amplitudes/provider/requests.h"
#include "host/backends/arrays.h"
#include "host/subtraction/operators/operators.h"

static task repair_of(const task *part) {
    task repair = *part;
    repair.arrays.fields[FIELD_CORRELATORS] = (field){0};
    for (int id = FIELD_EVENT + 1; id < FIELD_COUNT; id++)
        repair.arrays.fields[id] = (field){0};
    return repair;
}

static dipolar_status ask_for_pair(const task *part, int channel, const pair_row *row, workspace *work,
                                   dipolar_error *error) {
    const dipolar_operators *operators = part->subject;
    const dipolar_process *born = operators->info.borns[channel];
    const dipolar_points points = dp_pack_points(part, born, FIELD_EVENT, 0, work);
    const dipolar_born_request request = {
        &points, channel, row->leg[0], row->leg[1], work->vector, work->first_answer, work->second_answer};
    TRY(dp_ask_for_born(&operators->options.provider, born, request, error));
    for (int side = 0; side < 2; side++)
        dp_unpack(&part->arrays.fields[FIELD_CORRELATORS],
                  channel * operators->info.pairs + row->number[side], work->first_answer, work);
    return DIPOLAR_OK;
}

static dipolar_status evaluate_on_host(dipolar_engine *engine, const task *part, workspace *work,
                                       dipolar_error *error) {
    const operator_table *table = (const operator_table *)part->table;
    const field *correlators = &part->arrays.fields[FIELD_CORRELATORS];
    const task repair = repair_of(part);
    TRY(dp_engine_run(engine, &repair, error));
    dp_select_unrefused(part, work);
    /* A provider expects a spin vector with every gluon. This one serves, as its answer goes unread. */
    memset(work->vector, 0, (size_t)work->count * 4 * sizeof(double));
    memset(correlators->data, 0, (size_t)(correlators->rows * part->count) * sizeof(double));
    for (int channel = 0; channel < table->channels && work->count > 0; channel++)
        for (int number = 0; number < table->pairs / 2; number++)
            TRY(ask_for_pair(part, channel, &PAIR_ROWS(table)[number], work, error));
    return dp_engine_run(engine, part, error);
}

/* On the device, FIELD_VECTOR holds that vector, and FIELD_TENSOR the answer. */
static dipolar_status ask_for_pair_on_device(device_part *part, int channel, const pair_row *row,
                                             dipolar_error *error) {
    const dipolar_operators *operators = part->job.subject;
    const dipolar_process *born = operators->info.borns[channel];
    const field *fields = part->job.arrays.fields;
    double *sides[2];
    for (int side = 0; side < 2; side++)
        sides[side] =
            dp_cell(&fields[FIELD_CORRELATORS], channel * operators->info.pairs + row->number[side], 0);
    const dipolar_points points = dp_points_on_device(part, born, FIELD_EVENT, 0);
    const dipolar_born_request request = {&points,
                                          channel,
                                          row->leg[0],
                                          row->leg[1],
                                          fields[FIELD_VECTOR].data,
                                          sides[0],
                                          fields[FIELD_TENSOR].data};
    TRY(dp_ask_for_born(&operators->options.provider, born, request, error));
    return dipolar_device_copy_async(part->device, sides[1], sides[0],
                                     (size_t)part->job.count * sizeof(double), part->stream, error);
}

static dipolar_status evaluate_on_device(device_part *part, dipolar_error *error) {
    const operator_table *table = (const operator_table *)part->job.table;
    const task repair = repair_of(&part->job);
    TRY(dp_prepare_on_device(part, error));
    TRY(part->run(part, &repair, error));
    TRY(dp_fill_on_device(part, part->job.arrays.fields[FIELD_VECTOR].data, 4, 0, error));
    for (int channel = 0; channel < table->channels; channel++)
        for (int number = 0; number < table->pairs / 2; number++)
            TRY(ask_for_pair_on_device(part, channel, &PAIR_ROWS(table)[number], error));
    return part->run(part, &part->job, error);
}

dipolar_status dp_operators_by_callback(dipolar_engine *engine, const task *job, dipolar_error *error) {
    const operator_table *table = (const operator_table *)job->table;
    task whole = *job;
    whole.arrays.fields[FIELD_EVENT].rows = 4 * table->legs.count;
    whole.arrays.fields[FIELD_CORRELATORS].rows = table->channels * table->pairs;
    if (!((const dipolar_operators *)job->subject)->options.provider_is_on_device)
        return dp_run_in_parts(engine, &whole, evaluate_on_host, error);
    whole.arrays.fields[FIELD_VECTOR].rows = 4;
    whole.arrays.fields[FIELD_TENSOR].rows = 1;
    return dp_run_in_steps(engine, &whole, evaluate_on_device, error);
}
