/* Each back end against the reference, in every region. */
#include "tests/support/harness.h"

enum { BOTTOM = 5, EVENTS = 45 };

static void expect_agreement(dipolar_engine *engine, const char *process, const dipolar_options *options) {
    dipolar_plan *const plan = plan_of(process, options);
    for (dipolar_region region = DIPOLAR_REGION_GENERIC; dipolar_region_name(region); region++) {
        const dipolar_sample sample = {
            .size = sizeof sample, .count = EVENTS, .region = region, .rapidity = 0.5, .seed = 17};
        dipolar_comparison result;
        assert_succeeds(dipolar_compare(engine, plan, &sample, &result, &error));
        assert_true(result.allowed == (region == DIPOLAR_REGION_GENERIC ? 1e-12 : 1e-9));
        for (const dipolar_discrepancy *w = result.worst; w < result.worst + DIPOLAR_GROUP_LIMIT; w++)
            if (w->error > result.allowed)
                FAIL_TEST("%s, %s, lambda %.2g: %s of dipole %d is off by %.2g", process,
                          dipolar_region_name(region), w->lambda, w->output, w->dipole, w->error);
        assert_true(result.passed);
        assert_int_equal(result.events, dipolar_plan_limits(plan, region, NULL, 0) ? EVENTS : 0);
        /* An engine that rescued everything would agree without its kernels being tested. */
        assert_true(result.rescued <= (region == DIPOLAR_REGION_GENERIC ? 0 : EVENTS * 7 / 8));
    }
    dipolar_plan_destroy(plan);
}

static void closed_forms_agree(void **state) {
    static const char *const processes[] = {"g g > t t~ g", "u u~ > b b~ g", "g u > t t~ u",
                                            "e+ e- > b b~ g"};
    for (size_t n = 0; n < COUNT_OF(processes); n++)
        expect_agreement(*state, processes[n], NULL);
}

static void every_splitting_agrees(void **state) {
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_NONE, &error));
    assert_succeeds(dipolar_options_split_heavy(options, BOTTOM, &error));
    assert_succeeds(dipolar_options_set(options, DIPOLAR_KAPPA, 1.7, &error));
    expect_agreement(*state, "u g > b b~ u g g", options);
    expect_agreement(*state, "u u~ > go t1 t1~ g", options);

    assert_succeeds(dipolar_options_set_mass(options, BOTTOM, 1e-5, &error));
    for (dipolar_parameter cut = DIPOLAR_ALPHA_CUT_FF; cut <= DIPOLAR_ALPHA_CUT_II; cut++)
        assert_succeeds(dipolar_options_set(options, cut, 0.1 * cut, &error));
    expect_agreement(*state, "g g > b b~ z g", options);
    dipolar_options_destroy(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(closed_forms_agree),
                                       cmocka_unit_test(every_splitting_agrees)};
    return RUN_WITH_ENGINE(tests);
}
