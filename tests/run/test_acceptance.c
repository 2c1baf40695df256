/* Narrow cuts, cuts that leave nothing, and scales that vanish within the cuts. */
#include <math.h>
#include <string.h>

#include "tests/run/support.h"

typedef struct slice {
    const char *observable;
    double min, max;
} slice;

typedef struct narrow_case {
    const char *process;
    slice wide, narrow;
    bool has_jets;
} narrow_case;

static card card_of(const narrow_case *tried, unsigned parts, int64_t events) {
    card made = new_card(tried->process, 2000, events);
    made.settings.parts = parts;
    set_mass(&made, 5, 0);
    set_scales(&made, "100", "100");
    if (tried->has_jets) {
        set_jets(&made,
                 (dipolar_jet_settings){.algorithm = DIPOLAR_JETS_ANTI_KT, .radius = 0.6, .pt_min = 40});
        add_cut(&made, "njets", 1, INFINITY);
    }
    if (tried->wide.observable)
        add_cut(&made, tried->wide.observable, tried->wide.min, tried->wide.max);
    return made;
}

/* The bin of a wider run is sampled without knowing of the cut, and mostly in other variables. */
static void compare_with_bin(dipolar_engine *engine, const narrow_case *tried, unsigned parts,
                             double resolution) {
    card wide = card_of(tried, parts, 20000 + points(3e5));
    add_histogram(&wide, tried->narrow.observable, 1, tried->narrow.min, tried->narrow.max);
    dipolar_run *run = finish_run(engine, &wide);
    const dipolar_estimate bin = dipolar_run_result(run)->histograms[0]->parts[DIPOLAR_PART_SUM][1];
    card narrow = card_of(tried, parts, 5000 + points(5e4));
    add_cut(&narrow, tried->narrow.observable, tried->narrow.min, tried->narrow.max);
    print_message("%s in %s\n", tried->narrow.observable, tried->process);
    assert_agrees(run_total(engine, &narrow), bin, resolution * fabs(bin.value));
    dipolar_run_destroy(run);
    free_card(&wide);
    free_card(&narrow);
}

static void narrow_borns_agree_with_bins(void **engine) {
    static const narrow_case CASES[] = {
        {"p p > t t~", {0}, {"m(t t~)", 420, 425}, false},
        {"p p > t t~", {0}, {"pt(t~)", 100, 103}, false},
        {"p p > t t~", {"m(t t~)", 400, 600}, {"mt(t)", 200, 202}, false},
        {"p p > t t~", {0}, {"y(t)", -0.54, -0.5}, false},
        {"p p~ > t t~", {0}, {"y(t~)", 0.5, 0.54}, false},
        {"p p > e+ e-", {"m(e+ e-)", 70, 110}, {"abs_eta(e-)", 1.5, 1.6}, false},
        {"p p > e+ e-", {"m(e+ e-)", 70, 110}, {"pt(e-)", 30, 31}, false},
        {"p p > e+ e- j", {"m(e+ e-)", 70, 110}, {"pt(e+ e-)", 60, 62}, true},
        {"p p > j j", {0}, {"m(j1 j2)", 150, 155}, true},
        {"p p > j j", {0}, {"pt(j2)", 60, 61}, true},
        {"e- p > e- j", {"q2", 100, 1000}, {"x", 0.010, 0.011}, false},
        {"p e+ > e+ j", {"q2", 100, 1000}, {"y", 0.30, 0.33}, false},
        {"e- p > ve j", {"y", 0.1, 0.9}, {"q", 100, 102}, false},
        {"e- p > e- t t~", {"q2", 10, INFINITY}, {"m(t t~)", 450, 460}, false},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n++)
        compare_with_bin(*engine, &CASES[n], PART(BORN), 0.02);
}

static void narrow_reals_agree_with_bins(void **engine) {
    static const narrow_case CASES[] = {
        {"p p > e+ e-", {"m(e+ e-)", 70, 110}, {"m(e+ e-)", 80, 84}, false},
        {"p p > e+ e-", {"m(e+ e-)", 70, 110}, {"pt(e+ e-)", 30, 32}, false},
        {"e- p > e- j", {"q2", 100, 1000}, {"x", 0.010, 0.012}, false},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n++)
        compare_with_bin(*engine, &CASES[n], PART(REAL), 0.1);
}

/* With like beams, a channel and its mirror image pass these cuts at opposite ends of phase space. */
static void signed_windows_keep_both_mirror_images(void **engine) {
    const narrow_case wide = {"p p > e+ e-", {"m(e+ e-)", 66, 116}, {0}, false};
    card run_card = card_of(&wide, PART(BORN), 0);
    run_card.settings.precision = 0.01;
    add_cut(&run_card, "abs_eta(e+)", 2, 2.2);
    add_cut(&run_card, "abs_eta(e-)", 1, 1.2);
    add_cut(&run_card, "abs_y(e+ e-)", 0, 1);
    const dipolar_estimate both = run_total(*engine, &run_card), half = {both.value / 2, both.error / 2};
    add_cut(&run_card, "eta(e+)", 0, INFINITY);
    for (run_card.settings.seed = 2; run_card.settings.seed < 8; run_card.settings.seed++)
        assert_agrees(run_total(*engine, &run_card), half, 0.02 * half.value);
    free_card(&run_card);
}

/* Within so small a window the cross section is linear in its width, however thin that is. */
static void the_thinnest_windows_keep_their_density(void **engine) {
    static const narrow_case CASES[] = {
        {"p p > t t~", {0}, {"m(t t~)", 500, 500.5}, false},
        {"p p > t t~", {0}, {"pt(t)", 300, 300.2}, false},
        {"e- p > e- j", {"q2", 1000, 1001}, {"x", 0.1, 0.1001}, false},
        {"p p > t t~", {0}, {"abs_y(t)", 1, 1.001}, false},
        {"e+ e- > t t~", {0}, {"cos_theta(t)", 0.5, 0.501}, false},
    };
    for (const narrow_case *tried = CASES; tried < CASES + COUNT_OF(CASES); tried++) {
        const double centre = (tried->narrow.min + tried->narrow.max) / 2;
        dipolar_estimate densities[2];
        for (int n = 0; n < 2; n++) {
            const double half = (tried->narrow.max - centre) * (n ? 1e-3 : 1);
            card run_card = card_of(tried, PART(BORN), 0);
            run_card.settings.precision = 5e-3;
            add_cut(&run_card, tried->narrow.observable, centre - half, centre + half);
            const dipolar_estimate total = run_total(*engine, &run_card);
            densities[n] = (dipolar_estimate){total.value / half, total.error / half};
            free_card(&run_card);
        }
        assert_near(densities[1].value, densities[0].value, 4,
                    hypot(densities[0].error, densities[1].error) + 1e-6 * densities[0].value);
    }
}

static card top_pairs(void) {
    const narrow_case pairs = {"p p > t t~", {0}, {0}, false};
    return card_of(&pairs, 0, 3000);
}

static void assert_refused(dipolar_engine *engine, card run_card, const char *words) {
    dipolar_run *run = NULL;
    assert_fails(dipolar_run_create(engine, &run_card.settings, &run, &error), DIPOLAR_ERROR_PROCESS, words);
    free_card(&run_card);
}

static void cuts_that_nothing_passes_are_named(void **engine) {
    card beyond = top_pairs();
    add_cut(&beyond, "abs_y(t)", 0, 2.5);
    add_cut(&beyond, "pt(t)", 990, INFINITY);
    assert_refused(*engine, beyond, "no point passes the cut 'pt(t) >= 990'");

    card exact = top_pairs();
    add_cut(&exact, "m(t t~)", 500, 500);
    assert_refused(*engine, exact, "the cut 'm(t t~) = 500' has no width");

    card both = top_pairs();
    add_cut(&both, "m(t t~)", 900, 1000);
    add_cut(&both, "pt(t~)", 20, INFINITY);
    add_cut(&both, "abs_y(t t~)", 1, INFINITY);
    assert_refused(*engine, both, "the cuts '900 <= m(t t~) <= 1000' and 'abs_y(t t~) >= 1' together");
}

static void cuts_that_only_the_real_passes_are_noted(void **engine) {
    card run_card = top_pairs();
    add_cut(&run_card, "delta_phi(t t~)", 0, 3.1);
    dipolar_run *run = finish_run(*engine, &run_card);
    assert_non_null(note_with(run, "no Born event passes the cut '0 <= delta_phi(t t~) <= 3.1'"));
    assert_true(dipolar_run_result(run)->totals[DIPOLAR_PART_REAL][0].value > 0);
    dipolar_run_destroy(run);
    run_card.settings.parts = PART(BORN);
    assert_refused(*engine, run_card, "no point passes");
}

static void a_vanishing_scale_is_named(void **engine) {
    card always = top_pairs();
    always.settings.parts = PART(REAL);
    set_scales(&always, "173", "pt(t t~)");
    assert_refused(*engine, always, "the scale mu_f = pt(t t~) vanishes for every Born event");

    card sometimes = top_pairs();
    set_scales(&sometimes, "pt(t)/2", "mt(t)");
    for (int is_cut = 0; is_cut < 2; is_cut++) {
        dipolar_run *run = start_run(*engine, &sometimes);
        assert_int_equal(note_with(run, "the scale mu_r = pt(t)/2 vanishes for some events") == NULL, is_cut);
        assert_null(note_with(run, "mu_f = mt(t) vanishes"));
        dipolar_run_destroy(run);
        add_cut(&sometimes, "pt(t~)", 5, INFINITY);
    }
    free_card(&sometimes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(narrow_borns_agree_with_bins),
        cmocka_unit_test(narrow_reals_agree_with_bins),
        cmocka_unit_test(signed_windows_keep_both_mirror_images),
        cmocka_unit_test(the_thinnest_windows_keep_their_density),
        cmocka_unit_test(cuts_that_nothing_passes_are_named),
        cmocka_unit_test(cuts_that_only_the_real_passes_are_noted),
        cmocka_unit_test(a_vanishing_scale_is_named),
    };
    return RUN_WITH_ENGINE(tests);
}
