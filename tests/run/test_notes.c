/* Settings that are allowed but seldom meant. */
#include <math.h>

#include "tests/run/support.h"

/* It gets no note. */
static card sound_card(const char *process) {
    card made = new_card(process, 2000, 1000);
    set_mass(&made, 5, 0);
    set_scales(&made, "173", "173");
    return made;
}

/* Without `words`, the run must have no note; with them, just one. */
static void assert_note(dipolar_engine *engine, const card *run_card, const char *words) {
    dipolar_run *run = start_run(engine, run_card);
    const dipolar_run_results *result = dipolar_run_result(run);
    if (result->note_count != (words != NULL) || (words && !note_with(run, words)))
        FAIL_TEST("expected '%s' among %d notes: %s", words ? words : "", result->note_count,
                  result->note_count ? result->notes[0] : "");
    assert_ptr_equal(result->caution, words ? result->notes[0] : NULL);
    dipolar_run_destroy(run);
}

static void the_default_scale_is_noted_for_hadrons(void **engine) {
    card hadrons = new_card("p p > t t~", 2000, 1000), leptons = new_card("e+ e- > t t~", 2000, 1000);
    set_mass(&hadrons, 5, 0);
    assert_note(*engine, &hadrons, "no scale is given, so mu_r = mu_f = 2000 GeV");
    assert_succeeds(dipolar_analysis_set_scale(hadrons.analysis, DIPOLAR_MU_F, "2000", &error));
    assert_note(*engine, &hadrons, NULL);
    assert_note(*engine, &leptons, NULL);
    free_card(&hadrons);
    free_card(&leptons);
}

/* The toy set has the one-loop coupling 12 pi / (23 ln(Q^2 / Lambda^2)), with Lambda = 0.09 GeV. LHAPDF
 * rounds its coefficient to nine digits. */
static void a_coupling_beside_a_set_is_noted(void **engine) {
    card run_card = sound_card("p p > t t~");
    dipolar_run *run = start_run(*engine, &run_card);
    assert_close(dipolar_run_result(run)->alpha_s, 6 * PI_VALUE / (23 * log(173 / 0.09)), 1e-8);
    assert_close(dipolar_run_result(run)->alpha_s_mz, 6 * PI_VALUE / (23 * log(91.1876 / 0.09)), 1e-8);
    dipolar_run_destroy(run);
    run_card.settings.alpha_s = 0.118;
    assert_note(*engine, &run_card, "at mu_r = 173 GeV, where the PDF set toy has 0.1084");
    set_scales(&run_card, "mt(t)", "mt(t)");
    assert_note(*engine, &run_card, "does not run");
    free_card(&run_card);
}

static void a_set_of_another_kind_is_noted(void **engine) {
    static const struct {
        const char *keys, *words;
        unsigned parts;
        double bottom_mass;
    } CASES[] = {
        {"OrderQCD: 1\nNumFlavors: 5\n", NULL, 0, 0},
        {"OrderQCD: 0\n", "is of order LO, and the run of order NLO", 0, 0},
        {"OrderQCD: 0\n", NULL, PART(BORN), 0},
        {"OrderQCD: 2\n", "is of order NNLO", 0, 0},
        {"OrderQCD: 17\n", NULL, 0, 0},
        {"", "nf is 4, so the run leaves out the b", 0, 4.7},
        {"NumFlavors: 4\nAlphaS_Lambda4: 0.12\n", NULL, 0, 4.7},
        {"NumFlavors: 4\nAlphaS_Lambda4: 0.12\n", "has only 4 flavours and no b", 0, 0},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n++) {
        card run_card = sound_card("p p > t t~");
        dipolar_pdf *set = load_toy_with(CASES[n].keys);
        run_card.settings.pdf = set;
        run_card.settings.parts = CASES[n].parts;
        set_mass(&run_card, 5, CASES[n].bottom_mass);
        assert_note(*engine, &run_card, CASES[n].words);
        dipolar_pdf_destroy(set);
        free_card(&run_card);
    }
}

/* The toy grid ends at 1e5 GeV. */
static void a_fixed_scale_outside_the_grid_is_noted(void **engine) {
    card run_card = sound_card("p p > t t~");
    set_scales(&run_card, "173", "2e5");
    assert_note(*engine, &run_card, "the scale of 200000 GeV lies outside");
    set_scales(&run_card, "6e4", "173");
    assert_note(*engine, &run_card, NULL);
    run_card.settings.vary_scales = 1;
    assert_note(*engine, &run_card, "the scale of 60000 GeV, once varied, lies outside");
    free_card(&run_card);
}

static void a_mass_without_its_mixing_angle_is_noted(void **engine) {
    card weak = sound_card("p p > e+ ve"), strong = sound_card("p p > t t~");
    set_parameter(&weak, DIPOLAR_MW, 80.379);
    set_parameter(&strong, DIPOLAR_MW, 80.379);
    assert_note(*engine, &weak, "sin2w is not");
    assert_note(*engine, &strong, NULL);
    set_parameter(&weak, DIPOLAR_SIN2W, 0.231);
    assert_note(*engine, &weak, NULL);
    assert_null(dipolar_options_caution(NULL));
    free_card(&weak);
    free_card(&strong);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_default_scale_is_noted_for_hadrons),
        cmocka_unit_test(a_coupling_beside_a_set_is_noted),
        cmocka_unit_test(a_set_of_another_kind_is_noted),
        cmocka_unit_test(a_fixed_scale_outside_the_grid_is_noted),
        cmocka_unit_test(a_mass_without_its_mixing_angle_is_noted),
    };
    return RUN_WITH_ENGINE(tests);
}
