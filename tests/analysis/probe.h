/* The analysis kernels on each number type. */
#ifndef DIPOLAR_TESTS_ANALYSIS_PROBE_H
#define DIPOLAR_TESTS_ANALYSIS_PROBE_H

#include <stdbool.h>

#include "kernels/integrator/analysis/tables.h"

/* Whole vectors of any width. */
enum { PROBED_EVENTS = 8 };

typedef struct probed_event {
    double p[MAX_LEGS][4];

    bool passes;
    int jet_count;
    double values[MAX_OBSERVABLES]; /* by histogram, as are the positions */
    double positions[MAX_HISTOGRAMS];
    double mu2[SCALE_COUNT];
    double jets[MAX_JETS][4], y23, y34;
} probed_event;

typedef void probe_function(const analysis_table *table, const int *flavours, int legs,
                            probed_event events[PROBED_EVENTS]);
probe_function probe_binary128, probe_baseline, probe_avx2, probe_avx512;

#endif
