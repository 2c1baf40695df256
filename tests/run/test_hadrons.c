/* pp -> t t~ at 13 TeV against MCFM 5.8, from tests/data/hadronic_totals.json. */
#include "tests/run/support.h"

static dipolar_pdf *ct18;

static card top_pairs(unsigned parts, unsigned initial_states, double events) {
    if (!ct18)
        assert_succeeds(dipolar_pdf_load(public_data("pdf/CT18NNLO"), 0, &ct18, &error));
    card made = new_card("p p > t t~", 13000, points(events));
    made.settings.pdf = ct18;
    made.settings.parts = parts;
    made.settings.initial_states = initial_states;
    set_mass(&made, 5, 0);
    set_scales(&made, "173", "173");
    return made;
}

static dipolar_estimate total_of(dipolar_engine *engine, card run_card) {
    const dipolar_estimate total = run_total(engine, &run_card);
    free_card(&run_card);
    return total;
}

static void leading_order(void **engine) {
    const dipolar_estimate all = total_of(*engine, top_pairs(PART(BORN), 0, 5e5));
    const dipolar_estimate gg = total_of(*engine, top_pairs(PART(BORN), DIPOLAR_INITIAL_GG, 4e5));
    const dipolar_estimate qq = total_of(*engine, top_pairs(PART(BORN), DIPOLAR_INITIAL_QQ, 2e5));
    assert_agrees(all, ((dipolar_estimate){484.1082, 0.0302}), 0.06);
    assert_agrees(gg, ((dipolar_estimate){416.7344, 0.0299}), 0.06);
    assert_agrees(qq, ((dipolar_estimate){67.3738, 0.0043}), 0.01);
}

static void quark_gluon_channel(void **engine) {
    const dipolar_estimate qg = total_of(*engine, top_pairs(0, DIPOLAR_INITIAL_QG, 1e6));
    assert_agrees(qg, ((dipolar_estimate){7.0536, 0.0306}), 0.07);
}

/* With all alpha cuts at 1, MCFM has the paper's dipoles in these two. */
static void real_parts(void **engine) {
    const dipolar_estimate gg = total_of(*engine, top_pairs(PART(REAL), DIPOLAR_INITIAL_GG, 6e5));
    const dipolar_estimate qq = total_of(*engine, top_pairs(PART(REAL), DIPOLAR_INITIAL_QQ, 4e5));
    assert_agrees(gg, ((dipolar_estimate){-15.5483, 0.0319}), 0.08);
    assert_agrees(qq, ((dipolar_estimate){1.9903, 0.0016}), 0.006);
}

static void next_to_leading_order(void **engine) {
    const dipolar_estimate gg = total_of(*engine, top_pairs(0, DIPOLAR_INITIAL_GG, 8e5));
    const dipolar_estimate qq = total_of(*engine, top_pairs(0, DIPOLAR_INITIAL_QQ, 4e5));
    assert_agrees(gg, ((dipolar_estimate){642.0151, 0.0629}), 0.2);
    assert_agrees(qq, ((dipolar_estimate){75.7594, 0.0055}), 0.03);
}

/* At a weak coupling, where the next order does not matter, V takes back the Born's dependence on mu_r. */
static void scale_logarithms_cancel(void **engine) {
    enum { R_UP = 3, R_DOWN = 5 };
    card run_card = top_pairs(PART(BORN) | PART(VIRTUAL), 0, 2e5);
    run_card.settings.vary_scales = 1;
    run_card.settings.alpha_s = 1e-4;
    dipolar_run *run = finish_run(*engine, &run_card);
    const dipolar_estimate(*totals)[DIPOLAR_VARIATIONS] = dipolar_run_result(run)->totals;
    const double born = totals[DIPOLAR_PART_BORN][R_UP].value - totals[DIPOLAR_PART_BORN][R_DOWN].value;
    assert_close(totals[DIPOLAR_PART_VIRTUAL][R_UP].value - totals[DIPOLAR_PART_VIRTUAL][R_DOWN].value, -born,
                 0.02);
    dipolar_run_destroy(run);
    free_card(&run_card);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(leading_order),
        cmocka_unit_test(quark_gluon_channel),
        cmocka_unit_test(real_parts),
        cmocka_unit_test(next_to_leading_order),
        cmocka_unit_test(scale_logarithms_cancel),
    };
    const int status = RUN_WITH_ENGINE(tests);
    dipolar_pdf_destroy(ct18);
    return status;
}
