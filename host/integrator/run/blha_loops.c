/* Loops from a BLHA2 library. They are fetched on the host, between the amplitudes and the weighing. */
#include <math.h>
#include <stdlib.h>

#include "host/amplitudes/removal.h"
#include "host/integrator/pdf/running_coupling.h"
#include "host/integrator/run/run.h"
#include "host/subtraction/blha/check.h"
#include "host/subtraction/dipoles/plan.h"
#include "kernels/integrator/analysis/analysis.h"
#include "kernels/integrator/run/laboratory.h"

dipolar_status dipolar_blha_add_run(dipolar_blha *blha, const dipolar_run_settings *settings,
                                    dipolar_error *error) {
    TRY(dp_blha_check_open(blha, error));
    REQUIRE(settings, error);
    dipolar_run_settings borns;
    TRY(dp_adopt_struct(&borns, sizeof borns, settings, "dipolar_run_settings", error));
    if (!borns.process)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a run needs a process");
    dipolar_options options = borns.options ? *borns.options : (dipolar_options){0};
    borns.options = &options;
    borns.parts = 1u << DIPOLAR_PART_BORN;
    collision beams = {0};
    TRY(dp_read_collision(&borns, &beams, error));
    options.excluded = dp_join_exclusions(options.excluded, beams.typed.excluded);
    process_classes classes = {0};
    dipolar_status status = dp_find_borns(&beams, &borns, NULL, &classes, error);
    for (const channel_class *class = classes.borns; class && status == DIPOLAR_OK; class = class->next)
        status = dp_check_outside_removal(&class->plan->real.view, &options, error);
    for (const channel_class *class = classes.borns; class; class = class->next)
        for (int n = 0; n < class->channels.count && status == DIPOLAR_OK; n++)
            status = dp_blha_add(blha, TYPE_LOOP, &class->channels.channels[n].flavours, class->alpha_s_power,
                                 error);
    dp_free_classes(&classes);
    return status;
}

/* From mu to mu', with L = ln(mu'^2 / mu^2), virtual_at() in weigh.h takes the finite part c_0 of a loop to
 *
 *     c_0 + L c_1 + L^2 c_2 / 2 + L running,
 *
 * where c_n is the coefficient of 1 / eps^n. Returns the first point at which `other` differs from `first`
 * moved in this way, or -1. */
static int find_mismatch(const dipolar_blha *blha, const checked_loop *first, const checked_loop *other,
                         double L, double running, double *excess) {
    for (int point = 0; point < CHECK_POINTS; point++) {
        const double *laurent = first->laurent[point], unit = first->unit[point];
        const double expected = (laurent[2] + L * (laurent[1] + L * laurent[0] / 2)) / unit + L * running;
        *excess = other->laurent[point][2] / other->unit[point] - expected;
        if (fabs(*excess) > blha->tolerance * fmax(fabs(expected), 10))
            return point;
    }
    return -1;
}

/* A run evaluates the loop of a class's first channel, and at one scale. So the other channels must have the
 * same loop, and its dependence on mu_r must be the one assumed. */
dipolar_status dp_check_blha_loops(const dipolar_run *run, const channel_class *born, dipolar_error *error) {
    const dipolar_blha *blha = run->settings.blha;
    const struct listed_channel *channels = born->channels.channels;
    const char *name = born->plan->real.name;
    checked_loop first, other;
    double excess = 0;
    TRY(dp_blha_check_loop(blha, born->operators, &channels[0].flavours, 1, &first, error));
    TRY(dp_blha_check_loop(blha, born->operators, &channels[0].flavours, 2, &other, error));
    /* The loops are compared in units of alpha_s / 2 pi. */
    const double running = dp_renormalisation_slope(born->alpha_s_power, 2 * PI, run->beams.light_quarks);
    if (find_mismatch(blha, &first, &other, log(4), running, &excess) >= 0)
        return FAIL(
            error, DIPOLAR_ERROR_PROVIDER,
            "the provider's loop of '%s' does not depend on mu_r as alpha_s with %d flavours demands: "
            "at twice the scale it is off by %.6g alpha_s / 2 pi times the Born",
            name, run->beams.light_quarks, excess);
    for (int n = 1; n < born->channels.count; n++) {
        TRY(dp_blha_check_loop(blha, born->operators, &channels[n].flavours, 1, &other, error));
        if (find_mismatch(blha, &first, &other, 0, 0, &excess) < 0)
            continue;
        owned_process other_process;
        dp_process_init(&other_process, &channels[n].flavours, &run->options);
        return FAIL(error, DIPOLAR_ERROR_PROVIDER,
                    "'%s' and '%s' have the same trees, so a run takes them as one, but the provider's loops "
                    "differ by %.6g alpha_s / 2 pi times the Born",
                    name, other_process.name, excess);
    }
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

/* The points of one call to the library. */
enum { MOST_REQUESTED = 128 };
typedef struct loop_request {
    int count;
    int64_t index[MOST_REQUESTED];
    double momenta[MOST_REQUESTED * MAX_LEGS * 4], alpha_s[MOST_REQUESTED], mu_r[MOST_REQUESTED];
} loop_request;

static void add_point(loop_request *request, const run_arrays *arrays, int64_t index) {
    const int rows = 4 * arrays->table->space.legs.count, n = request->count++;
    request->index[n] = index;
    request->alpha_s[n] = arrays->table->alpha_s;
    request->mu_r[n] = load(&arrays->rows, ROW_SCALE, index);
    for (int row = 0; row < rows; row++)
        request->momenta[n * rows + row] = load(&arrays->rows, ROW_MOMENTA + row, index);
}

static dipolar_status send_request(const run_integral *integral, const run_arrays *arrays,
                                   loop_request *request, dipolar_error *error) {
    const dipolar_process *process = &integral->class->plan->real.view;
    const dipolar_points points = {.legs = process->legs,
                                   .incoming = process->incoming,
                                   .flavours = process->flavours,
                                   .count = request->count,
                                   .momenta = request->momenta,
                                   .alpha_s = request->alpha_s};
    double laurent[3 * MOST_REQUESTED], born[MOST_REQUESTED];
    TRY(dipolar_blha_one_loop(integral->blha, &points, request->mu_r, laurent, born, error));
    for (int n = 0; n < request->count; n++) {
        const int64_t index = request->index[n];
        const double own_born = load(&arrays->rows, ROW_SQUARED, index);
        if (isnan(born[n]) || (born[n] == 0 && own_born != 0))
            arrays->status[index] = DIPOLAR_EVENT_LOOP_FAILED;
        const double factor = integral->blha->rescales && born[n] > 0 ? own_born / born[n] : 1;
        for (int order = 0; order < 3; order++)
            store(&arrays->rows, ROW_LOOP + order, index, factor * laurent[3 * n + order]);
    }
    request->count = 0;
    return DIPOLAR_OK;
}

/* A point that is cut is not worth a loop, and may be too singular for one. It gets NaN, which the weighing
 * discards with the point; were the two to disagree about a cut, the point would be counted as refused. */
dipolar_status dp_fetch_blha_loops(const run_integral *integral, const run_arrays *arrays, int64_t count,
                                   dipolar_error *error) {
    loop_request *request = malloc(sizeof *request);
    if (!request)
        return FAIL_MEMORY(error);
    request->count = 0;
    dipolar_status status = DIPOLAR_OK;
    for (int64_t index = 0; index < arrays->rows.row_stride && status == DIPOLAR_OK; index++) {
        for (int order = 0; order < 3; order++)
            store(&arrays->rows, ROW_LOOP + order, index, NAN);
        if (index < count && arrays->status[index] <= DIPOLAR_EVENT_RESCUED && passes_cuts(arrays, index))
            add_point(request, arrays, index);
        if (request->count == MOST_REQUESTED || (request->count > 0 && index + 1 == arrays->rows.row_stride))
            status = send_request(integral, arrays, request, error);
    }
    free(request);
    return status;
}
