/* Preparing knots for kernels/integrator/pdf/knots.h. */
#ifndef DIPOLAR_HOST_INTEGRATOR_PDF_AXIS_H
#define DIPOLAR_HOST_INTEGRATOR_PDF_AXIS_H

#include "kernels/integrator/pdf/pdf_table.h"

/* Takes 2 to MAX_KNOTS positive knots that do not descend. One that is repeated starts a subgrid. */
void dp_build_axis(grid_axis *axis, const double *knots, int count);

#endif
