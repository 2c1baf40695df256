#include "tests/analysis/fixture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const analysed_process TOPS_FROM_PROTONS = {4, {PROTON, PROTON, 6, -6}, {6500, 6500}, NULL};
const analysed_process TOPS_FROM_LEPTONS = {4, {-11, 11, 6, -6}, {250, 250}, NULL};
const analysed_process TOPS_FROM_SCATTERING = {5, {11, PROTON, 11, 6, -6}, {60, 7000}, NULL};

dipolar_analysis *analysis_of(const dipolar_jet_settings *jets, const char *const *observables) {
    static const double EDGES[] = {-1e6, 1e6};
    dipolar_analysis *analysis = NULL;
    assert_succeeds(dipolar_analysis_create(&analysis, &error));
    if (jets)
        assert_succeeds(dipolar_analysis_set_jets(analysis, jets, &error));
    for (; observables && *observables; observables++)
        assert_succeeds(dipolar_analysis_add_histogram(analysis, *observables, 1, EDGES, &error));
    return analysis;
}

const analysis_table *table_of(dipolar_analysis *analysis, const analysed_process *process) {
    static analysis_table table;
    assert_succeeds(dp_analysis_tabulate(analysis, process, &table, &error));
    dipolar_analysis_destroy(analysis);
    return &table;
}

static probe_function *chosen;

void probe(const analysis_table *table, const int *flavours, int legs, probed_event *events) {
    chosen(table, flavours, legs, events);
}

int run_with_probes(const struct CMUnitTest *tests, size_t count) {
    const struct {
        const char *name;
        probe_function *function;
        bool works;
    } probes[] = {
        {"binary128", probe_binary128, true},
        {"baseline", probe_baseline, true},
#ifdef __x86_64__
        {"AVX2", probe_avx2, __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")},
        {"AVX-512", probe_avx512, __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")},
#endif
    };
    int failures = 0;
    for (size_t n = 0; n < COUNT_OF(probes); n++) {
        chosen = probes[n].function;
        print_message("%s%s\n", probes[n].works ? "" : "Skipped: this CPU does not have ", probes[n].name);
        if (probes[n].works)
            failures += run_group(probes[n].name, tests, count) != EXIT_SUCCESS;
    }
    return failures > 0;
}

void set_momentum(double p[4], double pt, double y, double phi, double mass) {
    const double mt = hypot(pt, mass),
                 momentum[4] = {mt * cosh(y), pt * cos(phi), pt * sin(phi), mt * sinh(y)};
    memcpy(p, momentum, sizeof momentum);
}

void draw_events(uint64_t *seed, const int *flavours, int legs, probed_event events[PROBED_EVENTS]) {
    memset(events, 0, PROBED_EVENTS * sizeof *events);
    for (int n = 0; n < PROBED_EVENTS; n++) {
        for (int leg = 2; leg < legs; leg++) {
            const double pt = 5 * pow(40, next_uniform(seed)), y = 3 * next_uniform(seed) - 1.5;
            set_momentum(events[n].p[leg], pt, y, 1.5 + 3.5 * next_uniform(seed),
                         abs(flavours[leg]) == 6 ? 173 : 0);
        }
    }
}
