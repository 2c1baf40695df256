/* Orders, contracts, and all that stops a provider from starting. */
#include <math.h>
#include <string.h>

#include "tests/blha/support.h"

#define HEAD "InterfaceVersion BLHA2 | OK\nCorrectionType QCD | OK\nIRregularisation CDR | OK\n"
#define POWER HEAD "CouplingPower QCD 0 | OK\n"
#define PROCESS "-11 11 -> 2 -2 "

static dipolar_blha *up_pair(dipolar_blha_settings settings, const char *fault) {
    dipolar_blha *blha = new_blha(settings, fault);
    order_born(blha, "e+ e- > u u~", 0, DIPOLAR_BLHA_LOOP);
    return blha;
}

static void order_lists_each_amplitude_once(void **state) {
    (void)state;
    dipolar_blha *blha = up_pair(settings_for(OFFLINE, NULL), NULL);
    order_born(blha, "e+ e- > u u~", 0, DIPOLAR_BLHA_LOOP);
    order_born(blha, "g g > t t~", 2, DIPOLAR_BLHA_LOOP | DIPOLAR_BLHA_CORRELATORS);
    assert_succeeds(dipolar_blha_add_line(blha, "Extra Key 1", &error));
    assert_succeeds(dipolar_blha_write_order(blha, "order.lh", &error));
    text_buffer order = read_whole("order.lh");
    assert_string_equal(order.bytes,
                        "#@zero mass(1),mass(2),mass(3),mass(4),mass(11),mass(13)\n"
                        "InterfaceVersion BLHA2\nCorrectionType QCD\nIRregularisation CDR\nModel SMdiag\n"
                        "Extra Key 1\n"
                        "\nAmplitudeType Loop\nCouplingPower QCD 0\n-11 11 -> 2 -2\n"
                        "\nAmplitudeType Loop\nCouplingPower QCD 2\n21 21 -> 6 -6\n"
                        "\nAmplitudeType Tree\nCouplingPower QCD 2\n21 21 -> 6 -6\n"
                        "\nAmplitudeType ccTree\nCouplingPower QCD 2\n21 21 -> 6 -6\n");
    dp_text_free(&order);
    dipolar_blha_destroy(blha);
}

static void contracts_may_vary_in_form(void **state) {
    (void)state;
    static const char CONTRACT[] = "\ufeff#@OLP toy\rinterfaceversion\tblha2|Ok # fine\r\n\r\n"
                                   "CorrectionType QCD | OK\nIRregularisation tHV | OK\n"
                                   "CouplingPower QCD 0 | OK\nCouplingPower QED 2 | OK\n"
                                   "  -11  11 ->2 -2|2 1 0\n-11 11 -> 1 -1 | Process not found";
    dipolar_blha *blha = up_pair(settings_for(OFFLINE, NULL), NULL);
    write_whole("contract.lh", CONTRACT, sizeof CONTRACT - 1);
    assert_succeeds(dipolar_blha_start(blha, &error));
    dipolar_blha_destroy(blha);
}

static void refuse_contract(const char *bytes, size_t length, dipolar_status status, const char *words) {
    dipolar_blha *blha = up_pair(settings_for(OFFLINE, NULL), NULL);
    write_whole("contract.lh", bytes, length);
    assert_fails(dipolar_blha_start(blha, &error), status, words);
    assert_null(dipolar_blha_provider(blha));
    dipolar_blha_destroy(blha);
}

static void bad_contracts_are_refused_by_line(void **state) {
    (void)state;
    static const struct {
        const char *text;
        dipolar_status status;
        const char *words;
    } CASES[] = {
        {"", DIPOLAR_ERROR_INPUT, "'InterfaceVersion BLHA2' is missing"},
        {"InterfaceVersion BLHA2\n", DIPOLAR_ERROR_INPUT, "contract.lh:1: 'InterfaceVersion BLHA2' has no"},
        {"\nIRregularisation DRED | OK\n", DIPOLAR_ERROR_INPUT, ":2: IRregularisation is 'DRED'"},
        {HEAD "Model MSSM | Error: unknown", DIPOLAR_ERROR_PROVIDER, ":4: the provider refused 'Model MSSM'"},
        {HEAD "CouplingPower QCD two | OK", DIPOLAR_ERROR_INPUT, ":4: 'two' is no power"},
        {HEAD "CouplingPower QCD 1 | OK\n" PROCESS "| 1 0", DIPOLAR_ERROR_INPUT, "no Loop of 'e+ e- > u u~'"},
        {POWER "AmplitudeType Tree | OK\n" PROCESS "| 1 0", DIPOLAR_ERROR_INPUT, "no Loop of"},
        {POWER PROCESS "| Error: no", DIPOLAR_ERROR_PROVIDER,
         ":5: the provider refused the Loop of 'e+ e- >"},
        {POWER PROCESS "| 0", DIPOLAR_ERROR_PROVIDER, "refused the Loop"},
        {POWER PROCESS "| 2 0", DIPOLAR_ERROR_INPUT, ":5: '2 0' is not a count"},
        {POWER PROCESS "| 1 0 1", DIPOLAR_ERROR_INPUT, "is not a count"},
        {POWER PROCESS "| 1 4294967296", DIPOLAR_ERROR_INPUT, "is not a count"},
        {POWER PROCESS "| 2 0 1\n" PROCESS "| 1 2", DIPOLAR_ERROR_INPUT, ":6: 'e+ e- > u u~' is answered a"},
        {POWER "e+ e- -> 2 -2 | 1 0", DIPOLAR_ERROR_INPUT, ":5: 'e+ e- -> 2 -2' is no process"},
        {POWER "1 1 -> 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 | 1 0", DIPOLAR_ERROR_INPUT, "at most 20"},
        {POWER "\x1b[2J | OK", DIPOLAR_ERROR_INPUT, ":5: the byte 0x1b"},
        {POWER PROCESS "| 1 77", DIPOLAR_ERROR_PROVIDER, "fails or vanishes at 6 of 6"},
        {POWER PROCESS "| 1 1", DIPOLAR_ERROR_PROVIDER, "is 0.75 times Dipolar's"},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n++)
        refuse_contract(CASES[n].text, strlen(CASES[n].text), CASES[n].status, CASES[n].words);

    static char blanks[DIPOLAR_BLHA_MAX_CONTRACT_BYTES + 1];
    memset(blanks, ' ', sizeof blanks);
    refuse_contract(blanks, DIPOLAR_BLHA_MAX_LINE_BYTES, DIPOLAR_ERROR_INPUT, "is missing");
    refuse_contract(blanks, DIPOLAR_BLHA_MAX_LINE_BYTES + 1, DIPOLAR_ERROR_INPUT, ":1: the line is longer");
    refuse_contract(blanks, sizeof blanks, DIPOLAR_ERROR_INPUT, "longer than the limit");
}

static void refuse_start(dipolar_blha *blha, dipolar_status status, const char *words) {
    assert_fails(answer_and_start(blha, &error), status, words);
    dipolar_blha_destroy(blha);
}

static void faults_stop_the_start(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"start", "OLP_Start"},
        {"parameter", "refused the parameter mass(24) = 80.419"},
        {"born", "Born of 'e+ e- > d d~' is 1.01 times"},
        {"double_pole", "the double pole of 'e+ e- > u u~' does not cancel"},
        {"single_pole", "the single pole of 'e+ e- > u u~' does not cancel"},
        {"always_nan", "fails or vanishes at 6 of 6"},
        {"colour", "ccTree of 'e+ e- > d d~' does not conserve colour"},
    };
    for (dialect spoken = ONLINE; spoken < DIALECTS; spoken++)
        for (size_t n = 0; n < COUNT_OF(CASES); n++) {
            dipolar_blha *blha = up_pair(settings_for(spoken, NULL), CASES[n][0]);
            order_born(blha, "e+ e- > d d~", 0, DIPOLAR_BLHA_CORRELATORS);
            refuse_start(blha, DIPOLAR_ERROR_PROVIDER, CASES[n][1]);
        }
    dipolar_blha *blha = up_pair(settings_for(ONLINE, NULL), "refuse");
    order_born(blha, "e+ e- > s s~", 0, DIPOLAR_BLHA_LOOP);
    refuse_start(blha, DIPOLAR_ERROR_PROVIDER, "Loop of 'e+ e- > s s~' (-11 11 -> 3 -3): Process not found");
}

static void wrong_libraries_are_named(void **state) {
    (void)state;
    dipolar_blha_settings settings = settings_for(OFFLINE, NULL);
    settings.contract = NULL;
    refuse_start(up_pair(settings, NULL), DIPOLAR_ERROR_INPUT, "needs its contract named");
    settings.contract = "absent.lh";
    refuse_start(up_pair(settings, NULL), DIPOLAR_ERROR_INPUT, "absent.lh: cannot open");
    settings.prefix = NULL;
    refuse_start(up_pair(settings, NULL), DIPOLAR_ERROR_PROVIDER, "has no function OLP_Start");
    settings.library = "./absent.so";
    refuse_start(up_pair(settings, NULL), DIPOLAR_ERROR_INPUT, "absent.so");
    settings.library = NULL;
    refuse_start(up_pair(settings, NULL), DIPOLAR_ERROR_ARGUMENT, "no library");
}

static void callers_parameters_override_and_must_be_taken(void **state) {
    (void)state;
    dipolar_blha *blha = up_pair(settings_for(ONLINE, NULL), NULL);
    assert_succeeds(dipolar_blha_add_parameter(blha, "alpha", 2 / 132.507, &error));
    refuse_start(blha, DIPOLAR_ERROR_PROVIDER, "is 4 times Dipolar's");
    blha = up_pair(settings_for(ONLINE, NULL), NULL);
    assert_succeeds(dipolar_blha_add_parameter(blha, "beta", 1, &error));
    assert_fails(dipolar_blha_add_parameter(blha, "beta", 2, &error), DIPOLAR_ERROR_ARGUMENT, "twice");
    assert_fails(dipolar_blha_add_parameter(blha, "gamma", NAN, &error), DIPOLAR_ERROR_ARGUMENT, "finite");
    refuse_start(blha, DIPOLAR_ERROR_PROVIDER, "ignores the parameter beta");
}

static void misuse_is_refused(void **state) {
    (void)state;
    dipolar_blha *blha = new_blha(settings_for(ONLINE, NULL), NULL);
    assert_fails(dipolar_blha_start(blha, &error), DIPOLAR_ERROR_ARGUMENT, "no amplitude");
    static const char *const LINES[] = {"a\nb", "a | OK", "1 -1 -> 2 -2", "# a", ""};
    for (size_t n = 0; n < COUNT_OF(LINES); n++)
        assert_fails(dipolar_blha_add_line(blha, LINES[n], &error), DIPOLAR_ERROR_ARGUMENT, "a line of");
    order_born(blha, "e+ e- > u u~", 0, DIPOLAR_BLHA_LOOP);
    assert_fails(dipolar_blha_write_order(blha, "absent/order.lh", &error), DIPOLAR_ERROR_OUTPUT, "absent");
    assert_succeeds(dipolar_blha_start(blha, &error));
    assert_fails(dipolar_blha_start(blha, &error), DIPOLAR_ERROR_ARGUMENT, "already");
    assert_fails(dipolar_blha_add_line(blha, "a b", &error), DIPOLAR_ERROR_ARGUMENT, "already");
    dipolar_blha_destroy(blha);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(order_lists_each_amplitude_once),
        cmocka_unit_test(contracts_may_vary_in_form),
        cmocka_unit_test(bad_contracts_are_refused_by_line),
        cmocka_unit_test(faults_stop_the_start),
        cmocka_unit_test(wrong_libraries_are_named),
        cmocka_unit_test(callers_parameters_override_and_must_be_taken),
        cmocka_unit_test(misuse_is_refused),
    };
    return RUN_TESTS(tests);
}
