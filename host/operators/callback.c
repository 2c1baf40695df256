/* Correlators from the caller's provider. One run repairs the events, which the provider is then shown, and
 * a second one takes its answers as input. */
#include <string.h>

#include "host/backends/arrays.h"
#include "host/operators/operators.h"
#include "host/providers/requests.h"

static dipolar_status repair_events(dipolar_engine *engine, const task *part, dipolar_error *error) {
    task repair = *part;
    repair.arrays.fields[FIELD_CORRELATORS] = (field){0};
    for (int id = FIELD_EVENT + 1; id < FIELD_COUNT; id++)
        repair.arrays.fields[id] = (field){0};
    return dp_engine_run(engine, &repair, error);
}

static dipolar_status ask_for_pair(const task *part, int channel, const pair_row *row, workspace *work,
                                   dipolar_error *error) {
    const dipolar_operators *operators = part->subject;
    const dipolar_process *born = operators->info.borns[channel];
    const dipolar_points points = dp_pack_points(part, born, FIELD_EVENT, 0, work);
    TRY(dp_ask_for_born(&operators->options.provider, born, channel, row->leg[0], row->leg[1], &points, work,
                        error));
    for (int side = 0; side < 2; side++)
        for (int64_t point = 0; point < work->count; point++)
            *dp_cell(&part->arrays.fields[FIELD_CORRELATORS],
                     channel * operators->info.pairs + row->number[side], work->events[point]) =
                work->first_answer[point];
    return DIPOLAR_OK;
}

static dipolar_status evaluate_part(dipolar_engine *engine, const task *part, workspace *work,
                                    dipolar_error *error) {
    const operator_table *table = (const operator_table *)part->table;
    const field *correlators = &part->arrays.fields[FIELD_CORRELATORS];
    TRY(repair_events(engine, part, error));
    dp_select_unrefused(part, work);
    /* A provider expects a spin vector with every gluon. This one serves, as its answer goes unread. */
    memset(work->vector, 0, (size_t)work->count * 4 * sizeof(double));
    memset(correlators->data, 0, (size_t)(correlators->rows * part->count) * sizeof(double));
    for (int channel = 0; channel < table->channels && work->count > 0; channel++)
        for (int number = 0; number < table->pairs / 2; number++)
            TRY(ask_for_pair(part, channel, &PAIR_ROWS(table)[number], work, error));
    return dp_engine_run(engine, part, error);
}

dipolar_status dp_operators_by_callback(dipolar_engine *engine, const task *job, dipolar_error *error) {
    const operator_table *table = (const operator_table *)job->table;
    task whole = *job;
    whole.arrays.fields[FIELD_EVENT].rows = 4 * table->legs.count;
    whole.arrays.fields[FIELD_CORRELATORS].rows = table->channels * table->pairs;
    return dp_run_in_parts(engine, &whole, evaluate_part, error);
}
