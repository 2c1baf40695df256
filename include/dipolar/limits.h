/* The test that the dipoles of a plan cancel its real matrix element in every singular limit. */
#ifndef DIPOLAR_LIMITS_H
#define DIPOLAR_LIMITS_H

#include "check.h"

typedef struct dipolar_limit_settings {
    size_t size;
    double sqrt_s; /**< As in dipolar_approach. */
    uint64_t seed; /**< Fixes each path's Born point, momentum fraction and azimuth. */
    /** Decades of lambda from one point to the next, from 0.25 to 2. 0 for 0.5 with a provider, and otherwise
     * for 1, or 2 above 40 dipoles. */
    double step;
    double allowed; /**< The greatest offset that passes. 0 for 1e-6 with a provider, and otherwise 1e-9. */
} dipolar_limit_settings;

typedef enum dipolar_verdict {
    DIPOLAR_VERDICT_PASSED = 0, /**< |offset| <= allowed + uncertainty, and the uncertainty is below 1e-3. */
    DIPOLAR_VERDICT_FAILED =
        1, /**< |offset| > allowed + 10 uncertainties, or a singular real has no dipole. */
    DIPOLAR_VERDICT_UNRESOLVED = 2, /**< Neither, on each of four paths: sum / real does not settle. */
    DIPOLAR_VERDICT_REGULAR = 3, /**< No limit after all: the Born vanishes, and the real is not singular. */
    /** A quasi-collinear limit of a decay with a provider, in which neither mass nor energy can change. */
    DIPOLAR_VERDICT_SKIPPED = 4
} dipolar_verdict;

/** "passed", "failed", "unresolved", "regular" or "skipped"; NULL for any other value. */
DIPOLAR_API const char *dipolar_verdict_name(dipolar_verdict verdict);

/** One path into one limit. Later releases may add members at the end. */
typedef struct dipolar_limit_curve {
    dipolar_limit limit;
    const char *name; /**< "g(4)" if it is soft, or "g(4) || t(2)". */
    dipolar_verdict verdict;
    double offset;        /**< sum / real - 1, extrapolated to lambda = 0; NaN if it cannot be. */
    double uncertainty;   /**< Of the offset. */
    int dipoles;          /**< How many are singular in this limit. */
    int removed;          /**< How many others are left out of the sum, as their own Born becomes singular. */
    uint64_t event;       /**< The path's index, as in dipolar_approach. */
    int points;           /**< With a provider, the path ends where rounding takes over. */
    const double *lambda; /**< [points], falling. */
    const double *remainder; /**< [points] sum / real - 1; NaN where the event was refused. */
} dipolar_limit_curve;

/** Later releases may add members at the end. */
typedef struct dipolar_limit_report {
    const char *process;
    int passed;     /**< No curve is failed or unresolved. */
    double allowed; /**< The bound that was applied. */
    int count;
    /** [count] The soft, the collinear, then the quasi-collinear limits that flavour allows. */
    const dipolar_limit_curve *const *curves;
} dipolar_limit_report;

/** Walks into every limit of a plan that has its real and its Borns, built in or from a provider. `settings`
 * may be NULL. A limit that fails is no error of the call: see `passed`.
 *
 * A quasi-collinear limit scales the pair's mass with lambda. A provider's masses are its own, so with one
 * the energy rises instead, up to 1e6 times that mass. A provider may answer NaN where it has no digits. */
DIPOLAR_API dipolar_status dipolar_test_limits(dipolar_engine *engine, const dipolar_plan *plan,
                                               const dipolar_limit_settings *settings,
                                               dipolar_limit_report **report, dipolar_error *error);

DIPOLAR_API void dipolar_limit_report_destroy(dipolar_limit_report *report);

/** Draws |sum / real - 1| against lambda into an SVG file, which is written whole or not at all. */
DIPOLAR_API dipolar_status dipolar_limit_report_plot(const dipolar_limit_report *report, const char *path,
                                                     dipolar_error *error);

#endif
