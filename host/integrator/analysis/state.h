/* What an analysis holds. */
#ifndef DIPOLAR_HOST_INTEGRATOR_ANALYSIS_STATE_H
#define DIPOLAR_HOST_INTEGRATOR_ANALYSIS_STATE_H

#include "kernels/integrator/analysis/tables.h"

typedef char observable_text[DIPOLAR_MAX_OBSERVABLE_BYTES + 1];

struct dipolar_analysis {
    analysis_table table;                   /* all but what depends on the process */
    observable_text texts[MAX_OBSERVABLES]; /* as each was first written */

    /* What dipolar_analysis_describe shows. */
    dipolar_analysis_info info;
    dipolar_jet_settings jets;
    observable_text scale_texts[SCALE_COUNT], cut_texts[MAX_CUTS], histogram_texts[MAX_HISTOGRAMS];
    dipolar_cut_info cuts[MAX_CUTS];
    dipolar_histogram_info histograms[MAX_HISTOGRAMS];
    const dipolar_cut_info *cut_list[MAX_CUTS];
    const dipolar_histogram_info *histogram_list[MAX_HISTOGRAMS];
};

#endif
