/* The adaptive grids of VEGAS: G. P. Lepage, J. Comput. Phys. 27 (1978) 192. The kernels sample from them in
 * kernels/integrator/phase_space/vegas.h. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_VEGAS_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_VEGAS_H

#include "kernels/integrator/phase_space/tables.h"

void dp_make_uniform_grid(vegas_grid *grid);

/* Moves the edges towards equal sums of the points' `weights` in all cells. `entries` is the effective number
 * of those points, and `earlier` that of the points on which the grid already rests. */
void dp_refine_grid(vegas_grid *grid, const double weights[VEGAS_CELLS], double entries, double earlier);

#endif
