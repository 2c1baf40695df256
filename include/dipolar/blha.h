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
    DIPOLAR_BLHA_MAX_AMPLITUDES = 4096, /**< Process lines of an order. */
    DIPOLAR_BLHA_MAX_LABELS = 256,      /**< Sub-amplitudes of one. */
    DIPOLAR_BLHA_MAX_LINE_BYTES = 4096,
    DIPOLAR_BLHA_MAX_CONTRACT_BYTES = 1 << 22,
    DIPOLAR_BLHA_MAX_EXTRAS = 256 /**< The caller's own lines, and likewise parameters. */
};

/** The handle copies all that this points to. */
typedef struct dipolar_blha_settings {
    size_t size;
    const dipolar_options *options; /**< Masses and couplings. NULL for the defaults. */
    const char *library;            /**< As dlopen takes it. May be NULL if only the order is wanted. */
    const char *contract; /**< That of a library that answered offline. NULL if its OLP_Start answers. */
    const char *prefix;   /**< What precedes OLP_Start in the library's symbols; or NULL. */
    const char *model;    /**< NULL for "SMdiag". */
    double tolerance;     /**< Relative, of the checks at the start. 0 for 1e-6. */
    double accuracy;      /**< A loop has failed if its own estimate of its error is above this. 0 for 0.1. */
    /** Non-zero if the library's Born may differ from Dipolar's, as in another electroweak scheme. Runs and
     * checks then multiply its loop by the ratio of the two. */
    int rescale;
} dipolar_blha_settings;

DIPOLAR_API dipolar_status dipolar_blha_create(const dipolar_blha_settings *settings, dipolar_blha **blha,
                                               dipolar_error *error);
DIPOLAR_API void dipolar_blha_destroy(dipolar_blha *blha);

/** Adds a line to the head of the order, such as "CouplingPower QED 2". */
DIPOLAR_API dipolar_status dipolar_blha_add_line(dipolar_blha *blha, const char *line, dipolar_error *error);

/** Adds a parameter for OLP_SetParameter, which the library must accept. It overrides one of the options. */
DIPOLAR_API dipolar_status dipolar_blha_add_parameter(dipolar_blha *blha, const char *name, double value,
                                                      dipolar_error *error);

typedef enum dipolar_blha_amplitude {
    DIPOLAR_BLHA_LOOP = 1,
    DIPOLAR_BLHA_CORRELATORS = 2, /**< The Born and its colour correlators, which the operators need. */
    DIPOLAR_BLHA_SPIN = 4         /**< Those, and the spin correlators of its gluons, which dipoles need. */
} dipolar_blha_amplitude;

/** Orders `amplitudes`, a sum of dipolar_blha_amplitude, for a Born whose |M|^2 is of order
 * alpha_s^`alpha_s_power`. */
DIPOLAR_API dipolar_status dipolar_blha_add_born(dipolar_blha *blha, const dipolar_process *born,
                                                 int alpha_s_power, unsigned amplitudes,
                                                 dipolar_error *error);

/** Orders the real process of a plan, of order alpha_s^`alpha_s_power`, and the colour and spin correlators
 * of its dipoles. A Born that this plan leaves out is taken to vanish. */
DIPOLAR_API dipolar_status dipolar_blha_add_plan(dipolar_blha *blha, const dipolar_plan *plan,
                                                 int alpha_s_power, dipolar_error *error);

/** Orders the loop of every Born channel of a run. */
DIPOLAR_API dipolar_status dipolar_blha_add_run(dipolar_blha *blha, const dipolar_run_settings *settings,
                                                dipolar_error *error);

/** Writes the order file, for a library that answers offline. */
DIPOLAR_API dipolar_status dipolar_blha_write_order(const dipolar_blha *blha, const char *path,
                                                    dipolar_error *error);

/** Loads the library, reads its contract and sets its parameters. Then checks, at several points, each Born
 * and each pole of its loop against I, and that correlators conserve colour. It can be called once, and
 * nothing can be added after it. */
DIPOLAR_API dipolar_status dipolar_blha_start(dipolar_blha *blha, dipolar_error *error);

/** The trees and correlators, for dipolar_options_set_provider; NULL unless the handle has started. It has
 * `real` if a plan was added. The handle must outlive the plans and operators that use it. */
DIPOLAR_API const dipolar_provider *dipolar_blha_provider(const dipolar_blha *blha);

/** Fills `one_loop`, [count][3], as in dipolar_operator_batch with the default conventions, and `born`,
 * [count], at the scales `mu_r`, [count]. Where the library fails, all four numbers are NaN. */
DIPOLAR_API dipolar_status dipolar_blha_one_loop(const dipolar_blha *blha, const dipolar_points *points,
                                                 const double *mu_r, double *one_loop, double *born,
                                                 dipolar_error *error);

#endif
