/* The adaptive grids of VEGAS: G. P. Lepage, J. Comput. Phys. 27 (1978) 192. The kernels sample from them in
 * kernels/integrator/phase_space/vegas.h. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_VEGAS_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_VEGAS_H

#include "kernels/integrator/phase_space/tables.h"

void dp_make_uniform_grid(vegas_grid *grid);

/* Moves the edges towards equal sums of squared weights in all cells. */
void dp_refine_grid(vegas_grid *grid, const double squares[VEGAS_CELLS]);

#endif
