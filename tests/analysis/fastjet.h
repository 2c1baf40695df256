/* FastJet, callable from C. */
#ifndef DIPOLAR_TESTS_ANALYSIS_FASTJET_H
#define DIPOLAR_TESTS_ANALYSIS_FASTJET_H

#include "tests/analysis/probe.h"

#ifdef __cplusplus
extern "C"
#endif
    /* Fills in the jets of the legs from `first` up to `end`. */
    void
    cluster_with_fastjet(const dipolar_jet_settings *settings, int first, int end, probed_event *event);

#endif
