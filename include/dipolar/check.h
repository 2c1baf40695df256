/* Events in the singular limits of a process, and the comparison of an engine with the reference. */
#ifndef DIPOLAR_CHECK_H
#define DIPOLAR_CHECK_H

#include "engine.h"
#include "operators.h"
#include "plan.h"
#include "status.h"

/** A part of phase space, entered as lambda goes to 0. W is sqrt(s) less the final masses. */
typedef enum dipolar_region {
    /** Clear of the others. In the centre-of-mass frame any two legs, beams included, have
     * 1 - cos(theta) > 0.02, and each final three-momentum exceeds a quarter of their root mean square. In a
     * plan of up to 6 legs and 30 dipoles, the legs of a Born with several final ones also have p.q > 0.02
     * E_p E_q. */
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

/** "generic", "soft", "collinear", "quasi-collinear" or "threshold"; NULL for any other value. */
DIPOLAR_API const char *dipolar_region_name(dipolar_region region);

/** A limit, named by legs of the real process. The library sets to -1 a leg that the region does not read. */
typedef struct dipolar_limit {
    dipolar_region region;
    int emitted;
    int partner;
} dipolar_limit;

/** Returns how many limits a plan has in a region, and stores the first `capacity`. They are those of its
 * dipoles: each soft gluon, each collinear pair of legs, and each pair with a mass as quasi-collinear too. */
DIPOLAR_API int dipolar_plan_limits(const dipolar_plan *plan, dipolar_region region, dipolar_limit *limits,
                                    int capacity);

/** How near to a limit to go. The seed and an event's index fix the Born point that it tends to, the momentum
 * fraction and the azimuth, so a call with a smaller lambda continues each event's path. */
typedef struct dipolar_approach {
    size_t size;
    dipolar_limit limit;
    double lambda;   /**< From 1e-16 to 0.5. Not read for generic events. */
    double sqrt_s;   /**< Where neither region nor decay sets it. 0 for 1 TeV, or twice the masses if more. */
    double rapidity; /**< Of the centre of mass, along leg 0, which is +z. From -10 to 10. */
    uint64_t seed;
    uint64_t first_event; /**< The index of the first event. */
} dipolar_approach;

/** Fills `momenta`, [count][legs][4]. The events are built in binary128 and rounded once. They are meant for
 * tests: they carry no phase-space weight. */
DIPOLAR_API dipolar_status dipolar_approach_limit(const dipolar_plan *plan, const dipolar_approach *approach,
                                                  int64_t count, double *momenta, dipolar_error *error);

/** The events on which to compare: the caller's, or a sweep of one region. A sweep takes the plan's limits in
 * turn, while lambda falls evenly in its logarithm from 0.1 to 1e-12, or to 1e-8 if it is m / W. */
typedef struct dipolar_sample {
    size_t size;
    int64_t count;
    const double *momenta; /**< [count][legs][4] in host memory, or NULL for a sweep. */
    dipolar_region region; /**< This and the next three are for a sweep, as in dipolar_approach. */
    double sqrt_s;
    double rapidity;
    uint64_t seed;
    double allowed; /**< The greatest error that passes. 0 for 1e-12 in a generic sweep, and else 1e-9. */
} dipolar_sample;

/** Outputs that share a measure of error. */
typedef enum dipolar_group {
    DIPOLAR_GROUP_STATUS = 0,    /**< Both accept an event, or refuse it for the same reason. */
    DIPOLAR_GROUP_MAPPED = 1,    /**< Each component of `event` and `mapped`, over that leg's energy. */
    DIPOLAR_GROUP_VARIABLES = 2, /**< Each over itself. */
    /** `tensor` over itself and `vector` over its length. `scalar` and `average` pass through zero, so each
     * is taken over itself plus the size of the terms that cancel in it. */
    DIPOLAR_GROUP_COEFFICIENTS = 3,
    DIPOLAR_GROUP_VALUES = 4, /**< `value`, `real`, `sum` and `weight`, over the event's largest term. */
    /** All of dipolar_operator_batch, over the largest of a triple or of a leg's pieces, or over alpha_s / 2
     * pi times the Born if that is more. A plus function counts without its factor 1 / (1 - x). */
    DIPOLAR_GROUP_OPERATORS = 5
} dipolar_group;

/** Every group, in this release and in later ones, is below this. */
enum { DIPOLAR_GROUP_LIMIT = 16 };

/** "status", "mapped", "variables", "coefficients", "values" or "operators"; NULL for any other value. */
DIPOLAR_API const char *dipolar_group_name(dipolar_group group);

/** The greatest error in a group, and where it is. */
typedef struct dipolar_discrepancy {
    const char *output; /**< The member of dipolar_batch, such as "scalar"; NULL if nothing was compared. */
    double error;       /**< Infinite for a NaN or a status that differs. */
    double engine;      /**< The two numbers that were compared. */
    double reference;
    int64_t event;
    int dipole;          /**< -1 for an output of the whole event. */
    dipolar_limit limit; /**< In a sweep, these two with the event's index make the event again. */
    double lambda;
} dipolar_discrepancy;

typedef struct dipolar_comparison {
    int passed;      /**< No error exceeds `allowed`, and no event of a sweep was refused. */
    double allowed;  /**< The bound that was applied. */
    int64_t events;  /**< 0 for a sweep of a region in which the plan has no limit. */
    int64_t rescued; /**< By the engine. */
    int64_t refused; /**< By the engine. */
    dipolar_discrepancy worst[DIPOLAR_GROUP_LIMIT]; /**< By dipolar_group. */
} dipolar_comparison;

/** Evaluates every output that the plan has with `engine` and with the reference. A disagreement is no error
 * of the call: see `passed`. */
DIPOLAR_API dipolar_status dipolar_compare(dipolar_engine *engine, const dipolar_plan *plan,
                                           const dipolar_sample *sample, dipolar_comparison *comparison,
                                           dipolar_error *error);

/** The same for I, P and K, at scales, x and fractions that vary from event to event. The only sweeps are the
 * generic one, which here fills all of phase space, and the threshold. `allowed` is 1e-10 by default. */
DIPOLAR_API dipolar_status dipolar_compare_operators(dipolar_engine *engine,
                                                     const dipolar_operators *operators,
                                                     const dipolar_sample *sample,
                                                     dipolar_comparison *comparison, dipolar_error *error);

#endif
