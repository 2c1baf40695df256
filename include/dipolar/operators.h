/* The insertion operators I, P and K of section 6: the dipoles, integrated over the emitted parton. */
#ifndef DIPOLAR_OPERATORS_H
#define DIPOLAR_OPERATORS_H

#include "evaluate.h"
#include "plan.h"
#include "status.h"

/** The factorisation scheme of the parton densities. */
typedef enum dipolar_scheme { DIPOLAR_MSBAR = 0, DIPOLAR_DIS = 1 } dipolar_scheme;

/** What stays fixed under a plus distribution. It moves terms between the pieces of K, not their integral. */
typedef enum dipolar_convention {
    DIPOLAR_FIXED_S_JA = 0, /**< 2 p_j.p_a, with p_a taken before the factor x: section 6.3. */
    DIPOLAR_FIXED_BORN = 1  /**< The Born point: appendix B. */
} dipolar_convention;

/** That of the one-loop amplitude to which I will be added. Its coupling must be the MS-bar one. */
typedef enum dipolar_regularisation {
    DIPOLAR_CDR = 0, /**< Also for 't Hooft-Veltman. */
    DIPOLAR_DIMENSIONAL_REDUCTION = 1
} dipolar_regularisation;

/** The factor that is taken out of that amplitude's Laurent coefficients, and so out of I's. */
typedef enum dipolar_prefactor {
    DIPOLAR_PREFACTOR_PAPER = 0, /**< (4 pi)^eps / Gamma(1 - eps); also for c_Gamma. */
    DIPOLAR_PREFACTOR_GAMMA = 1, /**< (4 pi)^eps Gamma(1 + eps) */
    DIPOLAR_PREFACTOR_MSBAR = 2, /**< (4 pi)^eps exp(-eps gamma_E) */
    DIPOLAR_PREFACTOR_NONE = 3   /**< 1 */
} dipolar_prefactor;

typedef struct dipolar_operator_settings {
    size_t size;
    dipolar_scheme scheme;
    dipolar_convention convention;
    dipolar_regularisation regularisation;
    dipolar_prefactor prefactor;
} dipolar_operator_settings;

/** The operators of a Born process, or of several flavour channels that share their points and so their
 * logarithms. Channels must agree in their masses and in which legs have colour. Immutable. */
typedef struct dipolar_operators dipolar_operators;

/** The most channels that this release takes. */
enum { DIPOLAR_MAX_CHANNELS = 256 };

/** `flavours` is [channels][legs] PDG codes. Use the `options` of the real process's plan: kappa, the alpha
 * cuts and {m_F} cancel between the two. `options` and `settings` may be NULL for the defaults. */
DIPOLAR_API dipolar_status dipolar_operators_create(int channels, int legs, int incoming, const int *flavours,
                                                    const dipolar_options *options,
                                                    const dipolar_operator_settings *settings,
                                                    dipolar_operators **operators, dipolar_error *error);

/** The same from text, with commas between the channels: "g g > t t~, u u~ > t t~". */
DIPOLAR_API dipolar_status dipolar_operators_parse(const char *borns, const dipolar_options *options,
                                                   const dipolar_operator_settings *settings,
                                                   dipolar_operators **operators, dipolar_error *error);

DIPOLAR_API void dipolar_operators_destroy(dipolar_operators *operators);

/** What the indices of a batch's arrays stand for. The operators own this struct; later releases may add
 * members at the end. */
typedef struct dipolar_operators_info {
    int channels;
    const dipolar_process *const *borns; /**< [channels] */
    int has_borns;                       /**< Whether amplitudes are there for every channel. */
    const char *shortfall; /**< Why the recursion does not give them, if it was tried; or NULL. */

    int pairs;            /**< The ordered pairs of coloured legs, sorted by emitter and then spectator. */
    int incoming_pairs;   /**< How many of them, the first, have an incoming emitter. */
    const int *emitter;   /**< [pairs] */
    const int *spectator; /**< [pairs] */

    int thresholds; /**< One per flavour of {m_F} and incoming pair whose spectator can be a final gluon. */
    const int *threshold_pair;    /**< [thresholds] */
    const int *threshold_flavour; /**< [thresholds] PDG codes. */

    int has_one_loop; /**< Whether every channel has a built-in one-loop amplitude. */
} dipolar_operators_info;

DIPOLAR_API const dipolar_operators_info *dipolar_operators_describe(const dipolar_operators *operators);

/** The parton a that leaves the hadron, given the parton a' that enters the Born. */
typedef enum dipolar_parent {
    DIPOLAR_PARENT_SAME = 0,  /**< a = a'. */
    DIPOLAR_PARENT_OTHER = 1, /**< The gluon for a quark; each light quark and antiquark for a gluon. */
    DIPOLAR_PARENTS = 2
} dipolar_parent;

/** A distribution in x. At a Born point it acts on a function g as
 *
 *     integral_0^1 dx [(regular + plus) g(x) - subtraction g(1)] + endpoint g(1).
 *
 * `subtraction` differs from `plus` only in K, with a massive spectator and DIPOLAR_FIXED_S_JA: see 6.65. */
typedef enum dipolar_piece {
    DIPOLAR_REGULAR = 0,
    DIPOLAR_PLUS = 1,
    DIPOLAR_SUBTRACTION = 2,
    DIPOLAR_ENDPOINT = 3,
    DIPOLAR_PIECES = 4
} dipolar_piece;

/** Born points, and the outputs wanted, as in dipolar_batch. An input is needed only by the outputs that name
 * it; an event with one out of range gets DIPOLAR_EVENT_BAD_PARAMETER. All operators include alpha_s / 2 pi.
 * The outputs `pair_` are coefficients of T_emitter.T_spectator, and need no amplitudes. */
typedef struct dipolar_operator_batch {
    size_t size;
    int64_t count;
    dipolar_layout layout;
    dipolar_memory input_memory;  /**< Of `momenta` to `correlators`. */
    dipolar_memory output_memory; /**< Of `status` and what follows. */

    const double *momenta;              /**< [legs][4], as they enter the Born: x p_a, not p_a. */
    const dipolar_generator *generator; /**< In place of `momenta`. */
    const double *alpha_s;              /**< One per event, or NULL for that of the options. */
    const double *mu_r;                 /**< In GeV. For I and `one_loop`. */
    const double *mu_f;                 /**< In GeV. For P and the weights. */
    const double *x;                    /**< In (0, 1). For P and K. */
    const double *fractions;            /**< [incoming] The Born's momentum fractions eta, in (0, 1). */
    const double *random;               /**< In (0, 1). With `fractions`, for the weights. */
    const double *correlators;          /**< [channels][pairs] <T_j.T_k>, in place of any amplitudes. */

    uint8_t *status;
    double *event;     /**< [legs][4] The event as evaluated. */
    double *born;      /**< [channels] */
    double *pair_born; /**< [channels][pairs] <T_j.T_k>. This one does need amplitudes. */

    double *i;      /**< [channels][3] <I>: the coefficients of 1/eps^2, 1/eps and 1. */
    double *pair_i; /**< [channels][pairs][3] */
    double *p;      /**< [channels][incoming][parents][pieces] <P>; 0 for a colourless leg. */
    double *pair_p; /**< [channels][incoming_pairs][parents][pieces] */
    double *k;      /**< [channels][incoming][parents][pieces] <K>, but for `threshold_k`. */
    double *pair_k; /**< [channels][incoming_pairs][parents][pieces] */

    /** [channels][thresholds][pieces] The terms of <K> at x_+ (6.61), for DIPOLAR_PARENT_SAME. They act like
     * the others, with g(x_+) for g(1). With DIPOLAR_FIXED_S_JA, x_+ depends on x at a given Born point, and
     * solving delta(x_+ - x) gives subtraction and endpoint a further factor x_+. */
    double *threshold_k;
    double *pair_threshold_k; /**< [channels][thresholds][pieces] */
    double *x_plus;           /**< [thresholds] */

    /** [channels][incoming][parents][2] All of <P + K>, with the integral over x sampled by `random`. For
     * each incoming parton, its number density f(eta) in the Born's weight gives way to the sum over parents
     * of  weights[0] f_parent(eta) + weights[1] f_parent(shifted_fraction). */
    double *weights;
    double *slopes;            /**< The same shape: the weights are linear in ln mu_f^2, with these slopes. */
    double *shifted_fractions; /**< [incoming] eta / x, where x = 1 - (1 - eta) random^2. */

    /** [channels][3] The virtual correction 2 Re(M0* M1) at `mu_r`, renormalised, with the regularisation and
     * prefactor of `i`, whose poles it cancels. Needs `has_one_loop`. */
    double *one_loop;
} dipolar_operator_batch;

/** Evaluates a batch, with the guarantees of dipolar_evaluate. */
DIPOLAR_API dipolar_status dipolar_operators_evaluate(dipolar_engine *engine,
                                                      const dipolar_operators *operators,
                                                      const dipolar_operator_batch *batch,
                                                      dipolar_error *error);

/** Says in one line why event `index` of an evaluated batch in host memory got its status. */
DIPOLAR_API void dipolar_operators_explain(const dipolar_operators *operators,
                                           const dipolar_operator_batch *batch, int64_t index, char *text,
                                           size_t capacity);

#endif
