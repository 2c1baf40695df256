/* The dipoles of section 5 and appendix C as the paper prints them, at epsilon = 0, in binary128.
 *
 * This is the project's one second implementation, against which the kernels are checked. It shares no
 * formula with them, and leaves the cancellations to its 34 digits. The two places where those would not do
 * say so. */
#ifndef DIPOLAR_HOST_SUBTRACTION_REFERENCE_DIPOLES_H
#define DIPOLAR_HOST_SUBTRACTION_REFERENCE_DIPOLES_H

#include <stdbool.h>

#include "dipolar/plan.h"
#include "host/subtraction/reference/vector.h"

/* The members mean what the outputs of the same names do in dipolar_batch. */
typedef struct reference_dipole {
    reference_vector mapped[DIPOLAR_MAX_LEGS - 1];
    quad variables[2];
    quad scalar, tensor, average; /* 0 outside the alpha cut */
    reference_vector vector;      /* 0 unless the Born's emitter is a gluon */
    bool inside_cut;
} reference_dipole;

/* `momenta` must be on shell and balanced to the precision of binary128. */
void dp_reference_dipole(const dipolar_process *process, const dipolar_dipole *dipole,
                         const dipolar_options *options, quad alpha_s, const reference_vector *momenta,
                         reference_dipole *result);

#endif
