/* The operators of section 6 and appendices B and C as the paper prints them, in binary128, pair by pair.
 * Each function gives the coefficient of (alpha_s / 2 pi) T_emitter.T_spectator. */
#ifndef DIPOLAR_HOST_SUBTRACTION_REFERENCE_OPERATORS_H
#define DIPOLAR_HOST_SUBTRACTION_REFERENCE_OPERATORS_H

#include "host/subtraction/reference/integrals.h"
#include "kernels/subtraction/operators/model.h"

typedef struct reference_parton {
    parton_spin spin;
    bool incoming;
    quad mass;
    quad casimir, gamma, k; /* 5.91, 6.17, C.7, C.12 */
} reference_parton;

reference_parton dp_reference_parton(const operator_model *model, const dipolar_process *born, int leg);

typedef struct reference_pair {
    const operator_model *model;
    reference_parton emitter, spectator;
    quad s; /* of the Born point */
} reference_pair;

/* The splitting in which a final-state parton emits a gluon. */
static inline dipolar_splitting gluon_emission(const reference_parton *parton) {
    if (parton->spin == SPIN_GLUON)
        return DIPOLAR_GLUON_TO_GLUONS;
    if (parton->spin == SPIN_SCALAR)
        return DIPOLAR_SQUARK_TO_GLUON_SQUARK;
    return parton->casimir == CA ? DIPOLAR_GLUINO_TO_GLUON_GLUINO : DIPOLAR_QUARK_TO_GLUON_QUARK;
}

reference_series dp_reference_i(const reference_pair *pair, quad mu_r);

/* Indexed by dipolar_piece. */
typedef struct reference_pieces {
    quad c[DIPOLAR_PIECES];
} reference_pieces;

reference_pieces dp_reference_p(const reference_pair *pair, dipolar_parent parent, quad x, quad mu_f);
reference_pieces dp_reference_k(const reference_pair *pair, dipolar_parent parent, quad x);
reference_pieces dp_reference_threshold_k(const reference_pair *pair, quad heavy_mass, quad x);

static inline quad reference_x_plus(quad s, quad heavy_mass) { return 1 / (1 + 4 * squared(heavy_mass) / s); }

/* The weights and slopes of dipolar_operator_batch, for x drawn from (eta, 1) with the given Jacobian. */
void dp_reference_weights(const reference_pair *pair, dipolar_parent parent, quad eta, quad x, quad jacobian,
                          quad mu_f, quad weights[2], quad slopes[2]);

#endif
