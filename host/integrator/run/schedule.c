/* How many points each integral gets, and when. That follows from the sums, and never from the clock. */
#include <inttypes.h>
#include <math.h>

#include "host/base/error.h"
#include "host/integrator/run/run.h"
#include "kernels/targets/cpu/kernels.h"

enum { FEWEST_POINTS = 2, SMALLEST_ROUND = 32, LARGEST_FIRST_ROUND = 4096, GROWTH = 3 };

/* From n replicas an error is known to 1 / sqrt(2 (n - 1)), which is an eighth here. */
enum { FEWEST_REPLICAS = 32 };
#define MOST_POINTS 0x1p60

/* The weights of delivered events are divided by the planned number of points, which then cannot change. */
static bool is_plan_fixed(const dipolar_run *run) { return run->settings.analyse != NULL; }

/* Those who take events expect them to be independent. And in one dimension, a bin or a cut can hold equally
 * many points of every replica, which would hide its error. */
static bool uses_lattices(const integral_table *table) {
    return !table->keeps_events && (table->dimensions > 1 || !table->is_differential);
}

/* Larger replicas are more even, but there must be enough of them. In two dimensions, the error of one with a
 * point in every cell comes from a few Fourier modes of the grids, and differs a hundredfold between seeds.
 * So there a short run keeps to small ones. */
static int32_t replica_size(const run_integral *integral, int64_t all_points) {
    const bool is_short = integral->table->dimensions == 2 && all_points <= LARGEST_FIRST_ROUND;
    int32_t points = is_short ? VEGAS_CELLS / 2 : LATTICE_POINTS;
    while (points >= MOST_LANES && all_points < (int64_t)FEWEST_REPLICAS * points)
        points /= 2;
    return points >= MOST_LANES && uses_lattices(integral->table) ? points : 1;
}

/* Only a state of an earlier version has points that count while it warms up. */
static int64_t counted_points(const dipolar_run *run, int64_t number) {
    return dp_is_warming_up(&run->state) ? 0 : run->state.integrals[number].points;
}

int32_t dp_replica_points(const dipolar_run *run, int64_t number) {
    return replica_size(&run->integrals[number],
                        counted_points(run, number) + run->state.integrals[number].round);
}

/* Gives an integral a round of up to `points`. What whole replicas leave over waits for a later pass. */
static void set_round(dipolar_run *run, int number, int64_t points) {
    const int32_t replica = replica_size(&run->integrals[number], counted_points(run, number) + points);
    run->state.integrals[number].round = points < replica ? points : points - points % replica;
}

/* The warm-up takes sixteen of these: a small part of what a precision usually needs, or a quarter of
 * `events`. */
static int64_t first_round(const dipolar_run *run) {
    double points = LARGEST_FIRST_ROUND;
    if (run->settings.precision > 0)
        points = fmin(points, fmax(2 / run->settings.precision, 256));
    if (run->settings.events > 0)
        points = fmin(points, (double)run->settings.events / (64.0 * run->integral_count));
    return (int64_t)fmax(points, SMALLEST_ROUND);
}

/* The rounds of the warm-up have 1, 1, 2, 4 and 8 times the points of the first. */
static int64_t warm_up_round(const dipolar_run *run, int64_t pass) {
    return first_round(run) << (pass > 0 ? pass - 1 : 0);
}

/* This is sigma sqrt(cost), to which the time spent on an integral should be proportional. */
static double effort_of(const dipolar_run *run, int number) {
    return sqrt(run->state.integrals[number].variance * run->integrals[number].cost);
}

/* At a given time sum N cost, the variance sum sigma^2 / N is least with points N in proportion to sigma /
 * sqrt(cost). A sigma can be underrated, so each integral has a tenth of the mean effort on top. */
static double relative_points(const dipolar_run *run, int number, double all_effort) {
    const double time = all_effort > 0 ? effort_of(run, number) / all_effort + 0.1 / run->integral_count : 1;
    return time / run->integrals[number].cost;
}

static double sum_of_means(const dipolar_run *run) {
    double sum = 0;
    for (int n = 0; n < run->integral_count; n++)
        sum += run->state.integrals[n].mean;
    return sum;
}

/* Cuts all plans down alike, so that they add up to exactly `events`. */
static void limit_to_events(dipolar_run *run) {
    const int count = run->integral_count;
    int64_t left = run->settings.events;
    double missing = 0;
    for (const integral_state *state = run->state.integrals; state < run->state.integrals + count; state++) {
        left -= state->points;
        missing += (double)(state->planned - state->points);
    }
    if (missing <= (double)left)
        return;
    for (int n = 0; n < count; n++)
        left -= run->state.integrals[n].points == 0 ? FEWEST_POINTS : 0;
    for (int n = 0; n < count; n++) {
        integral_state *state = &run->state.integrals[n];
        const double wanted = (double)(state->planned - state->points);
        const bool takes_rest = n + 1 == count || missing <= wanted;
        const int64_t granted =
            takes_rest ? left : dp_fewer((int64_t)((double)left * (wanted / missing)), left);
        state->planned = (state->points == 0 ? FEWEST_POINTS : state->points) + granted;
        left -= granted;
        missing -= wanted;
    }
}

static double cost_so_far(const dipolar_run *run) {
    double cost = 0;
    for (int n = 0; n < run->integral_count; n++)
        cost += run->integrals[n].cost * (double)run->state.integrals[n].points;
    return cost;
}

/* Under cuts a real part has rare large weights, and a short run reaches its precision most easily by missing
 * them. So it takes at least about a second. The real part comes last. */
static double least_cost(const dipolar_run *run) {
    const bool has_real = run->integrals[run->integral_count - 1].view.part == DIPOLAR_PART_REAL;
    return has_real && run->analysis.cut_count > 0 && !is_plan_fixed(run) ? 2e8 : 0;
}

static void plan_at_least(dipolar_run *run, int number, int64_t points) {
    integral_state *state = &run->state.integrals[number];
    const int32_t replica = replica_size(&run->integrals[number], points);
    const int64_t missing = points > state->points ? points - state->points : 0;
    state->planned = state->points + (missing + replica - 1) / replica * replica;
}

/* With the relative points s of each integral, a total of N points gives it N s / sum s. So
 *
 *     goal^2 = (sum s) (sum sigma^2 / s) / N
 *
 * fixes N. The margin is wider if the plan cannot be corrected later. */
static void plan_points(dipolar_run *run) {
    const int count = run->integral_count;
    double effort = 0, shares = 0, variance = 0, cost = 0;
    for (int n = 0; n < count; n++)
        effort += effort_of(run, n);
    for (int n = 0; n < count; n++) {
        shares += relative_points(run, n, effort);
        cost += relative_points(run, n, effort) * run->integrals[n].cost;
        variance += run->state.integrals[n].variance / relative_points(run, n, effort);
    }
    double needed = MOST_POINTS, fewest = FEWEST_POINTS;
    if (run->settings.precision > 0) {
        const double margin = is_plan_fixed(run) ? 1.2 : 1.04,
                     goal = run->settings.precision * sum_of_means(run);
        needed = fmin(needed, variance > 0 ? margin * variance * shares / (goal * goal) : 0);
        needed = fmax(needed, margin * least_cost(run) * shares / cost);
        /* The variances hold for replicas as large as those that ended the warm-up. */
        fewest = (double)warm_up_round(run, WARM_UP_PASSES - 1);
    }
    for (int n = 0; n < count; n++)
        plan_at_least(run, n, (int64_t)fmax(ceil(needed * relative_points(run, n, effort) / shares), fewest));
    if (run->settings.events > 0)
        limit_to_events(run);
}

static bool has_reached_precision(const dipolar_run *run) {
    double variance = 0;
    for (int n = 0; n < run->integral_count; n++)
        variance += run->state.integrals[n].variance / (double)run->state.integrals[n].points;
    return sqrt(variance) <= run->settings.precision * fabs(sum_of_means(run)) &&
           cost_so_far(run) >= least_cost(run);
}

/* At its precision, a run doubles the integrals that keep its errors from being trusted. Some weights have no
 * finite variance, so that ends once the run has cost several times as much, and some seconds. */
static void plan_beyond_precision(dipolar_run *run) {
    const double most_growth = 4, least_budget = 1e10;
    run_position *position = run->state.position;
    const double cost = cost_so_far(run);
    if (position->precise_cost == 0)
        position->precise_cost = cost;
    const bool can_afford = cost < fmax(most_growth * position->precise_cost, least_budget);
    for (int n = 0; n < run->integral_count; n++)
        plan_at_least(run, n,
                      can_afford && dp_needs_more_points(run, n) ? 2 * run->state.integrals[n].points : 0);
    if (run->settings.events > 0)
        limit_to_events(run);
}

/* Rounds grow, so that most points fall on a grid that many have refined. The last takes up to half as much
 * again, and leaves no small remainder. */
static void size_rounds(dipolar_run *run) {
    const int64_t pass = run->state.position->pass, first = first_round(run);
    for (int n = 0; n < run->integral_count; n++) {
        const integral_state *state = &run->state.integrals[n];
        const int64_t missing = state->planned - state->points;
        const double grown = fmax((GROWTH - 1) * (double)state->points, 16.0 * (double)first);
        if (pass < WARM_UP_PASSES)
            set_round(run, n, warm_up_round(run, pass));
        else
            set_round(run, n, (double)missing < 1.5 * grown ? missing : (int64_t)grown);
    }
}

/* Moves the position on to a round that has points, or else past the last integral. */
static void find_round(dipolar_run *run) {
    run_position *position = run->state.position;
    while (position->integral < run->integral_count && run->state.integrals[position->integral].round == 0)
        position->integral++;
}

static void start_pass(dipolar_run *run) {
    run_position *position = run->state.position;
    const bool keeps_plan = is_plan_fixed(run) && run->state.integrals[0].planned > 0;
    if (position->pass > WARM_UP_PASSES && !keeps_plan && run->settings.precision > 0 &&
        has_reached_precision(run))
        plan_beyond_precision(run);
    else if (position->pass >= WARM_UP_PASSES && !keeps_plan)
        plan_points(run);
    size_rounds(run);
    position->integral = 0;
    find_round(run);
}

void dp_warm_up_again(dipolar_run *run) {
    run->state.position->pass = 0;
    start_pass(run);
}

dipolar_status dp_check_events(const dipolar_run *run, int integrals, dipolar_error *error) {
    const int64_t events = run->settings.events, fewest = (int64_t)FEWEST_POINTS * integrals;
    if (events > 0 && events < fewest)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "events is %" PRId64 ", but '%s' has at least %d integrals, which need %" PRId64
                    "; give many times that, or a precision instead",
                    events, run->beams.typed.text, integrals, fewest);
    return DIPOLAR_OK;
}

dipolar_status dp_start_schedule(dipolar_run *run, dipolar_error *error) {
    TRY(dp_check_events(run, run->integral_count, error));
    start_pass(run);
    return DIPOLAR_OK;
}

void dp_next_round(dipolar_run *run) {
    dp_accumulate_round(run, dp_replica_points(run, run->state.position->integral));
    find_round(run);
    if (run->state.position->integral == run->integral_count) {
        dp_train_grids(run);
        run->state.position->pass++;
        start_pass(run);
    }
}
