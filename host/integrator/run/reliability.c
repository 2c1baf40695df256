/* Whether the errors can be trusted. They cannot if few points have passed the cuts, or if a few large
 * weights make up a variance: others like them have then not been met yet. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "host/base/error.h"
#include "host/integrator/run/run.h"

/* With fewer accepted points or dominating weights, a run warns. It stops at its precision only with
 * enough. */
enum { FEW_POINTS = 10, ENOUGH_POINTS = 100, FEW_WEIGHTS = 10, ENOUGH_WEIGHTS = 25 };

/* The points of an integral whose outcome has all these bits. */
static double count_outcomes(const dipolar_run *run, int number, int bits) {
    const double *outcomes = dp_point_sums_of(&run->state, number) + SUM_OF_OUTCOMES;
    double count = 0;
    for (int outcome = 0; outcome < OUTCOMES; outcome++)
        count += (outcome & bits) == bits ? outcomes[outcome] : 0;
    return count;
}

static bool has_accepted_fewer(const dipolar_run *run, int number, int points) {
    const double accepted = count_outcomes(run, number, OUTCOME_ACCEPTED);
    return accepted < points && (run->integrals[number].can_pass || accepted > 0);
}

/* The second and the fourth cumulant of an estimate. */
typedef struct cumulants {
    double variance, excess;
} cumulants;

static cumulants cumulants_of(const dipolar_run *run, int number) {
    const integral_state *state = &run->state.integrals[number];
    const double points2 = square(fmax((double)state->points, 1));
    return (cumulants){dp_weight_sum_at(dp_sums_of(&run->state, number), SUMS_OF_WEIGHTS).variance / points2,
                       state->excess / square(points2)};
}

static cumulants cumulants_of_part(const dipolar_run *run, dipolar_part part) {
    cumulants sum = {0, 0};
    for (int number = 0; number < run->integral_count; number++)
        if (part == DIPOLAR_PART_SUM || run->integrals[number].view.part == part) {
            const cumulants own = cumulants_of(run, number);
            sum = (cumulants){sum.variance + own.variance, sum.excess + own.excess};
        }
    return sum;
}

/* Whether fewer than this many weights make up the variance. */
static bool is_dominated(cumulants estimate, int weights) {
    return estimate.variance > 0 && weights * estimate.excess > square(estimate.variance);
}

static bool helps_to_dominate(const dipolar_run *run, int number, dipolar_part part, int weights) {
    const cumulants whole = cumulants_of_part(run, part);
    return is_dominated(whole, weights) &&
           cumulants_of(run, number).excess * run->integral_count >= whole.excess;
}

bool dp_needs_more_points(const dipolar_run *run, int number) {
    return has_accepted_fewer(run, number, ENOUGH_POINTS) ||
           helps_to_dominate(run, number, run->integrals[number].view.part, FEW_WEIGHTS) ||
           helps_to_dominate(run, number, DIPOLAR_PART_SUM, ENOUGH_WEIGHTS);
}

/* An integral with few points in all is left to a warning: the user has asked for no more. */
dipolar_status dp_check_accepted_points(const dipolar_run *run, dipolar_error *error) {
    for (int number = 0; number < run->integral_count; number++) {
        const int64_t points = (int64_t)count_outcomes(run, number, 0); /* without those refused */
        if (has_accepted_fewer(run, number, FEW_POINTS) && points >= (int64_t)FEW_POINTS * ENOUGH_POINTS)
            return FAIL(error, DIPOLAR_ERROR_PROCESS,
                        "%.0f of %" PRId64 " points of '%s' passed the cuts, too few for an estimate; widen "
                        "the narrowest cut, or ask for more events",
                        count_outcomes(run, number, OUTCOME_ACCEPTED), points,
                        run->integrals[number].view.name);
    }
    return DIPOLAR_OK;
}

void dp_note_unreliable_errors(dipolar_run *run) {
    static const char *const NAMES[] = {"Born", "virtual part", "collinear part", "real part", "sum"};
    for (int number = 0; number < run->integral_count; number++)
        if (has_accepted_fewer(run, number, FEW_POINTS)) {
            dp_note(&run->notes,
                    "the errors cannot be trusted: some integrals have fewer than %d points that pass the "
                    "cuts; ask "
                    "for more events",
                    FEW_POINTS);
            return;
        }
    bool has_noted = false;
    for (dipolar_part part = DIPOLAR_PART_BORN; part <= DIPOLAR_PART_SUM; part++)
        if (is_dominated(cumulants_of_part(run, part), FEW_WEIGHTS) &&
            !(part == DIPOLAR_PART_SUM && has_noted)) {
            dp_note(
                &run->notes,
                "the error of the %s cannot be trusted: a few large weights dominate it; take more points",
                NAMES[part]);
            has_noted = true;
        }
}

/* In per cent of the accepted points. */
static double share_with(const dipolar_run *run, int bit) {
    double with = 0, all = 0;
    for (int number = 0; number < run->integral_count; number++) {
        with += count_outcomes(run, number, OUTCOME_ACCEPTED | bit);
        all += count_outcomes(run, number, OUTCOME_ACCEPTED);
    }
    return with > 0 ? 100 * with / all : 0;
}

/* The points follow the cross section, so less than this share of them does not matter. */
#define NOTABLE_PER_CENT 0.01

static double knot_at(const grid_axis *axis, int knot) { return axis->knots[knot][KNOT_AT]; }

void dp_note_points_outside_grid(dipolar_run *run) {
    const double x = share_with(run, OUTCOME_X_OUTSIDE), central = share_with(run, OUTCOME_SCALE_OUTSIDE),
                 varied = share_with(run, OUTCOME_VARIED_SCALE_OUTSIDE);
    if (x >= NOTABLE_PER_CENT)
        dp_note(&run->notes,
                "%.3g%% of the points have an x outside the PDF set's grid, which goes from %g to %g", x,
                knot_at(&run->pdf->x, 0), knot_at(&run->pdf->x, run->pdf->x.count - 1));
    if (fmax(central, varied) < NOTABLE_PER_CENT)
        return;
    const char *mu_r = run->scale_names[DIPOLAR_MU_R], *mu_f = run->scale_names[DIPOLAR_MU_F];
    const bool is_same = strcmp(mu_r, mu_f) == 0;
    char with_variation[64] = "";
    if (varied > central)
        (void)snprintf(with_variation, sizeof with_variation, ", and %.3g%% with the variation", varied);
    dp_note(&run->notes,
            "the scale %s%s%s lies outside the PDF set's grid of %g to %g GeV for %.3g%% of the points%s; "
            "the set is "
            "extrapolated there",
            mu_r, is_same ? "" : " or ", is_same ? "" : mu_f, sqrt(knot_at(&run->pdf->q2, 0)),
            sqrt(knot_at(&run->pdf->q2, run->pdf->q2.count - 1)), central, with_variation);
}
