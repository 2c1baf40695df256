/* These functions evaluate a plan on a batch of events. */
#ifndef DIPOLAR_EVALUATE_H
#define DIPOLAR_EVALUATE_H

#include "engine.h"
#include "plan.h"
#include "status.h"

/** The layout says where the event index goes in every array of a batch. The shapes below leave it out. */
typedef enum dipolar_layout {
    DIPOLAR_EVENTS_FIRST = 0, /**< [event][leg][4] */
    DIPOLAR_EVENTS_LAST = 1   /**< [leg][4][event] is a structure of arrays, and is the faster layout. */
} dipolar_layout;

typedef enum dipolar_memory {
    DIPOLAR_HOST = 0,
    DIPOLAR_DEVICE = 1 /**< The arrays are on the device of a cuda engine. See dipolar_engine_use_stream. */
} dipolar_memory;

/** A generator makes events on the spot, in the centre-of-mass frame with leg 0 along +z. Massless events
 * fill phase space uniformly. An event depends on the seed and its index alone. */
typedef struct dipolar_generator {
    size_t size;
    double sqrt_s; /**< The energy in GeV. It is not read for a decay, which is generated at rest. */
    uint64_t seed;
    uint64_t first_event; /**< The index of the batch's first event. */
} dipolar_generator;

/** These sums over a batch are taken in an order that does not depend on threads or staging. */
typedef struct dipolar_totals {
    int64_t events[DIPOLAR_EVENT_STATUS_LIMIT]; /**< The counts, by dipolar_event_status. */
    /** This and the next two sum the outputs of the same names over the events that were not refused. Each is
     * 0 if the plan lacks that output. */
    double real;
    double sum;
    double weight;
} dipolar_totals;

/** A batch holds the events to evaluate and the outputs wanted. Outputs left NULL are not stored. Arrays must
 * not overlap.
 *
 * A dipole is  value = (scalar <T_e.T_s> + tensor v_mu v_nu <mu|T_e.T_s|nu>) / T_e^2,  with e the Born's
 * emitter, s its spectator and v the `vector`; the Born is taken with the real process's factor for identical
 * particles. Outside its alpha cut, a dipole's scalar, tensor, average and value are 0. */
typedef struct dipolar_batch {
    size_t size;
    int64_t count;
    dipolar_layout layout;
    dipolar_memory input_memory; /**< This says where `momenta` and `alpha_s` are. */
    /** This says where `status` to `weight` are. `totals` is always on the host. */
    dipolar_memory output_memory;

    const double *momenta; /**< [legs][4]. Give either this or `generator`. */
    /** The struct is on the host, but a cuda engine generates on its device. */
    const dipolar_generator *generator;
    const double *alpha_s; /**< The coupling of each event, or NULL for the plan's. */

    uint8_t *status;   /**< A dipolar_event_status. */
    double *event;     /**< [legs][4] The event as evaluated: repaired, or generated. */
    double *mapped;    /**< [dipoles][legs - 1][4] The Born momenta. */
    double *variables; /**< [dipoles][2] FF: y, z_i. FI, IF: 1 - x, z_i. II: 1 - x, p_a.p_i / p_a.p_b. */
    double *scalar;    /**< [dipoles] It holds the minus sign, 8 pi alpha_s, the propagator and 1/x. */
    /** [dipoles] It holds the same factors, and is 0 unless the Born's emitter is a gluon. */
    double *tensor;
    double *vector;  /**< [dipoles][4] The paper's vector, less the multiple of p_e that makes v^0 = 0. */
    double *average; /**< [dipoles] The spin average, scalar - tensor v^2 / 2. */
    double *value;   /**< [dipoles] */
    double *real;    /**< The real process's |M|^2. */
    double *sum;     /**< The sum of the dipoles' values. */
    double *weight;  /**< real - sum. For a rescued event the difference is taken before rounding. */

    dipolar_totals *totals;
} dipolar_batch;

/** Evaluates `plan` with `engine` on the events of `batch`, and fills the outputs that the batch names. All
 * arrays are the caller's, and the batch may have any size. The call returns when all outputs are in place,
 * unless the engine has a stream.
 *
 * An event's results do not depend on the rest of the batch, on the layout or on the threads. A refused event
 * is no error of the call, and shows in `status`. If the call fails, its outputs are either untouched, or all
 * NaN with DIPOLAR_EVENT_FAILED. */
DIPOLAR_API dipolar_status dipolar_evaluate(dipolar_engine *engine, const dipolar_plan *plan,
                                            const dipolar_batch *batch, dipolar_error *error);

/** Writes into `text` one line that says why the event `momenta`, [legs][4] in host memory, got `status` from
 * `plan`: which leg is at fault, and by how much. The line is cut to `capacity` bytes, its final NUL
 * included. If `plan` or `momenta` is NULL, it gives only the meaning of the status; if `text` is NULL, it
 * does nothing. */
DIPOLAR_API void dipolar_explain(const dipolar_plan *plan, const double *momenta, int status, char *text,
                                 size_t capacity);

#endif
