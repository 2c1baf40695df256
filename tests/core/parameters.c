/* What must hold for every row of the table of parameters. tests/python/test_parameters.py follows each row
 * to the command line, the card and Python. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/document/values.h"
#include "tests/support/harness.h"

static void has_a_name_by_which_it_is_found(void **state) {
    (void)state;
    const dipolar_parameter_info *info = NULL;
    int parameter = 0;
    for (; (info = dipolar_parameter_describe(parameter)); parameter++) {
        assert_non_null(info->name);
        assert_int_equal(dipolar_parameter_find(info->group, info->name), parameter);
    }
    assert_true(parameter > DIPOLAR_NO_S_CHANNEL_W);
    assert_null(dipolar_parameter_describe(-1));
    assert_int_equal(dipolar_parameter_find("set", "sin2w"), DIPOLAR_SIN2W);
    assert_int_equal(dipolar_parameter_find(NULL, "sin2w"), -1);
    assert_int_equal(dipolar_parameter_find("set", NULL), -1);
}

static void states_its_default_to_the_last_digit(void **state) {
    (void)state;
    const dipolar_parameter_info *info = NULL;
    for (int parameter = 0; (info = dipolar_parameter_describe(parameter)); parameter++) {
        if (info->type == DIPOLAR_VALUE_FLAG || parameter == DIPOLAR_NF)
            continue;
        const double standard = dipolar_options_get(NULL, (dipolar_parameter)parameter);
        const char *bracket = strrchr(info->help, '(');
        assert_non_null(bracket);
        const size_t length = strcspn(bracket + 1, ")");
        double stated = NAN;
        if (info->choices)
            assert_memory_equal(bracket + 1, info->choices[(int)standard], length);
        else if (!dp_scan_number(bracket + 1, length, &stated) || stated != standard)
            FAIL_TEST("the default of %s is %.17g, but its help is '%s'", info->name, standard, info->help);
    }
}

static void refuses_what_is_not_of_its_type(void **state) {
    (void)state;
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    const dipolar_parameter_info *info = NULL;
    for (int number = 0; (info = dipolar_parameter_describe(number)); number++) {
        const dipolar_parameter parameter = (dipolar_parameter)number;
        const double wrong[] = {NAN, INFINITY, -INFINITY, info->type == DIPOLAR_VALUE_REAL ? 1e300 : 0.5};
        for (size_t n = 0; n < COUNT_OF(wrong); n++)
            assert_fails(dipolar_options_set(options, parameter, wrong[n], &error), DIPOLAR_ERROR_ARGUMENT,
                         "");
        assert_true(dipolar_options_get(options, parameter) == dipolar_options_get(NULL, parameter));
    }
    dipolar_options_destroy(options);
}

static dipolar_run *run_with(dipolar_engine *engine, const dipolar_options *options) {
    const dipolar_run_settings settings = {.size = sizeof settings,
                                           .process = "e+ e- > t t~",
                                           .sqrt_s = 500,
                                           .events = 1000,
                                           .parts = 1 << DIPOLAR_PART_BORN,
                                           .options = options};
    dipolar_run *run = NULL;
    assert_succeeds(dipolar_run_create(engine, &settings, &run, &error));
    return run;
}

/* The choice of amplitudes changes no result, and released states do not record it. */
static void keeps_a_state_from_a_run_that_differs_in_it(void **state) {
    dipolar_run *standard = run_with(*state, NULL);
    size_t bytes = 0;
    const void *saved = dipolar_run_state(standard, &bytes);
    const dipolar_parameter_info *info = NULL;
    for (int number = 0; (info = dipolar_parameter_describe(number)); number++) {
        const dipolar_parameter parameter = (dipolar_parameter)number;
        if (parameter == DIPOLAR_AMPLITUDES)
            continue;
        dipolar_options *options = NULL;
        assert_succeeds(dipolar_options_create(&options, &error));
        const double value = dipolar_options_get(NULL, parameter);
        const double other = value == 0 ? 1 : info->type == DIPOLAR_VALUE_REAL ? 0.9 * value : value - 1;
        assert_succeeds(dipolar_options_set(options, parameter, other, &error));
        if (parameter == DIPOLAR_NF) /* A run holds it against the masses. */
            assert_succeeds(dipolar_options_set_mass(options, 4, 1.5, &error));
        dipolar_run *run = run_with(*state, options);
        if (dipolar_run_restore(run, saved, bytes, NULL) == DIPOLAR_OK)
            FAIL_TEST("a run takes the state of one with another %s", info->name);
        dipolar_run_destroy(run);
        dipolar_options_destroy(options);
    }
    dipolar_run *same = run_with(*state, NULL);
    assert_succeeds(dipolar_run_restore(same, saved, bytes, &error));
    dipolar_run_destroy(same);
    dipolar_run_destroy(standard);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(has_a_name_by_which_it_is_found),
                                       cmocka_unit_test(states_its_default_to_the_last_digit),
                                       cmocka_unit_test(refuses_what_is_not_of_its_type),
                                       cmocka_unit_test(keeps_a_state_from_a_run_that_differs_in_it)};
    return RUN_WITH_ENGINE(tests);
}
