/* What the recursion takes and refuses, and the dipoles that it leaves in a plan. */
#include <string.h>

#include "host/subtraction/dipoles/plan.h"
#include "tests/recursion/plans.h"

static void auto_prefers_closed_forms_then_the_recursion(void **state) {
    (void)state;
    static const struct {
        const char *process;
        dipolar_amplitudes chosen;
    } cases[] = {
        {"g g > t t~ g", DIPOLAR_AMPLITUDES_CLOSED},
        {"e+ e- > b b~ g g", DIPOLAR_AMPLITUDES_RECURSION}, /* only its Borns have closed forms */
        {"u u > u u g", DIPOLAR_AMPLITUDES_RECURSION},
        {"h > b b~ g", DIPOLAR_AMPLITUDES_RECURSION},
        {"u u~ > w+ w- g", DIPOLAR_AMPLITUDES_NONE},
    };
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        dipolar_plan *plan = plan_of(cases[n].process, NULL);
        const bool found = cases[n].chosen != DIPOLAR_AMPLITUDES_NONE;
        assert_int_equal(dipolar_plan_amplitudes(plan), cases[n].chosen);
        assert_int_equal(dipolar_plan_has_real(plan), found);
        assert_int_equal(dipolar_plan_has_borns(plan), found);
        assert_int_equal(dipolar_plan_shortfall(plan) == NULL, found);
        dipolar_plan_destroy(plan);
    }
}

static void refusals_give_their_reason(void **state) {
    (void)state;
    static const struct {
        const char *process, *reason;
    } cases[] = {
        {"g g > t t~ g g g g", "too large for the recursion: it has 8 coloured legs"},
        {"g g > g g g g g g g g g g g g g g g g g g", "too large for the recursion: it has 20 coloured legs"},
        {"g g > t t~ z g", "outside the model of the recursion: the model has no external z (leg 4)"},
        {"e+ e- > mu+ mu- b b~ g", "leptons as one pair"},
        {"g g > t t~ h h", "one Higgs boson at most"},
        {"e+ e- > t t~ h g", "not both"},
        {"g g > h g", "massive quark line"},
        {"u u~ > c c~ h", "massive quark line"},
        {"u g > ul go g", "couple to gluons only"},
        {"g g > e+ e- g", "one photon or Z"},
        {"u s~ > e+ ve g", "no mixing"},
        {"u d~ > e+ ve~ g", "lepton number"},
    };
    dipolar_options *options = options_for((test_process){0});
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        dipolar_plan *plan;
        assert_fails(dipolar_plan_parse(cases[n].process, options, &plan, &error), DIPOLAR_ERROR_UNAVAILABLE,
                     cases[n].reason);
        plan = plan_of(cases[n].process, NULL);
        assert_non_null(strstr(dipolar_plan_shortfall(plan), cases[n].reason));
        assert_non_null(strstr(dipolar_plan_shortfall(plan), "callback"));
        dipolar_plan_destroy(plan);
    }
    dipolar_plan *plan;
    assert_succeeds(dipolar_options_exclude_s_channel_w(options, 1, &error));
    assert_fails(dipolar_plan_parse("u d~ > t b~ g", options, &plan, &error), DIPOLAR_ERROR_UNAVAILABLE,
                 "no_s_channel: [w+, w-] leaves in");
    dipolar_options_destroy(options);
}

static void dipoles_without_a_born_are_pruned(void **state) {
    (void)state;
    static const struct {
        test_process process;
        int dipoles;
    } cases[] = {
        /* Appendix D.2 */
        {{.name = "e+ e- > b b~ g g"}, 10},
        {{.name = "e+ e- > b b~ u u~"}, 2},
        {{.name = "e+ e- > b b~ u u~", .split = BOTTOM}, 4},
        {{.name = "e+ e- > b b~ b b~", .split = BOTTOM}, 8},
        /* Appendix D.3 */
        {{.name = "e- g > e- b b~ g"}, 6},
        {{.name = "e- u > e- b b~ u"}, 2},
        {{.name = "e- u > e- b b~ u", .split = BOTTOM}, 4},
        /* Gluons make neither leptons nor a Higgs boson, */
        {{.name = "u g > e+ e- u"}, 1},
        {{.name = "u u~ > t t~ h", .split = TOP}, 0},
        /* and here the Born u d~ > t b~ has its W in the s-channel. */
        {{.name = "u g > d t b~", .massless_b = true}, 6},
        {{.name = "u g > d t b~", .massless_b = true, .t_channel_only = true}, 3},
    };
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        dipolar_plan *plan = plan_for(cases[n].process);
        if (dipolar_plan_dipole_count(plan) != cases[n].dipoles)
            FAIL_TEST("%s has %d dipoles, not %d", cases[n].process.name, dipolar_plan_dipole_count(plan),
                      cases[n].dipoles);
        dipolar_plan_destroy(plan);
    }
}

/* With n partons and k quark lines, Jacobi's identity leaves (n - 2)! / k! colour structures. Chirality and
 * parity fix the number of helicities, which come in pairs if there is a gluon or a massive fermion. */
static void bases_are_minimal_and_zeros_dropped(void **state) {
    (void)state;
    static const struct {
        const char *process;
        int colours, pairs;
    } cases[] = {
        {"g g > g g g", 6, 16},     {"g g > t t~ g g", 24, 16}, {"g g > u u~ g", 6, 4},
        {"u u~ > d d~ g", 3, 2},    {"g g > go go g", 6, 8},    {"u u~ > d d~ s s~", 4, 4},
        {"u d~ > e+ ve g g", 2, 2},
    };
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        dipolar_plan *plan = plan_for((test_process){.name = cases[n].process});
        const recursion_table *real = PLAN_RECURSION(plan->table, plan->born_count);
        assert_int_equal(real->colours, cases[n].colours);
        assert_int_equal(real->pairs, cases[n].pairs);
        dipolar_plan_destroy(plan);
    }
}

static void seven_coloured_legs_need_little_memory(void **state) {
    (void)state;
    enum { AVX512_REAL_BYTES = 64 };
    dipolar_plan *plan = plan_for((test_process){.name = "g g > t t~ g g g"});
    assert_in_range(plan->table_bytes, 1, 4 << 20);
    assert_in_range(plan->workspace * AVX512_REAL_BYTES, 1, 1 << 20);
    dipolar_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(auto_prefers_closed_forms_then_the_recursion),
        cmocka_unit_test(refusals_give_their_reason),
        cmocka_unit_test(dipoles_without_a_born_are_pruned),
        cmocka_unit_test(bases_are_minimal_and_zeros_dropped),
        cmocka_unit_test(seven_coloured_legs_need_little_memory),
    };
    return RUN_TESTS(tests);
}
