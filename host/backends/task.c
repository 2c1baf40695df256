#include "host/backends/task.h"

#include <inttypes.h>

#include "host/backends/arrays.h"
#include "host/base/error.h"
#include "kernels/base/event/limits.h"

/* Far more than anyone can evaluate, and small enough that no offset overflows. */
#define MOST_EVENTS ((int64_t)1 << 44)

static double total_mass(const leg_table *legs, int first, int end) {
    double sum = 0;
    for (int leg = first; leg < end; leg++)
        sum += legs->mass[leg];
    return sum;
}

static dipolar_status set_generator(task *job, const dipolar_generator *given, dipolar_error *error) {
    dipolar_generator generator;
    TRY(dp_adopt_struct(&generator, sizeof generator, given, "dipolar_generator", error));
    const leg_table *legs = job->table;
    const bool is_decay = legs->incoming == 1;
    const double sqrt_s = is_decay ? legs->mass[0] : generator.sqrt_s;
    const double beams = is_decay ? 0 : total_mass(legs, 0, legs->incoming);
    const double products = total_mass(legs, legs->incoming, legs->count);
    const double threshold = products > beams ? products : beams;
    const char *energy_name = is_decay ? "the decaying particle's mass" : "sqrt_s";

    if (legs->count - legs->incoming < 2)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "generating events needs at least two outgoing particles");
    if (!(sqrt_s >= LOWEST_ENERGY && sqrt_s <= HIGHEST_ENERGY))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%s is %g; it must be from %g to %g GeV", energy_name,
                    sqrt_s, LOWEST_ENERGY, HIGHEST_ENERGY);
    if (sqrt_s <= threshold)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "%s is %.15g GeV, which is not above the threshold of %.15g GeV", energy_name, sqrt_s,
                    threshold);
    job->generates = true;
    job->generator = (generator_table){sqrt_s, generator.seed, generator.first_event};
    job->arrays.fields[FIELD_MOMENTA].rows = 4 * legs->count;
    return DIPOLAR_OK;
}

dipolar_status dp_task_set_shape(task *job, const event_source *source, dipolar_error *error) {
    if (source->count < 0 || source->count > MOST_EVENTS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a batch holds 0 to %" PRId64 " events, not %" PRId64,
                    MOST_EVENTS, source->count);
    if ((unsigned)source->layout > DIPOLAR_EVENTS_LAST)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there is no layout number %d", (int)source->layout);
    if ((unsigned)source->input_memory > DIPOLAR_DEVICE || (unsigned)source->output_memory > DIPOLAR_DEVICE)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "memory is either DIPOLAR_HOST or DIPOLAR_DEVICE");
    job->count = source->count;
    job->inputs_on_device = source->input_memory == DIPOLAR_DEVICE;
    job->outputs_on_device = source->output_memory == DIPOLAR_DEVICE;
    return DIPOLAR_OK;
}

dipolar_status dp_task_set_source(task *job, const event_source *source, dipolar_error *error) {
    TRY(dp_task_set_shape(job, source, error));
    if (source->momenta && source->generator)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a batch has momenta or a generator, not both");
    if (!source->momenta && !source->generator && source->count > 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the batch has neither momenta nor a generator");
    dp_task_set_field(job, FIELD_MOMENTA, source->momenta, 4 * job->table->count, source->layout);
    dp_task_set_field(job, FIELD_ALPHA_S, source->alpha_s, 1, source->layout);
    return source->generator ? set_generator(job, source->generator, error) : DIPOLAR_OK;
}

void dp_task_set_field(task *job, field_id id, const double *data, int64_t rows, dipolar_layout layout) {
    if (!data || rows == 0)
        return;
    const bool events_last = layout == DIPOLAR_EVENTS_LAST;
    /* One struct serves inputs and outputs; nothing writes to the inputs. */
    job->arrays.fields[id] = (field){.data = (double *)data,
                                     .rows = rows,
                                     .row_stride = events_last ? job->count : 1,
                                     .event_stride = events_last ? 1 : rows};
}

task dp_task_part(const task *job, int64_t first, int64_t count) {
    task part = *job;
    part.count = count;
    part.arrays = dp_arrays_from(&job->arrays, first);
    part.generator.first_event += (uint64_t)first;
    part.totals = NULL;
    return part;
}
