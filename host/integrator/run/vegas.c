#include "host/integrator/run/vegas.h"

#include <math.h>

void dp_make_uniform_grid(vegas_grid *grid) {
    for (int edge = 0; edge <= VEGAS_CELLS; edge++)
        grid->edges[edge] = (double)edge / VEGAS_CELLS;
}

/* The mean weight around a cell, under a triangle that widens until it holds a few entries. */
static double smoothed(const double weights[VEGAS_CELLS], int cell, double per_entry) {
    enum { FEW_ENTRIES = 4, WIDEST_REACH = 8 };
    double sum = 0, cells = 1;
    for (int reach = 2; reach <= WIDEST_REACH && sum < FEW_ENTRIES * per_entry; reach++) {
        sum = cells = 0;
        for (int other = cell < reach ? 0 : cell - reach; other < cell + reach && other < VEGAS_CELLS;
             other++) {
            const double height = 1 - fabs((double)other - cell) / reach;
            sum += height * weights[other];
            cells += height;
        }
    }
    return sum / cells;
}

/* If the weights are squares, a cell's best share of the points goes as the root of their sum. The power is
 * less by as much as the earlier entries count. A cell without entries is taken to have a small part of one.
 * The importances add up to 1. */
static void find_importance(const vegas_grid *grid, const double weights[VEGAS_CELLS], double entries,
                            double earlier, double importance[VEGAS_CELLS]) {
    const double unseen_entries = 0.01;
    const double uniform_part = 0.02; /* so that no region is left without points */
    double per_entry = 0, all = 0;
    for (int cell = 0; cell < VEGAS_CELLS; cell++)
        per_entry += weights[cell] / entries;
    for (int cell = 0; cell < VEGAS_CELLS; cell++) {
        importance[cell] = pow(smoothed(weights, cell, per_entry) / per_entry + unseen_entries,
                               0.5 * entries / (entries + earlier));
        all += importance[cell];
    }
    for (int cell = 0; cell < VEGAS_CELLS; cell++)
        importance[cell] = (1 - uniform_part) * importance[cell] / all +
                           uniform_part * (grid->edges[cell + 1] - grid->edges[cell]);
}

/* The old cells are cut into slices, over which the width of the new ones can vary. */
enum { SLICES_PER_CELL = 16, SLICES = SLICES_PER_CELL * VEGAS_CELLS };

static double slice_length(const vegas_grid *grid, int slice) {
    const int cell = slice / SLICES_PER_CELL;
    return (grid->edges[cell + 1] - grid->edges[cell]) / SLICES_PER_CELL;
}

/* Beside a peak or a cut, rare points have large weights that the training has not met. So the width of the
 * cells may grow only in proportion to the distance, and their density falls no faster than 1 / distance. */
static void grade_widths(const vegas_grid *grid, double widths[SLICES]) {
    const double slope = 0.5;
    for (int slice = 1; slice < SLICES; slice++)
        widths[slice] = fmin(widths[slice], widths[slice - 1] + slope * slice_length(grid, slice));
    for (int slice = SLICES - 2; slice >= 0; slice--)
        widths[slice] = fmin(widths[slice], widths[slice + 1] + slope * slice_length(grid, slice));
}

/* Each new cell gets the same importance, which is taken to be spread evenly within a slice. */
void dp_refine_grid(vegas_grid *grid, const double weights[VEGAS_CELLS], double entries, double earlier) {
    double importance[VEGAS_CELLS], widths[SLICES], shares[SLICES], all = 0;
    find_importance(grid, weights, entries, earlier, importance);
    for (int slice = 0; slice < SLICES; slice++)
        widths[slice] =
            slice_length(grid, slice) * SLICES_PER_CELL / (VEGAS_CELLS * importance[slice / SLICES_PER_CELL]);
    grade_widths(grid, widths);
    for (int slice = 0; slice < SLICES; slice++)
        all += shares[slice] = widths[slice] > 0 ? slice_length(grid, slice) / widths[slice] : 0;

    const vegas_grid old = *grid;
    int slice = 0;
    double passed = 0; /* the shares of the slices before `slice` */
    for (int edge = 1; edge < VEGAS_CELLS; edge++) {
        const double wanted = all * edge / VEGAS_CELLS;
        while (slice + 1 < SLICES && passed + shares[slice] <= wanted)
            passed += shares[slice++];
        const int cell = slice / SLICES_PER_CELL;
        grid->edges[edge] = old.edges[cell] + slice_length(&old, slice) * (slice % SLICES_PER_CELL +
                                                                           (wanted - passed) / shares[slice]);
    }
}
