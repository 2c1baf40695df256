/* These functions make events in the singular limits of a process, and compare an engine with the
 * reference. */
#ifndef DIPOLAR_CHECK_H
#define DIPOLAR_CHECK_H

#include "engine.h"
#include "operators.h"
#include "plan.h"
#include "status.h"

/** A region is a part of phase space that is entered as lambda goes to 0. W is sqrt(s) less the final
 * masses. */
typedef enum dipolar_region {
    /** The events keep clear of the other regions. In the centre-of-mass frame any two legs, beams included,
     * have 1 - cos(theta) > 0.02, and each final three-momentum exceeds a quarter of their root mean square.
     * In a plan of up to 6 legs and 30 dipoles, the legs of a Born with several final ones also have p.q >
     * 0.02 E_p E_q. */
    DIPOLAR_REGION_GENERIC = 0,
    /** The massless leg `emitted` has lambda times its greatest energy. If one particle recoils against it,
     * that particle's mass sets sqrt(s). */
    DIPOLAR_REGION_SOFT = 1,
    /** With a final `partner`, (p_i + p_j)^2 - (m_i + m_j)^2 = lambda W^2. With an incoming one,
     * 1 - cos(theta) = lambda. */
    DIPOLAR_REGION_COLLINEAR = 2,
    /** The final legs `emitted` and `partner` have a k_perp of the order of their greater mass m, and
     * sqrt(s) is such that m / W = lambda. */
    DIPOLAR_REGION_QUASI_COLLINEAR = 3,
    /** sqrt(s) is 1 + lambda times the sum of the final masses. */
    DIPOLAR_REGION_THRESHOLD = 4
} dipolar_region;

/** Returns "generic", "soft", "collinear", "quasi-collinear" or "threshold" as a static string, or NULL for a
 * value that is no region. */
DIPOLAR_API const char *dipolar_region_name(dipolar_region region);

/** A limit is named by legs of the real process. The library sets to -1 a leg that the region does not
 * read. */
typedef struct dipolar_limit {
    dipolar_region region;
    int emitted;
    int partner;
} dipolar_limit;

/** Returns how many limits `plan` has in `region`, and stores at most `capacity` of them in `limits`. They
 * are the limits of its dipoles: each soft gluon, each collinear pair of legs, and each pair with a mass as
 * quasi-collinear too. With NULL for `limits` it only counts, and with NULL for `plan` it returns 0. */
DIPOLAR_API int dipolar_plan_limits(const dipolar_plan *plan, dipolar_region region, dipolar_limit *limits,
                                    int capacity);

/** This says how near to a limit to go. The seed and an event's index fix the Born point that it tends to,
 * the momentum fraction and the azimuth, so a call with a smaller lambda continues each event's path. */
typedef struct dipolar_approach {
    size_t size;
    dipolar_limit limit;
    double lambda; /**< It is from 1e-16 to 0.5, and is not read for generic events. */
    /** The energy in GeV, where neither the region nor a decay sets it. 0 stands for 1 TeV, or for twice the
     * masses if that is more. */
    double sqrt_s;
    double rapidity; /**< The rapidity of the centre of mass, from -10 to 10. Leg 0 goes along +z. */
    uint64_t seed;
    uint64_t first_event; /**< The index of the first event. */
} dipolar_approach;

/** Fills the caller's `momenta`, [count][legs][4], with events of the plan's process at the distance from a
 * limit that `approach` gives. The events are built in binary128 and rounded once. They are meant for tests,
 * and carry no phase-space weight. `momenta` may be NULL if `count` is 0. */
DIPOLAR_API dipolar_status dipolar_approach_limit(const dipolar_plan *plan, const dipolar_approach *approach,
                                                  int64_t count, double *momenta, dipolar_error *error);

/** A sample is the caller's events, or a sweep of one region. A sweep takes the plan's limits in turn, while
 * lambda falls evenly in its logarithm from 0.1 to 1e-12, or to 1e-8 if it is m / W. */
typedef struct dipolar_sample {
    size_t size;
    int64_t count;
    const double *momenta; /**< [count][legs][4] in host memory, or NULL for a sweep. */
    dipolar_region region; /**< This and the next three are for a sweep, as in dipolar_approach. */
    double sqrt_s;
    double rapidity;
    uint64_t seed;
    /** The greatest error that passes. 0 stands for 1e-12 in a generic sweep, and otherwise for 1e-9. */
    double allowed;
} dipolar_sample;

/** The outputs of a group share a measure of error. */
typedef enum dipolar_group {
    DIPOLAR_GROUP_STATUS = 0, /**< Both accept an event, or refuse it for the same reason. */
    /** The error of each component of `event` and `mapped` is relative to that leg's energy. */
    DIPOLAR_GROUP_MAPPED = 1,
    DIPOLAR_GROUP_VARIABLES = 2, /**< The error of each variable is relative to that variable. */
    /** The error of `tensor` is relative to itself, and that of `vector` to its length. `scalar` and
     * `average` pass through zero, so their errors are relative to themselves plus the size of the terms that
     * cancel in them. */
    DIPOLAR_GROUP_COEFFICIENTS = 3,
    /** The errors of `value`, `real`, `sum` and `weight` are relative to the event's largest term. */
    DIPOLAR_GROUP_VALUES = 4,
    /** The error of each output of dipolar_operator_batch is relative to the largest of its triple or of its
     * leg's pieces, or to alpha_s / 2 pi times the Born if that is more. A plus function counts without its
     * factor 1 / (1 - x). */
    DIPOLAR_GROUP_OPERATORS = 5
} dipolar_group;

/** Every group, in this release and in later ones, is below this. */
enum { DIPOLAR_GROUP_LIMIT = 16 };

/** Returns "status", "mapped", "variables", "coefficients", "values" or "operators" as a static string, or
 * NULL for a value that is no group. */
DIPOLAR_API const char *dipolar_group_name(dipolar_group group);

/** This gives the greatest error in a group, and says where it is. */
typedef struct dipolar_discrepancy {
    const char *output; /**< The member of dipolar_batch, such as "scalar"; NULL if nothing was compared. */
    double error;       /**< It is infinite for a NaN, or for a status that differs. */
    double engine;      /**< The two numbers that were compared. */
    double reference;
    int64_t event;
    int dipole;          /**< It is -1 for an output of the whole event. */
    dipolar_limit limit; /**< In a sweep, the limit, lambda and the event's index make the event again. */
    double lambda;
} dipolar_discrepancy;

typedef struct dipolar_comparison {
    int passed;      /**< No error exceeds `allowed`, and no event of a sweep was refused. */
    double allowed;  /**< The bound that was applied. */
    int64_t events;  /**< It is 0 for a sweep of a region in which the plan has no limit. */
    int64_t rescued; /**< The number of events that the engine rescued. */
    int64_t refused; /**< The number of events that the engine refused. */
    dipolar_discrepancy worst[DIPOLAR_GROUP_LIMIT]; /**< The index is a dipolar_group. */
} dipolar_comparison;

/** Evaluates every output that `plan` has on the events of `sample`, with `engine` and with the reference,
 * and writes the greatest errors into the caller's `comparison`. A disagreement is no error of the call, and
 * shows in `passed`. */
DIPOLAR_API dipolar_status dipolar_compare(dipolar_engine *engine, const dipolar_plan *plan,
                                           const dipolar_sample *sample, dipolar_comparison *comparison,
                                           dipolar_error *error);

/** Does for I, P and K what dipolar_compare does for a plan, at scales, x and fractions that vary from event
 * to event. The only sweeps are the generic one, which here fills all of phase space, and the threshold. The
 * default of `allowed` is 1e-10. */
DIPOLAR_API dipolar_status dipolar_compare_operators(dipolar_engine *engine,
                                                     const dipolar_operators *operators,
                                                     const dipolar_sample *sample,
                                                     dipolar_comparison *comparison, dipolar_error *error);

#endif
