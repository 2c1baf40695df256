#include "host/integrator/run/vegas.h"

#include <math.h>
#include <stdbool.h>

void dp_make_uniform_grid(vegas_grid *grid) {
    for (int edge = 0; edge <= VEGAS_CELLS; edge++)
        grid->edges[edge] = (double)edge / VEGAS_CELLS;
}

/* Each cell's share d of the squared weights is smoothed with those of its neighbours, as 1 : 2 : 1. Lepage's
 * damping then keeps the grid from following fluctuations:
 *
 *     importance ~ ((d - 1) / ln d)^damping.
 *
 * The importances add up to 1. Returns false if all weights were zero. */
static bool find_importance(const vegas_grid *grid, const double squares[VEGAS_CELLS],
                            double importance[VEGAS_CELLS]) {
    const double damping = 1.2;
    const double uniform_part = 0.02; /* so that no region is left without points */
    double total = 0, damped = 0;
    for (int cell = 0; cell < VEGAS_CELLS; cell++)
        total += squares[cell];
    if (!(total > 0))
        return false;
    for (int cell = 0; cell < VEGAS_CELLS; cell++) {
        const double below = squares[cell > 0 ? cell - 1 : cell],
                     above = squares[cell + 1 < VEGAS_CELLS ? cell + 1 : cell];
        const double share = (below + 2 * squares[cell] + above) / (4 * total);
        importance[cell] = share > 0 ? pow((share - 1) / log(share), damping) : 0;
        damped += importance[cell];
    }
    for (int cell = 0; cell < VEGAS_CELLS; cell++)
        importance[cell] = (1 - uniform_part) * importance[cell] / damped +
                           uniform_part * (grid->edges[cell + 1] - grid->edges[cell]);
    return true;
}

/* Each new cell gets the same importance, which is taken to be spread evenly within an old one. */
void dp_refine_grid(vegas_grid *grid, const double squares[VEGAS_CELLS]) {
    double importance[VEGAS_CELLS];
    if (!find_importance(grid, squares, importance))
        return;
    const vegas_grid old = *grid;
    int cell = 0;
    double passed = 0; /* the importance of the cells before `cell` */
    for (int edge = 1; edge < VEGAS_CELLS; edge++) {
        const double wanted = (double)edge / VEGAS_CELLS;
        while (cell + 1 < VEGAS_CELLS && passed + importance[cell] < wanted)
            passed += importance[cell++];
        grid->edges[edge] =
            old.edges[cell] + (old.edges[cell + 1] - old.edges[cell]) * (wanted - passed) / importance[cell];
    }
}
