/* Loops from an outside library. They are fetched on the host, between the amplitudes and the weighing. */
#include <math.h>
#include <stdlib.h>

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
    const dipolar_options defaults = {0};
    borns.options = borns.options ? borns.options : &defaults;
    borns.parts = 1u << DIPOLAR_PART_BORN;
    collision beams = {0};
    TRY(dp_read_collision(&borns, &beams, error));
    process_classes classes = {0};
    dipolar_status status = dp_find_classes(&beams, &borns, &classes, error);
    for (const channel_class *class = classes.borns; class; class = class->next)
        for (int n = 0; n < class->channels.count && status == DIPOLAR_OK; n++)
            status = dp_blha_add(blha, TYPE_LOOP, &class->channels.channels[n].flavours, class->alpha_s_power,
                                 error);
    dp_free_classes(&classes);
    return status;
}

/* The first point at which the finite part of `other` is not that of `first` moved by L = ln(mu'^2 / mu^2),
 * as a run moves it; or -1. `running` is the slope that the coupling adds. */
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

/* A run evaluates the loop of a class's first channel, and at one scale. Both must lose nothing. */
dipolar_status dp_check_outside_loops(const dipolar_run *run, const channel_class *born,
                                      dipolar_error *error) {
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
        owned_process fellow;
        dp_process_init(&fellow, &channels[n].flavours, &run->options);
        return FAIL(error, DIPOLAR_ERROR_PROVIDER,
                    "'%s' and '%s' have the same trees, so a run takes them as one, but the provider's loops "
                    "differ by %.6g alpha_s / 2 pi times the Born",
                    name, fellow.name, excess);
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
enum { MOST_ASKED = 128 };
typedef struct question {
    int count;
    int64_t index[MOST_ASKED];
    double momenta[MOST_ASKED * MAX_LEGS * 4], alpha_s[MOST_ASKED], mu_r[MOST_ASKED];
} question;

static void add_point(question *asked, const run_arrays *arrays, int64_t index) {
    const int rows = 4 * arrays->table->space.legs.count, n = asked->count++;
    asked->index[n] = index;
    asked->alpha_s[n] = arrays->table->alpha_s;
    asked->mu_r[n] = load(&arrays->rows, ROW_SCALE, index);
    for (int row = 0; row < rows; row++)
        asked->momenta[n * rows + row] = load(&arrays->rows, ROW_MOMENTA + row, index);
}

static dipolar_status ask(const integral *of, const run_arrays *arrays, question *asked,
                          dipolar_error *error) {
    const dipolar_process *process = &of->class->plan->real.view;
    const dipolar_points points = {process->legs, process->incoming, process->flavours,
                                   asked->count,  asked->momenta,    asked->alpha_s,
                                   NULL};
    double laurent[3 * MOST_ASKED], born[MOST_ASKED];
    TRY(dipolar_blha_one_loop(of->blha, &points, asked->mu_r, laurent, born, error));
    for (int n = 0; n < asked->count; n++) {
        const int64_t index = asked->index[n];
        const double ours = load(&arrays->rows, ROW_SQUARED, index);
        if (isnan(born[n]) || (born[n] == 0 && ours != 0))
            arrays->status[index] = DIPOLAR_EVENT_LOOP_FAILED;
        const double factor = of->blha->rescales && born[n] > 0 ? ours / born[n] : 1;
        for (int order = 0; order < 3; order++)
            store(&arrays->rows, ROW_LOOP + order, index, factor * laurent[3 * n + order]);
    }
    asked->count = 0;
    return DIPOLAR_OK;
}

/* A point that is cut is not worth a loop, and may be too singular for one. It gets NaN, which the weighing
 * discards with the point; were the two to disagree about a cut, the point would be counted as refused. */
dipolar_status dp_fetch_outside_loops(const integral *of, const run_arrays *arrays, int64_t count,
                                      dipolar_error *error) {
    question *asked = malloc(sizeof *asked);
    if (!asked)
        return FAIL_MEMORY(error);
    asked->count = 0;
    dipolar_status status = DIPOLAR_OK;
    for (int64_t index = 0; index < arrays->rows.row_stride && status == DIPOLAR_OK; index++) {
        for (int order = 0; order < 3; order++)
            store(&arrays->rows, ROW_LOOP + order, index, NAN);
        if (index < count && arrays->status[index] <= DIPOLAR_EVENT_RESCUED && passes_cuts(arrays, index))
            add_point(asked, arrays, index);
        if (asked->count == MOST_ASKED || (asked->count > 0 && index + 1 == arrays->rows.row_stride))
            status = ask(of, arrays, asked, error);
    }
    free(asked);
    return status;
}
