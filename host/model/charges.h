/* The electroweak charges of quarks and leptons. */
#ifndef DIPOLAR_HOST_MODEL_CHARGES_H
#define DIPOLAR_HOST_MODEL_CHARGES_H

#include <stdbool.h>
#include <stdlib.h>

#include "host/model/codes.h"
#include "kernels/base/math/quad.h"

static inline bool dp_is_lepton(int code) {
    return abs(code) >= ELECTRON_CODE && abs(code) <= TAU_NEUTRINO_CODE;
}

static inline bool dp_is_neutrino(int code) { return dp_is_lepton(code) && code % 2 == 0; }

/* A fermion's couplings in units of e. The Z's still lack 1 / (sin cos) of the mixing angle. */
typedef struct fermion_charges {
    quad electric;
    quad z[2]; /* left- and right-handed */
} fermion_charges;

static inline fermion_charges dp_charges_of(int code, quad sin2w) {
    const quad isospin = code % 2 == 0 ? 0.5 : -0.5;
    const quad electric = isospin + (dp_is_lepton(code) ? (quad)-0.5 : (quad)1 / 6);
    return (fermion_charges){electric, {isospin - electric * sin2w, -electric * sin2w}};
}

#endif
