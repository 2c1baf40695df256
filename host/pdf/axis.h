/* Preparing knots for kernels/sampling/knots.h. */
#ifndef DIPOLAR_HOST_PDF_AXIS_H
#define DIPOLAR_HOST_PDF_AXIS_H

#include "kernels/sampling/pdf_table.h"

/* Takes 2 to MAX_KNOTS positive knots that do not descend. One that is repeated starts a subgrid. */
void dp_build_axis(grid_axis *axis, const double *knots, int count);

#endif
