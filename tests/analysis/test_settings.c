/* What an analysis refuses, and how it says so. */
#include <math.h>
#include <stdio.h>

#include "tests/analysis/fixture.h"

static const dipolar_jet_settings ANTI_KT = {sizeof ANTI_KT, DIPOLAR_JETS_ANTI_KT, .radius = 0.4,
                                             .pt_min = 20};
static const dipolar_jet_settings DURHAM = {sizeof DURHAM, DIPOLAR_JETS_DURHAM, .y_cut = 0};

#define assert_refused(call, words) assert_fails(call, DIPOLAR_ERROR_ARGUMENT, words)

static void misspellings(void **state) {
    (void)state;
    static const char *const OBSERVABLES[][2] = {{"", "no observable ''"},
                                                 {"ptt(t)", "there are pt(), mt()"},
                                                 {"pt", "as in pt(t)"},
                                                 {"thrust(t)", "takes no particles"},
                                                 {"pt(t", "ends with its ')'"},
                                                 {"pt(t))", "ends with its ')'"},
                                                 {"pt()", "needs a particle"},
                                                 {"pt(top)", "unknown particle 'top'"},
                                                 {"pt(j)", "j1 to j18"},
                                                 {"pt(j0)", "j1 to j18"},
                                                 {"m(t t)", "t stands twice"},
                                                 {"delta_r(t)", "two particles"},
                                                 {"m(j1 j2 j3 j4 j5 j6 j7)", "at most 6"}};
    static const char *const SCALES[][2] = {{"", "a scale is a number"},   {"2/ht", "a scale is a number"},
                                            {"ht*ht", "one observable"},   {"ht/", "a scale is"},
                                            {"-5", "from 1e-9"},           {"ht/0", "the factor"},
                                            {"nan", "from 1e-9"},          {"y(t)", "no energy"},
                                            {"HT2", "no observable 'HT2'"}};
    dipolar_analysis *analysis = analysis_of(NULL, NULL);
    for (size_t n = 0; n < COUNT_OF(OBSERVABLES); n++)
        assert_refused(dipolar_analysis_add_cut(analysis, OBSERVABLES[n][0], 0, 1, &error),
                       OBSERVABLES[n][1]);
    for (size_t n = 0; n < COUNT_OF(SCALES); n++)
        assert_refused(dipolar_analysis_set_scale(analysis, DIPOLAR_MU_R, SCALES[n][0], &error),
                       SCALES[n][1]);
    assert_int_equal(table_of(analysis, &TOPS_FROM_PROTONS)->observable_count, 0);
}

static void numbers_and_limits(void **state) {
    (void)state;
    static double edges[DIPOLAR_MAX_BINS + 1];
    dipolar_analysis *analysis = analysis_of(NULL, NULL);
    dipolar_jet_settings jets = ANTI_KT;
    jets.pt_min = 0;
    assert_refused(dipolar_analysis_set_jets(analysis, &jets, &error), "least pT");
    jets.radius = NAN;
    assert_refused(dipolar_analysis_set_jets(analysis, &jets, &error), "radius");
    assert_refused(dipolar_analysis_add_cut(analysis, "ht", 2, 1, &error), "no event lies");
    assert_refused(dipolar_analysis_add_histogram(analysis, "ht", 2, edges, &error), "ascend");
    for (int n = 0; n <= DIPOLAR_MAX_BINS; n++)
        edges[n] = n;
    assert_succeeds(dipolar_analysis_add_histogram(analysis, "pt(j1)", DIPOLAR_MAX_BINS, edges, &error));
    assert_refused(dipolar_analysis_add_histogram(analysis, "ht", 1, edges, &error),
                   "more bins than the limit");
    for (int n = 0; n < DIPOLAR_MAX_CUTS; n++) {
        char text[32];
        (void)snprintf(text, sizeof text, "%s(j%d)", n % 2 ? "y" : "pt", n / 2 + 1);
        assert_succeeds(dipolar_analysis_add_cut(analysis, text, n, INFINITY, &error));
    }
    assert_refused(dipolar_analysis_add_cut(analysis, "pt(j1)", 0, 1, &error), "more cuts than the limit");
    assert_refused(dipolar_analysis_set_scale(analysis, DIPOLAR_MU_F, "ht", &error),
                   "more observables than the limit");

    const dipolar_analysis_info *info = dipolar_analysis_describe(analysis);
    assert_true(info->histogram_count == 1 && info->cut_count == DIPOLAR_MAX_CUTS &&
                !info->scales[DIPOLAR_MU_F]);
    assert_string_equal(info->histograms[0]->unit, "GeV");
    assert_memory_equal(info->histograms[0]->edges, edges, sizeof edges);
    assert_string_equal(info->cuts[3]->observable, "y(j2)");
    assert_close(info->cuts[3]->min, 3, 0);
    dipolar_analysis_destroy(analysis);
}

static void observables_that_do_not_suit_the_process(void **state) {
    (void)state;
    static const struct {
        const analysed_process *process;
        const dipolar_jet_settings *jets;
        const char *text, *words;
    } CASES[] = {{&TOPS_FROM_PROTONS, NULL, "pt(g)", "not infrared safe"},
                 {&TOPS_FROM_PROTONS, NULL, "pt(b)", "no outgoing b"},
                 {&TOPS_FROM_PROTONS, NULL, "pt(j1)", "needs jets"},
                 {&TOPS_FROM_PROTONS, NULL, "thrust", "hadron beam"},
                 {&TOPS_FROM_PROTONS, NULL, "y", "written y(t)"},
                 {&TOPS_FROM_SCATTERING, &DURHAM, "ht", "use anti-kT"},
                 {&TOPS_FROM_LEPTONS, NULL, "q2", "scatters off a hadron"},
                 {&TOPS_FROM_LEPTONS, &ANTI_KT, "y23", "Durham jets"},
                 {&TOPS_FROM_LEPTONS, &DURHAM, "njets", "a y_cut"}};
    static analysis_table table;
    for (size_t n = 0; n < COUNT_OF(CASES); n++) {
        dipolar_analysis *analysis = analysis_of(CASES[n].jets, (const char *const[]){CASES[n].text, NULL});
        assert_fails(dp_analysis_tabulate(analysis, CASES[n].process, &table, &error), DIPOLAR_ERROR_PROCESS,
                     CASES[n].words);
        dipolar_analysis_destroy(analysis);
    }
    dipolar_analysis *analysis = analysis_of(&ANTI_KT, NULL);
    assert_succeeds(dipolar_analysis_set_scale(analysis, DIPOLAR_MU_R, "pt(j2)", &error));
    assert_fails(dp_analysis_tabulate(analysis, &TOPS_FROM_PROTONS, &table, &error), DIPOLAR_ERROR_PROCESS,
                 "may lack j2");
    assert_succeeds(dipolar_analysis_add_cut(analysis, "njets", 2, INFINITY, &error));
    assert_int_equal(dp_analysis_required_jets(table_of(analysis, &TOPS_FROM_PROTONS)), 2);
}

static void a_charged_current_scatters_into_the_neutrino(void **state) {
    (void)state;
    const analysed_process process = {4, {PROTON, -11, -12, 2}, {920, 27.5}, NULL};
    const analysis_table *table = table_of(analysis_of(NULL, (const char *const[]){"x", NULL}), &process);
    assert_true(table->lepton_leg == 1 && table->scattered_flavour == -12 && table->hadron_energy == 920);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(misspellings), cmocka_unit_test(numbers_and_limits),
                                       cmocka_unit_test(observables_that_do_not_suit_the_process),
                                       cmocka_unit_test(a_charged_current_scatters_into_the_neutrino)};
    return RUN_TESTS(tests);
}
