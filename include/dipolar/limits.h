/* These functions test that the dipoles of a plan cancel its real matrix element in every singular limit. */
#ifndef DIPOLAR_LIMITS_H
#define DIPOLAR_LIMITS_H

#include "check.h"

typedef struct dipolar_limit_settings {
    size_t size;
    double sqrt_s; /**< The energy, as in dipolar_approach. */
    uint64_t seed; /**< It fixes each path's Born point, momentum fraction and azimuth. */
    /** The decades of lambda from one point to the next, from 0.25 to 2. 0 stands for 0.5 with a provider,
     * and otherwise for 1, or for 2 above 40 dipoles. */
    double step;
    /** The greatest offset that passes. 0 stands for 1e-6 with a provider, and otherwise for 1e-9. */
    double allowed;
} dipolar_limit_settings;

typedef enum dipolar_verdict {
    DIPOLAR_VERDICT_PASSED = 0, /**< |offset| <= allowed + uncertainty, and the uncertainty is below 1e-3. */
    /** |offset| > allowed + 10 uncertainties, or the real is singular and has no dipole. */
    DIPOLAR_VERDICT_FAILED = 1,
    /** None of four paths passes or fails, since sum / real does not settle. */
    DIPOLAR_VERDICT_UNRESOLVED = 2,
    /** There is no limit after all: the Born vanishes, and the real is not singular. */
    DIPOLAR_VERDICT_REGULAR = 3,
    /** The limit is a quasi-collinear one of a decay with a provider, so neither mass nor energy can
     * change. */
    DIPOLAR_VERDICT_SKIPPED = 4
} dipolar_verdict;

/** Returns "passed", "failed", "unresolved", "regular" or "skipped" as a static string, or NULL for a value
 * that is no verdict. */
DIPOLAR_API const char *dipolar_verdict_name(dipolar_verdict verdict);

/** A curve is one path into one limit. The report owns it; later releases may add members at the end. */
typedef struct dipolar_limit_curve {
    dipolar_limit limit;
    const char *name; /**< It reads "g(4)" for a soft limit, and otherwise "g(4) || t(2)". */
    dipolar_verdict verdict;
    double offset;      /**< sum / real - 1, extrapolated to lambda = 0; NaN if it cannot be. */
    double uncertainty; /**< The uncertainty of the offset. */
    int dipoles;        /**< The number of dipoles that are singular in this limit. */
    /** The number of other dipoles that are left out of the sum, since their own Born becomes singular. */
    int removed;
    uint64_t event;          /**< The path's index, as in dipolar_approach. */
    int points;              /**< With a provider, the path ends where rounding takes over. */
    const double *lambda;    /**< [points] The values fall. */
    const double *remainder; /**< [points] sum / real - 1; NaN where the event was refused. */
} dipolar_limit_curve;

/** The library allocates this struct; later releases may add members at the end. */
typedef struct dipolar_limit_report {
    const char *process;
    int passed;     /**< No curve is failed or unresolved. */
    double allowed; /**< The bound that was applied. */
    int count;
    /** [count] The soft, the collinear, then the quasi-collinear limits that flavour allows. */
    const dipolar_limit_curve *const *curves;
} dipolar_limit_report;

/** Follows a path into every limit of `plan` with `engine`, and stores a new report in `*report`, which the
 * caller frees with dipolar_limit_report_destroy. The plan needs its real and its Borns, built in or from a
 * provider. `settings` may be NULL for the defaults. A limit that fails is no error of the call, and shows in
 * `passed`.
 *
 * A quasi-collinear limit scales the pair's mass with lambda. A provider's masses are its own, so with a
 * provider the energy rises instead, up to 1e6 times that mass. A provider may answer NaN where it has no
 * digits. */
DIPOLAR_API dipolar_status dipolar_test_limits(dipolar_engine *engine, const dipolar_plan *plan,
                                               const dipolar_limit_settings *settings,
                                               dipolar_limit_report **report, dipolar_error *error);

/** Frees a report of dipolar_test_limits with its curves, and does nothing for NULL. */
DIPOLAR_API void dipolar_limit_report_destroy(dipolar_limit_report *report);

/** Draws |sum / real - 1| against lambda for the curves of `report` into the SVG file `path`, which is
 * written whole or not at all. */
DIPOLAR_API dipolar_status dipolar_limit_report_plot(const dipolar_limit_report *report, const char *path,
                                                     dipolar_error *error);

#endif
