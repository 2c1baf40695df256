#include "host/amplitudes/provider/requests.h"

#include <math.h>
#include <stdlib.h>

#include "dipolar/device.h"
#include "host/backends/arrays.h"
#include "host/model/particles.h"

enum { PART_BYTES = 8 << 20 };

void dp_select_unrefused(const task *part, workspace *work) {
    work->count = 0;
    for (int64_t event = 0; event < part->count; event++)
        if (!dp_is_refused(&part->arrays, event))
            work->events[work->count++] = event;
}

void dp_pack(double *packed, const field *from, int64_t first_row, int64_t rows, const workspace *work) {
    for (int64_t point = 0; point < work->count; point++)
        for (int64_t row = 0; row < rows; row++)
            packed[point * rows + row] = *dp_cell(from, first_row + row, work->events[point]);
}

dipolar_points dp_pack_points(const task *part, const dipolar_process *process, field_id momenta,
                              int64_t slot, workspace *work) {
    const field *alpha_s = &part->arrays.fields[FIELD_ALPHA_S];
    dp_pack(work->momenta, &part->arrays.fields[momenta], slot * process->legs * 4, process->legs * 4, work);
    for (int64_t point = 0; point < work->count; point++) {
        work->alpha_s[point] =
            alpha_s->data ? *dp_cell(alpha_s, 0, work->events[point]) : part->table->alpha_s;
        work->first_answer[point] = work->second_answer[point] = NAN;
    }
    return (dipolar_points){
        process->legs, process->incoming, process->flavours, work->count, work->momenta, work->alpha_s, NULL};
}

void dp_unpack(const field *to, int64_t row, const double *answers, const workspace *work) {
    for (int64_t point = 0; point < work->count; point++)
        *dp_cell(to, row, work->events[point]) = answers[point];
}

dipolar_status dp_ask_for_born(const dipolar_provider *provider, const dipolar_process *born,
                               dipolar_born_request request, dipolar_error *error) {
    if (born->flavours[request.emitter] != GLUON_CODE)
        request.vector = request.spin = NULL;
    const int result = provider->born(provider->user, &request);
    if (result != 0)
        return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the provider returned %d for the Born '%s'", result,
                    born->name);
    return DIPOLAR_OK;
}

static void lend_scratch(task *part, workspace *work) {
    double *spare = work->rows;
    /* Generated momenta stay the back end's to hold. */
    for (field *f = part->arrays.fields + FIELD_MOMENTA + 1; f < part->arrays.fields + FIELD_COUNT; f++)
        if (!f->data)
            *f = dp_carve_field(&spare, f->rows, part->count);
    if (!part->arrays.status)
        part->arrays.status = work->status;
}

dipolar_status dp_run_in_parts(dipolar_engine *engine, const task *job, part_function *evaluate,
                               dipolar_error *error) {
    if (job->inputs_on_device || job->outputs_on_device)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "this provider runs on the host, so weights from it need the batch in host memory");
    const int64_t event_bytes = dp_count_rows(&job->arrays) * (int64_t)sizeof(double);
    const int64_t fitting = 1 + PART_BYTES / event_bytes;
    const int64_t step = fitting < MOST_POINTS ? fitting : MOST_POINTS;
    workspace *work = malloc(sizeof *work + (size_t)((job->count < step ? job->count : step) * event_bytes));
    if (!work)
        return FAIL_MEMORY(error);

    dipolar_status status = DIPOLAR_OK;
    for (int64_t first = 0; first < job->count && status == DIPOLAR_OK; first += step) {
        task part = dp_task_part(job, first, job->count - first < step ? job->count - first : step);
        lend_scratch(&part, work);
        status = evaluate(engine, &part, work, error);
        if (status == DIPOLAR_OK && job->totals)
            dp_add_events(job->totals, &part.arrays, part.count);
    }
    free(work);
    if (status != DIPOLAR_OK)
        dp_blank_outputs(&job->arrays, job->count, DIPOLAR_EVENT_FAILED);
    return status;
}

dipolar_status dp_run_in_steps(dipolar_engine *engine, const task *job, steps_function *evaluate,
                               dipolar_error *error) {
    task whole = *job;
    whole.in_steps = evaluate;
    whole.lacks_alpha_s = !job->arrays.fields[FIELD_ALPHA_S].data;
    whole.arrays.fields[FIELD_ALPHA_S].rows = 1;
    return dp_engine_run(engine, &whole, error);
}

dipolar_status dp_fill_on_device(const device_part *part, double *to, int64_t rows, double value,
                                 dipolar_error *error) {
    return dipolar_device_fill_async(part->device, to, value, rows * part->job.count, part->stream, error);
}

dipolar_status dp_prepare_on_device(device_part *part, dipolar_error *error) {
    const field *fields = part->job.arrays.fields;
    if (part->job.lacks_alpha_s)
        TRY(dp_fill_on_device(part, fields[FIELD_ALPHA_S].data, 1, part->job.table->alpha_s, error));
    return dp_fill_on_device(part, fields[FIELD_CORRELATORS].data, fields[FIELD_CORRELATORS].rows, NAN,
                             error);
}

dipolar_points dp_points_on_device(const device_part *part, const dipolar_process *process, field_id momenta,
                                   int64_t slot) {
    const field *fields = part->job.arrays.fields;
    return (dipolar_points){process->legs,
                            process->incoming,
                            process->flavours,
                            part->job.count,
                            dp_cell(&fields[momenta], slot * process->legs * 4, 0),
                            fields[FIELD_ALPHA_S].data,
                            part->stream};
}
