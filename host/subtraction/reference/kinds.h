/* What the four kinds of dipole are given, and what each gives back. */
#ifndef DIPOLAR_HOST_SUBTRACTION_REFERENCE_KINDS_H
#define DIPOLAR_HOST_SUBTRACTION_REFERENCE_KINDS_H

#include "dipolar/plan.h"
#include "host/subtraction/reference/vector.h"

#define CA ((quad)3)
#define CF ((quad)4 / 3)
#define TR ((quad)1 / 2)

/* The three legs of a dipole in the real process. */
typedef struct reference_legs {
    dipolar_splitting splitting;
    reference_vector emitter, emitted, spectator;
    quad emitter_mass, emitted_mass, spectator_mass;
    quad parent_mass; /* m_ij */
    quad kappa;
} reference_legs;

/* V = 8 pi alpha_s colour (-g^{mu nu} diagonal + w^mu w^nu correlated), or diagonal delta_ss' for a quark. */
typedef struct reference_kernel {
    quad colour;
    quad diagonal;
    quad correlated;
    reference_vector w;
    quad average; /* <V>, in the same units */
} reference_kernel;

/* D = factor <T.T / T^2 V> */
typedef struct reference_terms {
    reference_vector emitter, spectator; /* mapped */
    quad variables[2];
    quad factor;
    reference_kernel v;
} reference_terms;

reference_terms dp_reference_ff(const reference_legs *legs);
reference_terms dp_reference_fi(const reference_legs *legs);
reference_terms dp_reference_if(const reference_legs *legs);
reference_terms dp_reference_ii(const reference_legs *legs);

/* Where an II dipole takes the outgoing legs. `moved` is indexed as `momenta` is. */
void dp_reference_ii_recoil(const dipolar_process *process, int emitted, const reference_terms *terms,
                            const reference_vector *momenta, reference_vector *moved);

static inline reference_kernel spin_diagonal(quad colour, quad value) {
    return (reference_kernel){.colour = colour, .diagonal = value, .average = value};
}

#endif
