/* Ordering the loops of a run from a BLHA2 library, and checking that the run can use them. */
#include <math.h>

#include "host/amplitudes/removal.h"
#include "host/integrator/pdf/running_coupling.h"
#include "host/integrator/run/run.h"
#include "host/subtraction/blha/check.h"
#include "host/subtraction/dipoles/plan.h"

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
