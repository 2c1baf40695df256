/* A provider gives the library amplitudes that the caller computes. */
#ifndef DIPOLAR_PROVIDER_H
#define DIPOLAR_PROVIDER_H

#include "status.h"

/** These are points of one process. The arrays here and in a request are in host memory, and last only as
 * long as the callback.
 *
 * For a provider on the device they are on the engine's device, which is current, and have the point's index
 * last, as in [legs][4][count]. The callback enqueues its work in `stream`, for which the arrays last, and
 * need not wait. It gets all points of a chunk. Those of refused events may be NaN, and their answers are not
 * read, nor are those outside a cut.
 *
 * Callers of dipolar_blha_one_loop fill in this struct themselves, so it cannot gain members. */
typedef struct dipolar_points {
    int legs;
    int incoming;
    const int *flavours; /**< [legs] PDG codes. */
    int64_t count;
    const double *momenta; /**< [count][legs][4], on shell and balanced. */
    const double *alpha_s; /**< [count] */
    void *stream;          /**< A cudaStream_t for arrays on the device; otherwise NULL. */
} dipolar_points;

/** A request asks for the correlators that one dipole needs, at those of its mapped points that pass its
 * alpha cut. The operators ask once for each unordered pair of legs, with v = 0. The library owns this
 * struct; later releases may add members at the end. */
typedef struct dipolar_born_request {
    const dipolar_points *points;
    /** It numbers the plan's distinct Borns as in dipolar_dipole. For operators it is the channel. */
    int born;
    int emitter;          /**< e, a leg of the Born. */
    int spectator;        /**< s, a leg of the Born. */
    const double *vector; /**< [count][4] v, with v^0 = 0 and v.p_e = 0. It is NULL unless e is a gluon. */
    double *colour;       /**< [count] The callback fills it with <T_e.T_s>. */
    /** [count] The callback fills it with v_mu v_nu <mu|T_e.T_s|nu>. It is NULL where `vector` is. */
    double *spin;
} dipolar_born_request;

/** Matrix elements are summed over final and averaged over initial colours and spins, and include their own
 * factor for identical final particles. The callbacks run on the thread that called the library, one at a
 * time. `born` and `real` return 0, or anything else to fail the call. */
typedef struct dipolar_provider {
    size_t size;
    void *user;
    int (*born)(void *user, const dipolar_born_request *request);
    /** This fills `squared`, [count], with the real process's |M|^2. It may be NULL. */
    int (*real)(void *user, const dipolar_points *points, double *squared);
    /** This returns non-zero for a Born that vanishes, whose dipoles are then left out of the plan. It may be
     * NULL. */
    int (*vanishes)(void *user, int legs, int incoming, const int *flavours);
} dipolar_provider;

#endif
