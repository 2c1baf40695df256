/* The importance sampling of VEGAS. host/integrator/run/vegas.c adapts the grids. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_VEGAS_H
#define DIPOLAR_KERNELS_INTEGRATOR_PHASE_SPACE_VEGAS_H

#include "kernels/base/math/lanes.h"
#include "kernels/integrator/phase_space/tables.h"

/* Maps a uniform u piecewise linearly through the grid. With N u = cell + t for N cells,
 *
 *     x = edge[cell] + t width[cell],    dx / du = N width[cell]. */
KERNEL real vegas_map(const vegas_grid *grid, real u, real *cell, real *weight) {
    const real position = VEGAS_CELLS * u;
    double cells[LANES], lower[LANES], upper[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        const int32_t own_cell = (int32_t)lane_of(&position, lane);
        cells[lane] = own_cell;
        lower[lane] = grid->edges[own_cell];
        upper[lane] = grid->edges[own_cell + 1];
    }
    const real width = load_lanes(upper) - load_lanes(lower);
    *cell = load_lanes(cells);
    *weight *= VEGAS_CELLS * width;
    return load_lanes(lower) + (position - *cell) * width;
}

#endif
