/* Sections 5.3 and 5.4: dipoles whose emitter is in the initial state. For the II dipoles, in which no mass
 * appears, the paper refers to Catani and Seymour, hep-ph/9605323. */
#include "host/subtraction/reference/kinds.h"

static reference_kernel if_kernel(const reference_legs *legs, quad x, quad zi, quad zj, quad muj2) {
    const reference_vector pi = legs->emitted, pj = legs->spectator;
    const reference_vector w = minus(times(1 / zi, pi), times(1 / zj, pj));
    const quad pipj = minkowski(pi, pj);

    switch (legs->splitting) {
    case DIPOLAR_QUARK_IN_GLUON_OUT: /* 5.81 */
        return spin_diagonal(CF, 2 / (2 - x - zj) - 1 - x);
    case DIPOLAR_GLUON_IN_QUARK_OUT: /* 5.82 */
        return spin_diagonal(TR, 1 - 2 * x * (1 - x));
    case DIPOLAR_QUARK_IN_QUARK_OUT: /* 5.83, 5.84 */
        return (reference_kernel){.colour = CF,
                                  .diagonal = x,
                                  .correlated = (1 - x) / x * 2 * zi * zj / pipj,
                                  .w = w,
                                  .average = x + 2 * (1 - x) / x - 2 * muj2 / x * zi / zj};
    default: /* 5.85, 5.86 */
        return (reference_kernel){.colour = 2 * CA,
                                  .diagonal = 1 / (2 - x - zj) - 1 + x * (1 - x),
                                  .correlated = (1 - x) / x * zi * zj / pipj,
                                  .w = w,
                                  .average =
                                      1 / (2 - x - zj) - 1 + x * (1 - x) + (1 - x) / x - muj2 / x * zi / zj};
    }
}

reference_terms dp_reference_if(const reference_legs *legs) {
    const reference_vector pa = legs->emitter, pi = legs->emitted, pj = legs->spectator;
    const quad papi = minkowski(pa, pi), papj = minkowski(pa, pj), pipj = minkowski(pi, pj);

    const quad x = (papi + papj - pipj) / (papi + papj); /* 5.74 */
    const quad zi = papi / (papi + papj), zj = papj / (papi + papj);
    const reference_vector spectator = minus(plus(pi, pj), times(1 - x, pa)); /* 5.73 */
    const quad muj2 = squared(legs->spectator_mass) / (2 * minkowski(spectator, pa));
    return (reference_terms){.emitter = times(x, pa),
                             .spectator = spectator,
                             .variables = {1 - x, zi},
                             .factor = -1 / (2 * papi) / x, /* 5.71 */
                             .v = if_kernel(legs, x, zi, zj, muj2)};
}

/* The averages are the Altarelli-Parisi functions, 5.94. */
static reference_kernel ii_kernel(const reference_legs *legs, quad x) {
    const reference_vector pa = legs->emitter, pi = legs->emitted, pb = legs->spectator;
    const quad papb = minkowski(pa, pb), pipa = minkowski(pi, pa), pipb = minkowski(pi, pb);
    const reference_vector w = minus(pi, times(pipa / papb, pb));
    const quad norm = papb / (pipa * pipb);

    switch (legs->splitting) {
    case DIPOLAR_QUARK_IN_GLUON_OUT:
        return spin_diagonal(CF, 2 / (1 - x) - (1 + x));
    case DIPOLAR_GLUON_IN_QUARK_OUT:
        return spin_diagonal(TR, 1 - 2 * x * (1 - x));
    case DIPOLAR_QUARK_IN_QUARK_OUT:
        return (reference_kernel){.colour = CF,
                                  .diagonal = x,
                                  .correlated = 2 * norm * (1 - x) / x,
                                  .w = w,
                                  .average = (1 + squared(1 - x)) / x};
    default:
        return (reference_kernel){.colour = 2 * CA,
                                  .diagonal = x / (1 - x) + x * (1 - x),
                                  .correlated = norm * (1 - x) / x,
                                  .w = w,
                                  .average = x / (1 - x) + (1 - x) / x + x * (1 - x)};
    }
}

reference_terms dp_reference_ii(const reference_legs *legs) {
    const reference_vector pa = legs->emitter, pi = legs->emitted, pb = legs->spectator;
    const quad papb = minkowski(pa, pb), pipa = minkowski(pi, pa), pipb = minkowski(pi, pb);

    const quad x = (papb - pipa - pipb) / papb;
    return (reference_terms){.emitter = times(x, pa),
                             .spectator = pb,
                             .variables = {1 - x, pipa / papb},
                             .factor = -1 / (2 * pipa) / x,
                             .v = ii_kernel(legs, x)};
}

/* k.K for an outgoing leg, with K the sum of the legs that recoil. The mass stands for k.k, whose rounding
 * the map would magnify by 1 / x^2: too much even for binary128 at x = 1e-12. */
static quad product_with_K(const dipolar_process *process, int emitted, const reference_vector *momenta,
                           int leg) {
    quad sum = squared(process->masses[leg]);
    for (int other = process->incoming; other < process->legs; other++)
        if (other != leg && other != emitted)
            sum += minkowski(momenta[leg], momenta[other]);
    return sum;
}

void dp_reference_ii_recoil(const dipolar_process *process, int emitted, const reference_terms *terms,
                            const reference_vector *momenta, reference_vector *moved) {
    const reference_vector K = minus(plus(momenta[0], momenta[1]), momenta[emitted]);
    const reference_vector Kt = plus(terms->emitter, terms->spectator), both = plus(K, Kt);
    quad kK[DIPOLAR_MAX_LEGS], K2 = 0;
    for (int leg = process->incoming; leg < process->legs; leg++) {
        kK[leg] = leg == emitted ? 0 : product_with_K(process, emitted, momenta, leg);
        K2 += kK[leg];
    }
    for (int leg = process->incoming; leg < process->legs; leg++) {
        const reference_vector k = momenta[leg];
        moved[leg] = plus(minus(k, times(2 * minkowski(k, both) / minkowski(both, both), both)),
                          times(2 * kK[leg] / K2, Kt));
    }
}
