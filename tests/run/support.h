/* Setting up runs, and holding their estimates against what is expected. */
#ifndef DIPOLAR_TESTS_RUN_SUPPORT_H
#define DIPOLAR_TESTS_RUN_SUPPORT_H

#include "tests/support/scratch.h"

/* Settings and what they point to. */
typedef struct card {
    dipolar_run_settings settings;
    dipolar_options *options;
    dipolar_analysis *analysis;
} card;

/* A beam named p gets toy_pdf(). */
card new_card(const char *process, double sqrt_s, int64_t events);
void free_card(card *self);

void set_parameter(card *self, dipolar_parameter parameter, double value);
void set_mass(card *self, int code, double mass);
void set_scales(card *self, const char *mu_r, const char *mu_f);
void set_jets(card *self, dipolar_jet_settings jets);
void add_cut(card *self, const char *observable, double min, double max);
void add_histogram(card *self, const char *observable, int bins, double min, double max);

/* pp -> t t~ at 2 TeV with a cut, dynamic scales, their variation and two histograms, of pt(t) and y(t). */
card busy_card(int64_t events);

dipolar_run *start_run(dipolar_engine *engine, const card *self);
dipolar_run *finish_run(dipolar_engine *engine, const card *self);

/* The first of the run's notes that has these words, or NULL. */
const char *note_with(const dipolar_run *run, const char *words);

/* The sum of the parts at the central scales. */
dipolar_estimate run_total(dipolar_engine *engine, const card *self);

/* Smooth densities that differ for every flavour and do not evolve, with a one-loop alpha_s. The first call
 * moves to a scratch folder. */
const dipolar_pdf *toy_pdf(void);

/* The same with more lines in its .info file, for the caller to free. It needs the scratch folder. */
dipolar_pdf *load_toy_with(const char *keys);

/* A count of points, times the environment's DIPOLAR_TEST_EFFORT; under the sanitizers, a thirtieth. */
int64_t points(double count);

/* Within four standard deviations, with the error at most `resolution` for the usual effort. */
#define assert_agrees(actual, expected, resolution) \
    check_agreement(actual, expected, resolution, #actual, __FILE__, __LINE__)
void check_agreement(dipolar_estimate actual, dipolar_estimate expected, double resolution, const char *what,
                     const char *file, int line);

static inline dipolar_estimate exactly(double value) { return (dipolar_estimate){value, 0}; }

#define PART(name) (1u << DIPOLAR_PART_##name)
#define PI_VALUE 3.14159265358979323846
#define PB_GEV2 0.3893793721e9

#endif
