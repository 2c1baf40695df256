/* What the cuts leave of each integral, and whether a scale vanishes there. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "host/base/error.h"
#include "host/integrator/run/cut_search.h"
#include "host/integrator/run/run.h"
#include "host/integrator/run/variables/phase_space.h"
#include "host/integrator/run/vegas.h"

/* A scale has vanished below this part of sqrt(S). The mass of a massless jet stays below it in spite of
 * rounding. */
#define VANISHED 1e-7

static cut_search search_of(const dipolar_run *run, const channel_class *class,
                            const phase_space_table *space, int dimensions) {
    return (cut_search){space, dimensions, dipolar_plan_process(class->plan)->flavours, &run->analysis};
}

static cut_search search_of_integral(const dipolar_run *run, int number) {
    const integral_table *table = run->integrals[number].table;
    return search_of(run, run->integrals[number].class, &table->space,
                     table->dimensions - (table->part == DIPOLAR_PART_COLLINEAR));
}

static bool can_pass(cut_search search, const analysis_table *analysis) {
    vegas_grid grids[MAX_DIMENSIONS];
    search.analysis = analysis;
    return dp_find_passing_event(&search, grids);
}

void dp_start_grids(dipolar_run *run) {
    for (int number = 0; number < run->integral_count; number++) {
        run_integral *integral = &run->integrals[number];
        vegas_grid *grids = dp_grid_of(&run->state, number);
        if (integral->family < number) {
            integral->can_pass = run->integrals[integral->family].can_pass;
            memcpy(grids, dp_grid_of(&run->state, integral->family),
                   (size_t)run->state.dimensions * sizeof *grids);
            continue;
        }
        for (int dimension = 0; dimension < run->state.dimensions; dimension++)
            dp_make_uniform_grid(&grids[dimension]);
        const cut_search search = search_of_integral(run, number);
        integral->can_pass = dp_find_passing_event(&search, grids);
    }
}

/* Appends the cut as a card would have it. */
static void append_cut(char text[DIPOLAR_MESSAGE_SIZE], const dipolar_cut_info *cut) {
    const size_t used = strlen(text), room = DIPOLAR_MESSAGE_SIZE - used;
    const char *before = used ? " and " : "";
    if (isfinite(cut->min) && isfinite(cut->max))
        (void)snprintf(text + used, room, "%s'%.10g <= %s <= %.10g'", before, cut->min, cut->observable,
                       cut->max);
    else
        (void)snprintf(text + used, room, "%s'%s %s %.10g'", before, cut->observable,
                       isfinite(cut->min) ? ">=" : "<=", isfinite(cut->min) ? cut->min : cut->max);
}

/* Leaves out each cut without which still no event passes, and names the rest. */
static dipolar_error name_empty_cuts(const dipolar_run *run, int number) {
    const dipolar_analysis_info *analysis = dipolar_analysis_describe(run->settings.analysis);
    analysis_table kept = run->analysis;
    char cuts[DIPOLAR_MESSAGE_SIZE] = "";
    int count = 0;
    for (int n = 0; n < analysis->cut_count; n++) {
        const int later = analysis->cut_count - n - 1;
        memcpy(&kept.cuts[count], &run->analysis.cuts[n + 1], (size_t)later * sizeof *kept.cuts);
        kept.cut_count = count + later;
        if (can_pass(search_of_integral(run, number), &kept)) {
            append_cut(cuts, analysis->cuts[n]);
            kept.cuts[count++] = run->analysis.cuts[n];
        }
    }
    dipolar_error named;
    dp_describe(&named, DIPOLAR_OK, count > 1 ? "the cuts %.330s together" : "the cut %.330s", cuts);
    return named;
}

/* Such a cut leaves only the rounding by which it is widened, unless the kinematics fix that very value. */
static dipolar_status check_cuts_without_width(const dipolar_run *run, dipolar_error *error) {
    for (int n = 0; n < run->analysis.cut_count; n++) {
        const dipolar_cut_info *cut = dipolar_analysis_describe(run->settings.analysis)->cuts[n];
        const int number = run->analysis.cuts[n].observable;
        if (cut->min != cut->max || run->analysis.observables[number].kind == OBSERVABLE_JET_COUNT)
            continue;
        const double margin = 1e-6 * (1 + fabs(cut->min));
        analysis_table below = run->analysis, above = run->analysis;
        below.cuts[n] = (cut_entry){number, -INFINITY, cut->min - margin};
        above.cuts[n] = (cut_entry){number, cut->max + margin, INFINITY};
        if (can_pass(search_of_integral(run, 0), &below) || can_pass(search_of_integral(run, 0), &above))
            return FAIL(error, DIPOLAR_ERROR_PROCESS,
                        "the cut '%s = %.10g' has no width, and leaves nothing; give a range",
                        cut->observable, cut->min);
    }
    return DIPOLAR_OK;
}

static dipolar_status check_cuts(dipolar_run *run, dipolar_error *error) {
    bool any_passes = false, born_passes = false;
    for (int number = 0; number < run->integral_count; number++) {
        const run_integral *integral = &run->integrals[number];
        any_passes = any_passes || integral->can_pass;
        born_passes = born_passes || (integral->can_pass && integral->view.part != DIPOLAR_PART_REAL);
    }
    if (!any_passes)
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "no point passes %s%s",
                    name_empty_cuts(run, run->integral_count - 1).message,
                    run->settings.parts >> DIPOLAR_PART_REAL & 1
                        ? ""
                        : "; without the real part, there are only Born events");
    if (!born_passes && run->integrals[0].view.part != DIPOLAR_PART_REAL)
        dp_note(&run->notes,
                "no Born event passes %s, so only the real part contributes, and the sum is of leading order",
                name_empty_cuts(run, 0).message);
    return DIPOLAR_OK;
}

/* The scale is tried as one more cut. Without room for that, the share of points outside the PDF grid must
 * tell. */
static dipolar_status check_scale(dipolar_run *run, cut_search born, dipolar_scale which,
                                  dipolar_error *error) {
    const scale_entry *scale = &run->analysis.scales[which];
    if (scale->observable < 0 || run->analysis.cut_count == MAX_CUTS || !can_pass(born, &run->analysis))
        return DIPOLAR_OK;
    const double least = VANISHED * 2 * sqrt(run->beams.energy[0] * run->beams.energy[1]);
    const double bound = (scale->is_squared ? least * least : least) / scale->factor;
    analysis_table with_scale = run->analysis;
    cut_entry *added = &with_scale.cuts[with_scale.cut_count++];
    *added = (cut_entry){scale->observable, bound, INFINITY};
    if (!can_pass(born, &with_scale))
        return FAIL(error, DIPOLAR_ERROR_PROCESS,
                    "the scale %s vanishes for every Born event; choose one that does not, such as ht/2",
                    run->scale_names[which]);
    *added = (cut_entry){scale->observable, -INFINITY, bound};
    if (can_pass(born, &with_scale))
        dp_note(&run->notes,
                "the scale %s vanishes for some events that pass the cuts; cut on it, or choose a scale that "
                "holds "
                "a mass",
                run->scale_names[which]);
    return DIPOLAR_OK;
}

/* A scale that is not given is the other one, and goes by that one's name. */
static void name_scales(dipolar_run *run) {
    const dipolar_analysis_info *analysis = dipolar_analysis_describe(run->settings.analysis);
    for (int which = 0; analysis && which < SCALE_COUNT; which++) {
        const int given = analysis->scales[which] ? which : 1 - which;
        if (analysis->scales[given])
            (void)snprintf(run->scale_names[which], sizeof run->scale_names[which], "%s = %s",
                           given == DIPOLAR_MU_R ? "mu_r" : "mu_f", analysis->scales[given]);
    }
}

/* The counter-events are Borns too, so this holds whatever parts are run. */
static dipolar_status check_scales(dipolar_run *run, dipolar_error *error) {
    phase_space_table space = {0};
    const int dimensions =
        dp_tabulate_phase_space(&run->beams, &run->analysis, run->classes.borns, 0, &space);
    const cut_search born = search_of(run, run->classes.borns, &space, dimensions);
    name_scales(run);
    TRY(check_scale(run, born, DIPOLAR_MU_R, error));
    const bool is_same = strcmp(run->scale_names[DIPOLAR_MU_R], run->scale_names[DIPOLAR_MU_F]) == 0;
    return is_same ? DIPOLAR_OK : check_scale(run, born, DIPOLAR_MU_F, error);
}

dipolar_status dp_check_acceptance(dipolar_run *run, dipolar_error *error) {
    TRY(check_cuts_without_width(run, error));
    dp_start_grids(run);
    TRY(check_cuts(run, error));
    return check_scales(run, error);
}
