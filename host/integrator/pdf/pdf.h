/* What the rest of the library sees of a loaded PDF. */
#ifndef DIPOLAR_HOST_INTEGRATOR_PDF_PDF_H
#define DIPOLAR_HOST_INTEGRATOR_PDF_PDF_H

#include "kernels/integrator/pdf/pdf_table.h"

/* Lasts as long as `pdf`. */
const densities_table *dp_densities_table(const dipolar_pdf *pdf);

/* Its `bytes` may be copied to any address that suits a double. */
static inline const pdf_table *dp_pdf_table(const dipolar_pdf *pdf) { return &dp_densities_table(pdf)->pdf; }

#endif
