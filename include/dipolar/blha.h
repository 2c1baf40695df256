/* Amplitudes from an outside library, through the Binoth Les Houches Accord 2 (arXiv:1308.3462).
 *
 *     dipolar_blha_settings outside = {.size = sizeof outside, .options = options, .library = "./libolp.so"};
 *     dipolar_blha_create(&outside, &blha, &error);
 *     dipolar_blha_add_run(blha, &settings, &error);
 *     dipolar_blha_start(blha, &error);
 *     settings.blha = blha;
 *
 * Threads may share a handle that has started, and take turns. Such libraries have global state, so two
 * handles on one of them must not be used at the same time; each sets its parameters again when it is used.
 */
#ifndef DIPOLAR_BLHA_H
#define DIPOLAR_BLHA_H

#include "operators.h"
#include "plan.h"
#include "provider.h"
#include "run.h"
#include "status.h"

/** An order or a contract past one of these limits is an error. */
enum {
    DIPOLAR_BLHA_MAX_AMPLITUDES = 4096, /**< This counts the process lines of an order. */
    DIPOLAR_BLHA_MAX_LABELS = 256,      /**< This counts the sub-amplitudes of one process line. */
    DIPOLAR_BLHA_MAX_LINE_BYTES = 4096,
    DIPOLAR_BLHA_MAX_CONTRACT_BYTES = 1 << 22,
    DIPOLAR_BLHA_MAX_EXTRAS = 256 /**< The caller may add this many lines, and as many parameters. */
};

/** The handle copies all that this points to. */
typedef struct dipolar_blha_settings {
    size_t size;
    const dipolar_options *options; /**< The masses and couplings, or NULL for the defaults. */
    /** The library's name, as dlopen takes it. It may be NULL if only the order is wanted. */
    const char *library;
    /** The path of the contract, if the library answered offline. It is NULL if OLP_Start answers. */
    const char *contract;
    const char *prefix; /**< The text before OLP_Start in the library's symbols, or NULL. */
    const char *model;  /**< The model of the order. NULL stands for "SMdiag". */
    double tolerance;   /**< The relative tolerance of the checks at the start. 0 stands for 1e-6. */
    /** A loop has failed if its own estimate of its error is above this. 0 stands for 0.1. */
    double accuracy;
    /** If this is not 0, the library's Born may differ from Dipolar's, as in another electroweak scheme. Runs
     * and checks then multiply its loop by the ratio of the two. Its trees and correlators stay as they are.
     */
    int rescale;
} dipolar_blha_settings;

/** Stores in `*blha` a new handle with an empty order and a copy of `settings`. No library is loaded yet. The
 * caller frees the handle with dipolar_blha_destroy. */
DIPOLAR_API dipolar_status dipolar_blha_create(const dipolar_blha_settings *settings, dipolar_blha **blha,
                                               dipolar_error *error);

/** Unloads the outside library and frees the handle, which no plan, operators or run may use afterwards. It
 * does nothing for NULL. */
DIPOLAR_API void dipolar_blha_destroy(dipolar_blha *blha);

/** Adds a copy of `line`, such as "CouplingPower QED 2", to the head of the order. */
DIPOLAR_API dipolar_status dipolar_blha_add_line(dipolar_blha *blha, const char *line, dipolar_error *error);

/** Adds a parameter for OLP_SetParameter, which the library must accept when it starts. It overrides the
 * value that the options give to `name`. The value must be finite, and a name can be added only once. */
DIPOLAR_API dipolar_status dipolar_blha_add_parameter(dipolar_blha *blha, const char *name, double value,
                                                      dipolar_error *error);

typedef enum dipolar_blha_amplitude {
    DIPOLAR_BLHA_LOOP = 1,
    DIPOLAR_BLHA_CORRELATORS = 2, /**< The Born and its colour correlators, which the operators need. */
    DIPOLAR_BLHA_SPIN = 4 /**< The same with the spin correlators of the Born's gluons, which dipoles need. */
} dipolar_blha_amplitude;

/** Orders `amplitudes`, a sum of dipolar_blha_amplitude, for a Born process whose |M|^2 is of order
 * alpha_s^`alpha_s_power`. Only the legs and flavours of `born` are read, and it is not kept. */
DIPOLAR_API dipolar_status dipolar_blha_add_born(dipolar_blha *blha, const dipolar_process *born,
                                                 int alpha_s_power, unsigned amplitudes,
                                                 dipolar_error *error);

/** Orders the real process of `plan`, whose |M|^2 is of order alpha_s^`alpha_s_power`, and the colour and
 * spin correlators of its dipoles. A Born that this plan leaves out is taken to vanish. The plan is not
 * kept. */
DIPOLAR_API dipolar_status dipolar_blha_add_plan(dipolar_blha *blha, const dipolar_plan *plan,
                                                 int alpha_s_power, dipolar_error *error);

/** Orders the loop of every Born channel of the run that `settings` describes. The settings are not kept. */
DIPOLAR_API dipolar_status dipolar_blha_add_run(dipolar_blha *blha, const dipolar_run_settings *settings,
                                                dipolar_error *error);

/** Writes the order to the file `path`, for a library that answers offline. No library is loaded. */
DIPOLAR_API dipolar_status dipolar_blha_write_order(const dipolar_blha *blha, const char *path,
                                                    dipolar_error *error);

/** Loads the library, reads its contract and sets its parameters. It then checks at several points that each
 * Born agrees with Dipolar's where Dipolar has it, that the poles of each loop cancel those of I, and that
 * the correlators conserve colour. OpenLoops and GoSam are recognised and set up to follow the options, and
 * code from GoSam is refused if it was generated with other massless particles. It can be called only once,
 * and nothing can be added afterwards. */
DIPOLAR_API dipolar_status dipolar_blha_start(dipolar_blha *blha, dipolar_error *error);

/** Returns the library's trees and correlators as a provider for dipolar_options_set_provider. It has `real`
 * if a plan was added. The result is NULL if `blha` is NULL or has not started. The handle owns the provider,
 * and must outlive the plans and operators that use it. */
DIPOLAR_API const dipolar_provider *dipolar_blha_provider(const dipolar_blha *blha);

/** Evaluates a loop that was ordered, at `points` and at the scales `mu_r`, [count], in GeV. It fills
 * `one_loop`, [count][3], as in dipolar_operator_batch with the default conventions, and `born`, [count].
 * Where the library fails, all four numbers are NaN. The handle must have started. All arrays are the
 * caller's and are in host memory; the `stream` of the points is not read. */
DIPOLAR_API dipolar_status dipolar_blha_one_loop(const dipolar_blha *blha, const dipolar_points *points,
                                                 const double *mu_r, double *one_loop, double *born,
                                                 dipolar_error *error);

#endif
