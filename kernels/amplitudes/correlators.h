/* What a dipole needs of its Born, with e the emitter and s the spectator. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_CORRELATORS_H
#define DIPOLAR_KERNELS_AMPLITUDES_CORRELATORS_H

#include "kernels/base/math/real.h"

typedef struct correlators {
    real colour; /* <T_e.T_s> */
    real spin;   /* v_mu v_nu <mu|T_e.T_s|nu>; 0 unless the emitter is a gluon */
} correlators;

KERNEL correlators make_correlators(real colour, real spin) {
    const correlators both = {colour, spin};
    return both;
}

KERNEL correlators scale_correlators(real factor, correlators both) {
    return make_correlators(factor * both.colour, factor * both.spin);
}

#endif
