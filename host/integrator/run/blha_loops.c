#include "host/integrator/run/blha_loops.h"

#include <math.h>
#include <stdlib.h>

#include "host/amplitudes/blha/blha.h"
#include "host/subtraction/dipoles/plan.h"
#include "kernels/integrator/analysis/analysis.h"
#include "kernels/integrator/run/laboratory.h"

struct slice_loops {
    uint64_t first_point;
    bool is_listed;
    loop_queue queue;
    double numbers[]; /* the queue's arrays */
};

void dp_forget_loops(run_integral *integral) {
    free(integral->loops);
    integral->loops = NULL;
}

static dipolar_status list_loops(dipolar_run *run, run_integral *integral, point_range range,
                                 dipolar_error *error) {
    const dipolar_process *process = &integral->class->plan->real.view;
    const size_t count = (size_t)range.count, numbers = count * (size_t)(1 + 4 + 4 * process->legs);
    slice_loops *loops = integral->loops = calloc(1, sizeof *loops + numbers * sizeof(double));
    if (!loops)
        return FAIL_MEMORY(error);
    loops->first_point = range.first;
    loops->queue = (loop_queue){.process = process,
                                .alpha_s = integral->table->alpha_s,
                                .count = range.count,
                                .mu_r = loops->numbers,
                                .values = loops->numbers + count,
                                .momenta = loops->numbers + 5 * count};
    range.event_factor = 0;
    TRY(run->sampler->sample(run, &range, error));
    loops->is_listed = true;
    return DIPOLAR_OK;
}

dipolar_status dp_fetch_loops(dipolar_run *run, const point_range *range, double deadline, bool *has_all,
                              dipolar_error *error) {
    run_integral *integral = &run->integrals[range->integral - run->integrals];
    if (!integral->loops)
        TRY(list_loops(run, integral, *range, error));
    loop_queue *queue = &integral->loops->queue;
    TRY(dp_blha_serve(integral->blha, queue, deadline, error));
    *has_all = queue->served == queue->count;
    return DIPOLAR_OK;
}

static bool passes_cuts(const run_arrays *arrays, int64_t index) {
    if (arrays->analysis->cut_count == 0)
        return true;
    const subevent_entry *row = SUBEVENTS(arrays->table);
    vec4 p[MAX_LEGS] = {0};
    load_in_laboratory(arrays, index, 0, p);
    const particle_list particles = {p, row->flavours, row->legs};
    observed seen;
    return analyse(arrays->analysis, &particles, &seen);
}

/* A point that is cut is not worth a loop, and may be too singular for one. */
static void list_point(const loop_queue *queue, int64_t place, const run_arrays *arrays, int64_t index) {
    if (arrays->status[index] > DIPOLAR_EVENT_RESCUED || !passes_cuts(arrays, index))
        return;
    const int rows = 4 * queue->process->legs;
    queue->mu_r[place] = load(&arrays->rows, ROW_SCALE, index);
    for (int row = 0; row < rows; row++)
        queue->momenta[place * rows + row] = load(&arrays->rows, ROW_MOMENTA + row, index);
}

static void take_loop(const double values[4], bool rescales, const run_arrays *arrays, int64_t index) {
    const double born = values[LOOP_BORN], own_born = load(&arrays->rows, ROW_SQUARED, index);
    if (isnan(born) || (born == 0 && own_born != 0))
        arrays->status[index] = DIPOLAR_EVENT_LOOP_FAILED;
    const double factor = rescales && born > 0 ? own_born / born : 1;
    for (int order = 0; order < 3; order++)
        store(&arrays->rows, ROW_LOOP + order, index, factor * values[order]);
}

/* A point without a loop gets NaN. The weighing discards it with a point that is cut; were the two to
 * disagree about a cut, the point would be counted as refused. */
void dp_exchange_loops(const run_integral *integral, const run_arrays *arrays, int64_t count) {
    const slice_loops *loops = integral->loops;
    const loop_queue *queue = &loops->queue;
    for (int64_t index = 0; index < arrays->rows.row_stride; index++)
        for (int order = 0; order < 3; order++)
            store(&arrays->rows, ROW_LOOP + order, index, NAN);
    for (int64_t index = 0; index < count; index++) {
        const int64_t place = (int64_t)(arrays->first_point - loops->first_point) + index;
        if (!loops->is_listed)
            list_point(queue, place, arrays, index);
        else if (queue->mu_r[place] > 0)
            take_loop(queue->values + 4 * place, integral->blha->rescales, arrays, index);
    }
}
