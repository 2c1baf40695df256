/* An analysis says what a run measures: jets, cuts, histograms and the central scales.
 *
 * Observables are given as text: "pt(t)", "m(t t~)", "y(j1)", "thrust". Each event and each counter-event is
 * cut, given its scales and binned on its own momenta. These calls check the spelling and the numbers, and
 * one that fails changes nothing; a run checks that the observables suit its process and are infrared safe.
 */
#ifndef DIPOLAR_ANALYSIS_H
#define DIPOLAR_ANALYSIS_H

#include "status.h"

enum {
    /** This counts the different observables of cuts, histograms and scales together. */
    DIPOLAR_MAX_OBSERVABLES = 32,
    DIPOLAR_MAX_CUTS = 32,
    DIPOLAR_MAX_HISTOGRAMS = 32,
    DIPOLAR_MAX_BINS = 4096,          /**< This counts the bins of all histograms together. */
    DIPOLAR_MAX_OBSERVABLE_BYTES = 95 /**< This limits the text of an observable or a scale. */
};

typedef struct dipolar_analysis dipolar_analysis;

/** Stores in `*analysis` a new analysis that has no jets, cuts, histograms or scales. The caller frees it
 * with dipolar_analysis_destroy. */
DIPOLAR_API dipolar_status dipolar_analysis_create(dipolar_analysis **analysis, dipolar_error *error);

/** Frees an analysis, and does nothing for NULL. Runs that were made with it keep their own copies. */
DIPOLAR_API void dipolar_analysis_destroy(dipolar_analysis *analysis);

typedef enum dipolar_jet_algorithm {
    DIPOLAR_JETS_NONE = 0,
    DIPOLAR_JETS_ANTI_KT = 1, /**< It clusters the massless partons, and orders the jets by pT. */
    /** It clusters all coloured particles, and orders the jets by energy. It needs lepton beams. */
    DIPOLAR_JETS_DURHAM = 2
} dipolar_jet_algorithm;

typedef struct dipolar_jet_settings {
    size_t size;
    dipolar_jet_algorithm algorithm;
    double radius; /**< The radius R of anti-kT. */
    double y_cut;  /**< The resolution of the Durham algorithm. It may be 0 if only y23 and y34 are used. */
    double pt_min; /**< A softer jet does not count. Anti-kT needs it. */
    double rapidity_max; /**< A jet at a larger |y| does not count. 0 sets no limit. */
    int with_heavy;      /**< If this is not 0, anti-kT clusters the massive coloured particles too. */
} dipolar_jet_settings;

/** Defines the jets by a copy of `jets`, in place of any earlier definition. Defining jets cuts no event. */
DIPOLAR_API dipolar_status dipolar_analysis_set_jets(dipolar_analysis *analysis,
                                                     const dipolar_jet_settings *jets, dipolar_error *error);

/** Adds a cut that keeps the events with min <= observable <= max, where `text` names the observable. Either
 * bound may be infinite. An event that lacks the observable, such as pt(j2) with one jet, fails the cut. */
DIPOLAR_API dipolar_status dipolar_analysis_add_cut(dipolar_analysis *analysis, const char *text, double min,
                                                    double max, dipolar_error *error);

/** Adds a histogram of the observable that `text` names, with a copy of the bins + 1 ascending `edges`. A bin
 * holds its lower edge. The last bin holds its upper edge too, unless the observable is "njets". */
DIPOLAR_API dipolar_status dipolar_analysis_add_histogram(dipolar_analysis *analysis, const char *text,
                                                          int bins, const double *edges,
                                                          dipolar_error *error);

typedef enum dipolar_scale { DIPOLAR_MU_R = 0, DIPOLAR_MU_F = 1 } dipolar_scale;

/** Sets the central value of the scale `which`. The `formula` is a number in GeV, or an observable with a
 * factor, such as "173", "ht/2", "2 * mt(t)" or "q". A scale that is not set follows the other one, and if
 * neither is set, both are sqrt(s). */
DIPOLAR_API dipolar_status dipolar_analysis_set_scale(dipolar_analysis *analysis, dipolar_scale which,
                                                      const char *formula, dipolar_error *error);

typedef struct dipolar_cut_info {
    const char *observable;
    double min, max;
} dipolar_cut_info;

typedef struct dipolar_histogram_info {
    const char *observable;
    const char *unit; /**< It is "GeV", "GeV^2" or "". */
    int bins;
    const double *edges; /**< [bins + 1] */
} dipolar_histogram_info;

/** This describes an analysis. The analysis owns this struct and those that it points to; later releases may
 * add members at their ends. */
typedef struct dipolar_analysis_info {
    const dipolar_jet_settings *jets;
    const char *scales[2]; /**< The formulas, indexed by dipolar_scale. One that is not set is NULL. */
    int cut_count;
    const dipolar_cut_info *const *cuts;
    int histogram_count;
    const dipolar_histogram_info *const *histograms;
} dipolar_analysis_info;

/** Returns what has been set, or NULL if `analysis` is NULL. The analysis owns the struct, and keeps it up to
 * date until it is destroyed. */
DIPOLAR_API const dipolar_analysis_info *dipolar_analysis_describe(const dipolar_analysis *analysis);

#endif
