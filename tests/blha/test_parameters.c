/* The masses and couplings that the providers are given, and what happens if they do not follow them. A start
 * holds each Born and each pole against Dipolar's own, so one that succeeds has had the right parameters. */
#include <math.h>

#include "host/amplitudes/blha/blha.h"
#include "tests/blha/support.h"

static dipolar_options *options_with(dipolar_parameter parameter, double value) {
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set(options, parameter, value, &error));
    return options;
}

static dipolar_status start_with(dipolar_blha_settings settings, const char *fault, const char *born,
                                 int power, unsigned amplitudes, dipolar_error *error) {
    dipolar_blha *blha = new_blha(settings, fault);
    order_born(blha, born, power, amplitudes);
    const dipolar_status status = answer_and_start(blha, error);
    dipolar_blha_destroy(blha);
    return status;
}

static void electroweak_parameters_reach_both_programs(void **state) {
    (void)state;
    static const struct {
        dipolar_parameter parameter;
        double value;
    } CASES[] = {{DIPOLAR_ALPHA_EM, 0.01}, {DIPOLAR_WZ, 10}, {DIPOLAR_SIN2W, 0.25}, {DIPOLAR_MW, 70}};
    for (size_t n = 0; n < COUNT_OF(CASES); n++) {
        dipolar_options *options = options_with(CASES[n].parameter, CASES[n].value);
        for (dialect spoken = ONLINE; spoken <= OFFLINE; spoken++)
            assert_succeeds(start_with(settings_for(spoken, options), NULL, "u u~ > e+ e-", 0,
                                       DIPOLAR_BLHA_LOOP | DIPOLAR_BLHA_CORRELATORS, &error));
        dipolar_options_destroy(options);
    }
}

static void callers_switches_prevail(void **state) {
    (void)state;
    static const char *const SWITCHES[] = {"use_cms", "ew_scheme"};
    for (size_t n = 0; n < COUNT_OF(SWITCHES); n++) {
        dipolar_blha *blha = new_blha(settings_for(ONLINE, NULL), NULL);
        order_born(blha, "u u~ > e+ e-", 0, DIPOLAR_BLHA_LOOP);
        assert_succeeds(dipolar_blha_add_parameter(blha, SWITCHES[n], 1, &error));
        assert_fails(dipolar_blha_start(blha, &error), DIPOLAR_ERROR_PROVIDER, "times Dipolar's");
        dipolar_blha_destroy(blha);
    }
}

static void the_answer_minus_one_means_ignored(void **state) {
    (void)state;
    dipolar_options *options = options_with(DIPOLAR_SIN2W, 0.25);
    dipolar_blha_settings settings = settings_for(NAMELESS, options);
    assert_fails(start_with(settings, NULL, "u u~ > e+ e-", 0, DIPOLAR_BLHA_LOOP, &error),
                 DIPOLAR_ERROR_PROVIDER, "blha.rescale=true");
    settings.rescale = 1;
    assert_succeeds(start_with(settings, NULL, "u u~ > e+ e-", 0, DIPOLAR_BLHA_LOOP, &error));
    dipolar_options_destroy(options);
}

static void trees_are_held_against_dipolars(void **state) {
    (void)state;
    dipolar_blha_settings settings = settings_for(ONLINE, NULL);
    assert_fails(start_with(settings, "born", "u u~ > e+ e-", 0, DIPOLAR_BLHA_CORRELATORS, &error),
                 DIPOLAR_ERROR_PROVIDER, "is 1.01 times Dipolar's");
    settings.model = "another";
    assert_succeeds(start_with(settings, "born", "u u~ > e+ e-", 0, DIPOLAR_BLHA_CORRELATORS, &error));
}

/* Dipolar has no trees of another model to compare with. */
static void an_angle_that_may_be_lost_is_refused(void **state) {
    (void)state;
    dipolar_options *options = options_with(DIPOLAR_SIN2W, 0.25);
    for (dialect spoken = ONLINE; spoken < DIALECTS; spoken++) {
        dipolar_blha_settings settings = settings_for(spoken, options);
        settings.model = "another";
        assert_fails(start_with(settings, NULL, "u u~ > e+ e-", 0, DIPOLAR_BLHA_CORRELATORS, &error),
                     DIPOLAR_ERROR_PROVIDER, "does not take a sin2w other than");
        settings.rescale = 1;
        assert_succeeds(start_with(settings, NULL, "u u~ > e+ e-", 0, DIPOLAR_BLHA_CORRELATORS, &error));
    }
    dipolar_options_destroy(options);
}

static void gosam_is_generated_and_run_with_the_light_flavours(void **state) {
    (void)state;
    dipolar_options *options = options_with(DIPOLAR_ALPHA_S, 0.118);
    assert_succeeds(
        start_with(settings_for(OFFLINE, options), NULL, "u u~ > e+ e- g", 1, DIPOLAR_BLHA_LOOP, &error));
    assert_succeeds(dipolar_options_set_mass(options, 5, 0, &error));
    assert_succeeds(
        start_with(settings_for(OFFLINE, options), NULL, "u u~ > e+ e- g", 1, DIPOLAR_BLHA_LOOP, &error));
    dipolar_options_destroy(options);
}

static dipolar_status start_generated_with(const char *zero, int power, dipolar_error *error) {
    text_buffer contract = {0};
    dp_print(&contract,
             "#@zero %s\nInterfaceVersion BLHA2 | OK\nCorrectionType QCD | OK\nIRregularisation CDR | OK\n"
             "CouplingPower QCD %d | OK\n2 -2 -> -11 11 %s | 2 0 1\n",
             zero, power, power ? "21" : "");
    dipolar_blha *blha = new_blha(settings_for(OFFLINE, NULL), NULL);
    write_whole("contract.lh", contract.bytes, contract.length);
    order_born(blha, power ? "u u~ > e+ e- g" : "u u~ > e+ e-", power, DIPOLAR_BLHA_LOOP);
    const dipolar_status status = dipolar_blha_start(blha, error);
    dipolar_blha_destroy(blha);
    dp_text_free(&contract);
    return status;
}

static void compiled_masses_are_refused_where_they_matter(void **state) {
    (void)state;
    assert_fails(start_generated_with("mass(1),mass(2)", 0, &error), DIPOLAR_ERROR_PROVIDER,
                 "mass(11) is 0 here, but GoSam generated this library for a massive particle");
    assert_succeeds(start_generated_with("mass(1),mass(2),mass(11)", 0, &error));
    assert_fails(start_generated_with("mass(1),mass(2),mass(4),mass(11)", 1, &error), DIPOLAR_ERROR_PROVIDER,
                 "zero=mass(1),mass(2),mass(3),mass(4),mass(11),mass(13)");
    assert_fails(start_generated_with("mass(1),mass(2),mass(3),mass(4),mass(5),mass(11)", 1, &error),
                 DIPOLAR_ERROR_PROVIDER, "generated this library without that mass");
}

/* The provider lacks these processes, but is given its parameters before it says so. */
static double value_sent(const char *born, int power, const char *name) {
    dipolar_options *options = options_with(DIPOLAR_SIN2W, 0.25);
    dipolar_blha *blha = new_blha(settings_for(ONLINE, options), NULL);
    order_born(blha, born, power, DIPOLAR_BLHA_LOOP);
    assert_fails(dipolar_blha_start(blha, &error), DIPOLAR_ERROR_PROVIDER, "Process not found");
    const double value = dp_blha_parameter(blha, name)->value;
    dipolar_blha_destroy(blha);
    dipolar_options_destroy(options);
    return value;
}

static void weak_bosons_suit_the_process(void **state) {
    (void)state;
    const double mw = dipolar_options_get(NULL, DIPOLAR_MW), ww = dipolar_options_get(NULL, DIPOLAR_WW);
    assert_true(value_sent("g g > t t~ h", 2, "width(24)") == 0);
    assert_true(value_sent("u u~ > z g", 1, "width(23)") == 0);
    assert_true(value_sent("u d~ > e+ ve", 0, "width(24)") == ww);
    assert_true(value_sent("u d~ > t b~", 0, "width(24)") == ww);
    assert_true(value_sent("g g > t t~ h", 2, "mass(24)") == mw);
    assert_close(value_sent("u d~ > e+ ve", 0, "mass(23)"), mw / sqrt(0.75), 1e-15);
    assert_true(value_sent("u d~ > w+ z", 0, "mass(23)") == dipolar_options_get(NULL, DIPOLAR_MZ));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(electroweak_parameters_reach_both_programs),
        cmocka_unit_test(callers_switches_prevail),
        cmocka_unit_test(the_answer_minus_one_means_ignored),
        cmocka_unit_test(trees_are_held_against_dipolars),
        cmocka_unit_test(an_angle_that_may_be_lost_is_refused),
        cmocka_unit_test(gosam_is_generated_and_run_with_the_light_flavours),
        cmocka_unit_test(compiled_masses_are_refused_where_they_matter),
        cmocka_unit_test(weak_bosons_suit_the_process),
    };
    return RUN_TESTS(tests);
}
