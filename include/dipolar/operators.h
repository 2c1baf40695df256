/* The insertion operators I, P and K of section 6: the dipoles, integrated over the emitted parton. */
#ifndef DIPOLAR_OPERATORS_H
#define DIPOLAR_OPERATORS_H

#include "evaluate.h"
#include "plan.h"
#include "status.h"

/** The factorisation scheme of the parton densities. */
typedef enum dipolar_scheme { DIPOLAR_MSBAR = 0, DIPOLAR_DIS = 1 } dipolar_scheme;

/** The convention says what stays fixed under a plus distribution. It moves terms between the pieces of K,
 * and leaves their integral as it is. */
typedef enum dipolar_convention {
    /** 2 p_j.p_a stays fixed, with p_a taken before the factor x, as in section 6.3. */
    DIPOLAR_FIXED_S_JA = 0,
    DIPOLAR_FIXED_BORN = 1 /**< The Born point stays fixed, as in appendix B. */
} dipolar_convention;

/** This is the regularisation of the one-loop amplitude to which I will be added. The amplitude's coupling
 * must be the MS-bar one. */
typedef enum dipolar_regularisation {
    DIPOLAR_CDR = 0, /**< It also serves for the scheme of 't Hooft and Veltman. */
    DIPOLAR_DIMENSIONAL_REDUCTION = 1
} dipolar_regularisation;

/** This factor is taken out of the one-loop amplitude's Laurent coefficients, and so out of those of I. */
typedef enum dipolar_prefactor {
    DIPOLAR_PREFACTOR_PAPER = 0, /**< (4 pi)^eps / Gamma(1 - eps), which also serves for c_Gamma. */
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

/** These are the operators of a Born process, or of several flavour channels that share their points and so
 * their logarithms. The channels must agree in their masses and in which legs have colour. Operators never
 * change, so threads can share them. */
typedef struct dipolar_operators dipolar_operators;

/** This release takes at most this many channels. */
enum { DIPOLAR_MAX_CHANNELS = 256 };

/** Prepares the operators of `channels` Born channels and stores them in `*operators`. `flavours` holds
 * [channels][legs] PDG codes, and the first `incoming` legs of each channel are incoming. Use the `options`
 * of the real process's plan, since kappa, the alpha cuts and {m_F} cancel between the two. `options` and
 * `settings` are copied, and may be NULL for the defaults. The caller frees the result with
 * dipolar_operators_destroy. */
DIPOLAR_API dipolar_status dipolar_operators_create(int channels, int legs, int incoming, const int *flavours,
                                                    const dipolar_options *options,
                                                    const dipolar_operator_settings *settings,
                                                    dipolar_operators **operators, dipolar_error *error);

/** Does what dipolar_operators_create does, for Born channels that are written out with commas between them,
 * such as "g g > t t~, u u~ > t t~". */
DIPOLAR_API dipolar_status dipolar_operators_parse(const char *borns, const dipolar_options *options,
                                                   const dipolar_operator_settings *settings,
                                                   dipolar_operators **operators, dipolar_error *error);

/** Frees the operators, and does nothing for NULL. */
DIPOLAR_API void dipolar_operators_destroy(dipolar_operators *operators);

/** This says what the indices of a batch's arrays stand for. The operators own this struct; later releases
 * may add members at the end. */
typedef struct dipolar_operators_info {
    int channels;
    const dipolar_process *const *borns; /**< [channels] */
    int has_borns;                       /**< It is not 0 if every channel has amplitudes. */
    /** The reason why the recursion does not give the amplitudes, if it was tried, and otherwise NULL. */
    const char *shortfall;

    /** The number of ordered pairs of coloured legs. They are sorted by emitter and then by spectator. */
    int pairs;
    int incoming_pairs;   /**< This many pairs, the first ones, have an incoming emitter. */
    const int *emitter;   /**< [pairs] */
    const int *spectator; /**< [pairs] */

    /** There is one for each flavour of {m_F} and each incoming pair whose spectator can be a final gluon. */
    int thresholds;
    const int *threshold_pair;    /**< [thresholds] */
    const int *threshold_flavour; /**< [thresholds] PDG codes. */

    int has_one_loop; /**< It is not 0 if every channel has a built-in one-loop amplitude. */

    const char *caution; /**< A warning on the diagrams that are left out, or NULL. */
} dipolar_operators_info;

/** Returns what the indices of a batch's arrays stand for, or NULL if `operators` is NULL. The operators own
 * the struct, which lasts until they are destroyed. */
DIPOLAR_API const dipolar_operators_info *dipolar_operators_describe(const dipolar_operators *operators);

/** The parent is the parton a that leaves the hadron, given the parton a' that enters the Born. */
typedef enum dipolar_parent {
    DIPOLAR_PARENT_SAME = 0, /**< a = a'. */
    /** a is the gluon if a' is a quark, and each light quark and antiquark if a' is a gluon. */
    DIPOLAR_PARENT_OTHER = 1,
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

/** This holds Born points and the outputs wanted, as dipolar_batch does. An input is needed only by the
 * outputs that name it, and an event with one out of range gets DIPOLAR_EVENT_BAD_PARAMETER. All operators
 * include alpha_s / 2 pi. The outputs `pair_` are coefficients of T_emitter.T_spectator, and need no
 * amplitudes. */
typedef struct dipolar_operator_batch {
    size_t size;
    int64_t count;
    dipolar_layout layout;
    dipolar_memory input_memory;  /**< This says where `momenta` to `correlators` are. */
    dipolar_memory output_memory; /**< This says where `status` and the arrays after it are. */

    const double *momenta;              /**< [legs][4], as they enter the Born: x p_a, not p_a. */
    const dipolar_generator *generator; /**< Give either this or `momenta`. */
    const double *alpha_s;              /**< The coupling of each event, or NULL for that of the options. */
    const double *mu_r;                 /**< The renormalisation scale in GeV, which I and `one_loop` need. */
    const double *mu_f;                 /**< The factorisation scale in GeV, which P and the weights need. */
    const double *x;                    /**< The momentum fraction, in (0, 1), which P and K need. */
    const double *fractions;            /**< [incoming] The Born's momentum fractions eta, in (0, 1). */
    const double *random;      /**< A random number in (0, 1). The weights need it and `fractions`. */
    const double *correlators; /**< [channels][pairs] <T_j.T_k>, in place of any amplitudes. */

    uint8_t *status;
    double *event;     /**< [legs][4] The event as evaluated. */
    double *born;      /**< [channels] */
    double *pair_born; /**< [channels][pairs] <T_j.T_k>. This one does need amplitudes. */

    double *i;      /**< [channels][3] <I>: the coefficients of 1/eps^2, 1/eps and 1. */
    double *pair_i; /**< [channels][pairs][3] */
    double *p;      /**< [channels][incoming][parents][pieces] <P>; 0 for a colourless leg. */
    double *pair_p; /**< [channels][incoming_pairs][parents][pieces] */
    double *k;      /**< [channels][incoming][parents][pieces] <K> without `threshold_k`. */
    double *pair_k; /**< [channels][incoming_pairs][parents][pieces] */

    /** [channels][thresholds][pieces] The terms of <K> at x_+ (6.61), for DIPOLAR_PARENT_SAME. They act like
     * the others, with g(x_+) for g(1). With DIPOLAR_FIXED_S_JA, x_+ depends on x at a given Born point, and
     * solving delta(x_+ - x) gives subtraction and endpoint a further factor x_+. */
    double *threshold_k;
    double *pair_threshold_k; /**< [channels][thresholds][pieces] */
    double *x_plus;           /**< [thresholds] */

    /** [channels][incoming][parents][2] All of <P + K>, with the integral over x sampled by `random`. For
     * each incoming parton, replace its number density f(eta) in the Born's weight by the sum over parents of
     * weights[0] f_parent(eta) + weights[1] f_parent(shifted_fraction). */
    double *weights;
    double *slopes; /**< The weights are linear in ln mu_f^2. These are their slopes, in the same shape. */
    double *shifted_fractions; /**< [incoming] eta / x, where x = 1 - (1 - eta) random^2. */

    /** [channels][3] The virtual correction 2 Re(M0* M1) at `mu_r`, renormalised, with the regularisation and
     * prefactor of `i`, whose poles it cancels. It needs `has_one_loop`. */
    double *one_loop;
} dipolar_operator_batch;

/** Evaluates `operators` with `engine` at the Born points of `batch`, and fills the outputs that the batch
 * names. All arrays are the caller's, and the guarantees of dipolar_evaluate hold. The call fails if an
 * output lacks an input or an amplitude that it needs. */
DIPOLAR_API dipolar_status dipolar_operators_evaluate(dipolar_engine *engine,
                                                      const dipolar_operators *operators,
                                                      const dipolar_operator_batch *batch,
                                                      dipolar_error *error);

/** Writes into `text` one line that says why event `index` of an evaluated `batch` got its status. The batch
 * must have `status` and be in host memory; otherwise, or if `operators` or `batch` is NULL, the line says
 * that there is no such event. It is cut to `capacity` bytes, its final NUL included. If `text` is NULL, the
 * call does nothing. */
DIPOLAR_API void dipolar_operators_explain(const dipolar_operators *operators,
                                           const dipolar_operator_batch *batch, int64_t index, char *text,
                                           size_t capacity);

#endif
