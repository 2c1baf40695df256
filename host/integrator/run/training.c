/* Training the grids. A run with jets has dozens of integrals with few points each, on which a grid would
 * learn noise. So at first, the integrals of a family train one grid together. */
#include <math.h>
#include <string.h>

#include "host/integrator/run/run.h"
#include "host/integrator/run/vegas.h"

/* For an integral that goes on alone, its family's grid is worth at most this many entries of its own. */
#define FAMILY_ENTRIES 500.0

/* With fewer accepted points, a grid could miss a separate region and would then starve it. It waits for
 * more. */
enum { FEWEST_TRAINING_POINTS = 200 };

/* What the entries of a pass count for in the next. */
#define MEMORY 0.5

static bool trains_in_families(const dipolar_run *run) {
    return run->state.position->pass < WARM_UP_PASSES - 1;
}

static int trainer_of(const dipolar_run *run, int64_t number) {
    return trains_in_families(run) ? run->integrals[number].family : (int)number;
}

/* Each integral's weights are scaled to a mean of 1, so that a family's grid serves its small members too.
 * The next cap grows as the root of the points, which lets rare weights count once there are enough of them.
 */
void dp_keep_for_training(dipolar_run *run, int64_t number, int64_t points) {
    const integral_table *table = run->integrals[number].table;
    const exact_sum *round = run->state.round + END_OF_BINS(table, &run->analysis);
    double *kept = dp_point_sums_of(&run->state, trainer_of(run, number)), total = 0;
    for (int cell = 0; cell < VEGAS_CELLS; cell++)
        total += round_sum(&round[POINT_SUMS + cell]);
    const double squares = round_sum(&round[SUM_OF_TRAINING_SQUARES]);
    if (!(total > 0 && squares > 0))
        return;
    const double accepted = fmax((double)points - round_sum(&round[SUM_OF_OUTCOMES]), 1),
                 mean = total / accepted;
    for (int n = POINT_SUMS; n < POINT_SUMS + table->dimensions * VEGAS_CELLS; n++)
        kept[n] += round_sum(&round[n]) / mean;
    kept[SUM_OF_TRAINING_SQUARES] += squares / square(mean);
    run->state.integrals[number].training_cap = 0.3 * round_sum(&round[SUM_OF_SIZES]) / sqrt(accepted);
}

/* With their mean of 1, the weights add up to the accepted points. */
static double kept_points(const dipolar_run *run, int number) {
    const double *cells = dp_point_sums_of(&run->state, number) + POINT_SUMS;
    double total = 0;
    for (int cell = 0; cell < VEGAS_CELLS; cell++)
        total += cells[cell];
    return total;
}

static void train(dipolar_run *run, int number) {
    const double *kept = dp_point_sums_of(&run->state, trainer_of(run, number));
    const double points = kept_points(run, trainer_of(run, number));
    if (points < FEWEST_TRAINING_POINTS || !(kept[SUM_OF_TRAINING_SQUARES] > 0))
        return;
    double *earlier = &run->state.integrals[number].training_entries;
    const double entries = square(points) / kept[SUM_OF_TRAINING_SQUARES];
    for (int dimension = 0; dimension < run->integrals[number].table->dimensions; dimension++)
        dp_refine_grid(&dp_grid_of(&run->state, number)[dimension],
                       kept + POINT_SUMS + dimension * VEGAS_CELLS, entries, *earlier);
    *earlier = MEMORY * (*earlier + entries);
    if (trains_in_families(run))
        *earlier = fmin(*earlier, FAMILY_ENTRIES);
}

void dp_train_grids(dipolar_run *run) {
    for (int number = 0; number < run->integral_count; number++)
        train(run, number);
    for (int number = 0; number < run->integral_count; number++) {
        if (kept_points(run, number) < FEWEST_TRAINING_POINTS)
            continue;
        double *kept = dp_point_sums_of(&run->state, number);
        kept[SUM_OF_TRAINING_SQUARES] = 0;
        memset(kept + POINT_SUMS, 0, (size_t)run->state.dimensions * VEGAS_CELLS * sizeof *kept);
    }
}
