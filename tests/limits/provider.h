/* A user's amplitudes: the closed forms in plain doubles, with scalar products that cancel, and a fault. */
#ifndef DIPOLAR_TESTS_LIMITS_PROVIDER_H
#define DIPOLAR_TESTS_LIMITS_PROVIDER_H

#include "tests/support/harness.h"

typedef enum fault_kind {
    NO_FAULT,
    SPIN_AVERAGED, /* the spin correlator is its average over the azimuth */
    SPIN_DROPPED,  /* it is zero */
    ONE_COLOUR,    /* <T_0.T_2> is too large by the part `size` */
    COLOUR_MOVED,  /* that much moves among the correlators, and colour is still conserved */
    NORMALISATION, /* the real is too large by that part */
    BORN_DENIED,   /* every Born with a quark in leg 0 is said to vanish */
    NOISY,         /* the real has a random error of size / min(p.q / s)^2, as from traces that cancel */
    GIVES_UP       /* it is NaN where min(p.q / s) is below size */
} fault_kind;

typedef struct fault {
    fault_kind kind;
    double size;
} fault;

/* The report on a process with those amplitudes, to be destroyed by the caller. */
dipolar_limit_report *test_provider(dipolar_engine *engine, const char *process, fault wrong, uint64_t seed);

int count_verdicts(const dipolar_limit_report *report, dipolar_verdict verdict);

#endif
