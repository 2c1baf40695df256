/* What the tests of analyses share. */
#ifndef DIPOLAR_TESTS_ANALYSIS_FIXTURE_H
#define DIPOLAR_TESTS_ANALYSIS_FIXTURE_H

#include "host/integrator/analysis/analysis.h"
#include "tests/analysis/probe.h"
#include "tests/support/scratch.h"

enum { PROTON = 2212 };

extern const analysed_process TOPS_FROM_PROTONS, TOPS_FROM_LEPTONS, TOPS_FROM_SCATTERING;

/* With a histogram of one wide bin for each observable, up to a NULL. Both arguments may be NULL. */
dipolar_analysis *analysis_of(const dipolar_jet_settings *jets, const char *const *observables);

/* Destroys the analysis. The table lasts until the next call. */
const analysis_table *table_of(dipolar_analysis *analysis, const analysed_process *process);

/* Runs the tests once for each number type that this CPU has, which probe() then uses. */
int run_with_probes(const struct CMUnitTest *tests, size_t count);
void probe(const analysis_table *table, const int *flavours, int legs, probed_event *events);

void set_momentum(double p[4], double pt, double y, double phi, double mass);

/* Outgoing legs in a narrow band, so that they often cluster; tops have their mass. */
void draw_events(uint64_t *seed, const int *flavours, int legs, probed_event events[PROBED_EVENTS]);

#endif
