/* What a run measures: jets, cuts, histograms and the central scales.
 *
 * Observables are given as text: "pt(t)", "m(t t~)", "y(j1)", "thrust". Each event and each counter-event is
 * cut, given its scales and binned on its own momenta. These calls check the spelling and the numbers, and
 * one that fails changes nothing; a run checks that the observables suit its process and are infrared safe.
 */
#ifndef DIPOLAR_ANALYSIS_H
#define DIPOLAR_ANALYSIS_H

#include "status.h"

enum {
    DIPOLAR_MAX_OBSERVABLES = 32, /**< Different ones, in cuts, histograms and scales together. */
    DIPOLAR_MAX_CUTS = 32,
    DIPOLAR_MAX_HISTOGRAMS = 32,
    DIPOLAR_MAX_BINS = 4096,          /**< Of all histograms together. */
    DIPOLAR_MAX_OBSERVABLE_BYTES = 95 /**< Of the text of an observable or a scale. */
};

typedef struct dipolar_analysis dipolar_analysis;

DIPOLAR_API dipolar_status dipolar_analysis_create(dipolar_analysis **analysis, dipolar_error *error);
DIPOLAR_API void dipolar_analysis_destroy(dipolar_analysis *analysis);

typedef enum dipolar_jet_algorithm {
    DIPOLAR_JETS_NONE = 0,
    DIPOLAR_JETS_ANTI_KT = 1, /**< Of the massless partons; ordered by pT. */
    DIPOLAR_JETS_DURHAM = 2   /**< Of all coloured particles; ordered by energy. For lepton beams. */
} dipolar_jet_algorithm;

typedef struct dipolar_jet_settings {
    size_t size;
    dipolar_jet_algorithm algorithm;
    double radius;       /**< For anti-kT. */
    double y_cut;        /**< For Durham. It may be 0 if only y23 and y34 are used. */
    double pt_min;       /**< A softer jet does not count. Anti-kT needs it. */
    double rapidity_max; /**< Nor does one at a larger |y|. 0 for no limit. */
    int with_heavy;      /**< Non-zero to give anti-kT the massive coloured particles too. */
} dipolar_jet_settings;

DIPOLAR_API dipolar_status dipolar_analysis_set_jets(dipolar_analysis *analysis,
                                                     const dipolar_jet_settings *jets, dipolar_error *error);

/** Keeps events with min <= observable <= max; either may be infinite. An event that lacks the observable,
 * such as pt(j2) with one jet, fails. */
DIPOLAR_API dipolar_status dipolar_analysis_add_cut(dipolar_analysis *analysis, const char *text, double min,
                                                    double max, dipolar_error *error);

/** Takes bins + 1 ascending edges. A bin holds its lower edge, and the last one its upper edge too, but for
 * "njets". */
DIPOLAR_API dipolar_status dipolar_analysis_add_histogram(dipolar_analysis *analysis, const char *text,
                                                          int bins, const double *edges,
                                                          dipolar_error *error);

typedef enum dipolar_scale { DIPOLAR_MU_R = 0, DIPOLAR_MU_F = 1 } dipolar_scale;

/** `formula` is a number in GeV, or an observable with a factor: "173", "ht/2", "2 * mt(t)", "q". A scale
 * that is not set follows the other, and with neither both are sqrt(s). */
DIPOLAR_API dipolar_status dipolar_analysis_set_scale(dipolar_analysis *analysis, dipolar_scale which,
                                                      const char *formula, dipolar_error *error);

typedef struct dipolar_cut_info {
    const char *observable;
    double min, max;
} dipolar_cut_info;

typedef struct dipolar_histogram_info {
    const char *observable;
    const char *unit; /**< "GeV", "GeV^2" or "". */
    int bins;
    const double *edges; /**< [bins + 1] */
} dipolar_histogram_info;

/** What has been set. The analysis owns these structs; later releases may add members at the end. */
typedef struct dipolar_analysis_info {
    const dipolar_jet_settings *jets;
    const char *scales[2]; /**< By dipolar_scale; NULL if not set. */
    int cut_count;
    const dipolar_cut_info *const *cuts;
    int histogram_count;
    const dipolar_histogram_info *const *histograms;
} dipolar_analysis_info;

DIPOLAR_API const dipolar_analysis_info *dipolar_analysis_describe(const dipolar_analysis *analysis);

#endif
