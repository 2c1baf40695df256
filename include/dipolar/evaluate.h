/* Evaluating a plan on a batch of events. */
#ifndef DIPOLAR_EVALUATE_H
#define DIPOLAR_EVALUATE_H

#include "engine.h"
#include "plan.h"
#include "status.h"

/** Where the event index goes in every array of a batch. The shapes below leave it out. */
typedef enum dipolar_layout {
    DIPOLAR_EVENTS_FIRST = 0, /**< [event][leg][4] */
    DIPOLAR_EVENTS_LAST = 1   /**< [leg][4][event], structure-of-arrays: the faster one. */
} dipolar_layout;

typedef enum dipolar_memory {
    DIPOLAR_HOST = 0,
    DIPOLAR_DEVICE = 1 /**< On the device of a cuda engine. See dipolar_engine_use_stream. */
} dipolar_memory;

/** Events made on the spot, in the centre-of-mass frame with leg 0 along +z; massless ones fill phase space
 * uniformly. An event depends on the seed and its index alone. */
typedef struct dipolar_generator {
    size_t size;
    double sqrt_s; /**< Not read for a decay, which is generated at rest. */
    uint64_t seed;
    uint64_t first_event; /**< The index of the batch's first event. */
} dipolar_generator;

/** Sums over a batch, taken in an order that does not depend on threads or staging. */
typedef struct dipolar_totals {
    int64_t events[DIPOLAR_EVENT_STATUS_LIMIT]; /**< By dipolar_event_status. */
    double real;                                /**< Over the events not refused; 0 if the plan has none. */
    double sum;
    double weight;
} dipolar_totals;

/** The events to evaluate and the outputs wanted. Outputs left NULL are not stored. Arrays must not overlap.
 *
 * A dipole is  value = (scalar <T_e.T_s> + tensor v_mu v_nu <mu|T_e.T_s|nu>) / T_e^2,  with e the Born's
 * emitter, s its spectator and v the `vector`; the Born is taken with the real process's factor for identical
 * particles. Outside its alpha cut, a dipole's scalar, tensor, average and value are 0. */
typedef struct dipolar_batch {
    size_t size;
    int64_t count;
    dipolar_layout layout;
    dipolar_memory input_memory;  /**< Of `momenta` and `alpha_s`. */
    dipolar_memory output_memory; /**< Of `status` to `weight`. `totals` is always on the host. */

    const double *momenta;              /**< [legs][4]. Give either this or `generator`. */
    const dipolar_generator *generator; /**< On the host; a cuda engine generates on its device. */
    const double *alpha_s;              /**< One per event, or NULL for the plan's. */

    uint8_t *status;   /**< A dipolar_event_status. */
    double *event;     /**< [legs][4] The event as evaluated: repaired, or generated. */
    double *mapped;    /**< [dipoles][legs - 1][4] The Born momenta. */
    double *variables; /**< [dipoles][2] FF: y, z_i. FI, IF: 1 - x, z_i. II: 1 - x, p_a.p_i / p_a.p_b. */
    double *scalar;    /**< [dipoles] Holds the minus sign, 8 pi alpha_s, the propagator and 1/x. */
    double *tensor;    /**< [dipoles] Likewise; 0 unless the Born's emitter is a gluon. */
    double *vector;    /**< [dipoles][4] The paper's, less the multiple of p_e that makes v^0 = 0. */
    double *average;   /**< [dipoles] The spin average, scalar - tensor v^2 / 2. */
    double *value;     /**< [dipoles] */
    double *real;      /**< The real process's |M|^2. */
    double *sum;       /**< Of the dipoles' values. */
    double *weight;    /**< real - sum; for a rescued event, taken before rounding. */

    dipolar_totals *totals;
} dipolar_batch;

/** Evaluates a batch of any size, and returns when all outputs are in place, unless the engine has a stream.
 * An event's results do not depend on the rest of the batch, on the layout or on the threads. A refused event
 * is no error of the call: see `status`. If the call fails, its outputs are either untouched or all NaN, with
 * DIPOLAR_EVENT_FAILED. */
DIPOLAR_API dipolar_status dipolar_evaluate(dipolar_engine *engine, const dipolar_plan *plan,
                                            const dipolar_batch *batch, dipolar_error *error);

/** Says in one line why an event, [legs][4], got its status: which leg, and by how much. */
DIPOLAR_API void dipolar_explain(const dipolar_plan *plan, const double *momenta, int status, char *text,
                                 size_t capacity);

#endif
