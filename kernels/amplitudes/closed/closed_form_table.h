/* A process, as a crossing of one of the closed forms. */
#ifndef DIPOLAR_KERNELS_AMPLITUDES_CLOSED_CLOSED_FORM_TABLE_H
#define DIPOLAR_KERNELS_AMPLITUDES_CLOSED_CLOSED_FORM_TABLE_H

#include <stdint.h>

#include "kernels/base/math/precise.h"

/* A family names its particles, all taken as outgoing, in the order of their slots. */
typedef enum closed_form_family {
    NO_CLOSED_FORM = 0,
    FOUR_GLUONS,          /* g g g g */
    QUARKS_TWO_GLUONS,    /* Q Qbar g g */
    QUARKS_THREE_GLUONS,  /* Q Qbar g g g */
    FOUR_QUARKS,          /* Q Qbar q qbar */
    FOUR_QUARKS_GLUON,    /* Q Qbar q qbar g */
    QUARKS_LEPTONS,       /* Q Qbar l lbar */
    QUARKS_LEPTONS_GLUON, /* Q Qbar l lbar g */
} closed_form_family;

/* FERMION is the massless q or l. The gluons of Q Qbar g g (g) start at its slot. */
enum { QUARK, ANTIQUARK, FERMION, ANTIFERMION, GLUON, CLOSED_FORM_SLOTS, FIRST_GLUON = FERMION };

/* A sum of products of two neutral-current couplings, split by the bosons exchanged: two photons, a photon
 * and a Z, or two Zs. */
typedef struct coupling_product {
    precise photon;
    precise interference;
    precise z;
} coupling_product;

typedef struct neutral_current {
    double mz;
    double wz;
    coupling_product same;     /* lepton and quark have the same chirality */
    coupling_product opposite; /* they have opposite ones */
    coupling_product flip;     /* the quark's two chiralities interfere, through its mass */
} neutral_current;

typedef struct closed_form {
    closed_form_family family;
    int32_t leg[CLOSED_FORM_SLOTS];  /* by slot */
    int32_t slot[CLOSED_FORM_SLOTS]; /* by leg */
    double sign[CLOSED_FORM_SLOTS];  /* by slot: -1 if incoming, otherwise 1 */
    double mass;                     /* of Q */
    precise factor; /* the couplings without alpha_s, the initial average and the identical particles */
    neutral_current current;
} closed_form;

#endif
