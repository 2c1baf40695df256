/* Reading and checking the channels of a Born. */
#include <stdlib.h>

#include "host/base/error.h"
#include "host/model/channel_source.h"
#include "host/subtraction/operators/operators.h"

static dipolar_status adopt_settings(const dipolar_operator_settings *given,
                                     dipolar_operator_settings *settings, dipolar_error *error) {
    *settings = (dipolar_operator_settings){0};
    if (given)
        TRY(dp_adopt_struct(settings, sizeof *settings, given, "dipolar_operator_settings", error));
    const struct {
        const char *name;
        int value, last;
    } choices[] = {{"scheme", settings->scheme, DIPOLAR_DIS},
                   {"convention", settings->convention, DIPOLAR_FIXED_BORN},
                   {"regularisation", settings->regularisation, DIPOLAR_DIMENSIONAL_REDUCTION},
                   {"prefactor", settings->prefactor, DIPOLAR_PREFACTOR_NONE}};
    for (size_t n = 0; n < sizeof choices / sizeof *choices; n++)
        if (choices[n].value < 0 || choices[n].value > choices[n].last)
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there is no %s number %d", choices[n].name,
                        choices[n].value);
    return DIPOLAR_OK;
}

static dipolar_status check_born(const dipolar_process *born, dipolar_error *error) {
    TRY(dp_process_check(born, error));
    for (int leg = 0; leg < born->legs; leg++)
        if (born->colours[leg] != 1)
            return DIPOLAR_OK;
    return FAIL(error, DIPOLAR_ERROR_PROCESS, "'%s' has no coloured leg, and so no operators", born->name);
}

static dipolar_status analyse(dipolar_operators *operators, channel_source source,
                              const dipolar_operator_settings *given, dipolar_error *error) {
    dipolar_operator_settings settings;
    TRY(adopt_settings(given, &settings, error));
    exclusions first = {0};
    for (int channel = 0; channel < source.channels; channel++) {
        typed_process typed;
        TRY(dp_next_channel(&source, AS_BORN, &typed, error));
        first = channel == 0 ? typed.excluded : first;
        if (typed.excluded.s_channel != first.s_channel || typed.excluded.t_channel != first.t_channel)
            return FAIL(error, DIPOLAR_ERROR_PROCESS,
                        "'%s' must leave out the same diagrams as the first channel", typed.text);
        dp_process_init(&operators->borns[channel], &typed.flavours, &operators->options);
        operators->views[channel] = &operators->borns[channel].view;
        TRY(check_born(operators->views[channel], error));
        TRY(dp_check_alike(operators->views[0], operators->views[channel], error));
    }
    operators->options.excluded = dp_join_exclusions(operators->options.excluded, first);
    operators->info.channels = source.channels;
    operators->info.borns = operators->views;
    return dp_tabulate_operators(operators, &settings, error);
}

static dipolar_status make_operators(channel_source source, const dipolar_options *options,
                                     const dipolar_operator_settings *settings, dipolar_operators **operators,
                                     dipolar_error *error) {
    if (source.channels < 1)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a Born has at least one channel, not %d",
                    source.channels);
    if (source.channels > DIPOLAR_MAX_CHANNELS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the Born has more than the limit of %d channels",
                    DIPOLAR_MAX_CHANNELS);
    dipolar_operators *made = calloc(1, sizeof *made + (size_t)source.channels * sizeof *made->borns);
    if (!made)
        return FAIL_MEMORY(error);
    if (options)
        made->options = *options;
    const dipolar_status status = analyse(made, source, settings, error);
    if (status == DIPOLAR_OK)
        *operators = made;
    else
        dipolar_operators_destroy(made);
    return status;
}

dipolar_status dipolar_operators_create(int channels, int legs, int incoming, const int *flavours,
                                        const dipolar_options *options,
                                        const dipolar_operator_settings *settings,
                                        dipolar_operators **operators, dipolar_error *error) {
    REQUIRE(operators, error);
    *operators = NULL;
    REQUIRE(flavours, error);
    return make_operators((channel_source){channels, NULL, legs, incoming, flavours}, options, settings,
                          operators, error);
}

dipolar_status dipolar_operators_parse(const char *borns, const dipolar_options *options,
                                       const dipolar_operator_settings *settings,
                                       dipolar_operators **operators, dipolar_error *error) {
    REQUIRE(operators, error);
    *operators = NULL;
    REQUIRE(borns, error);
    return make_operators(dp_channels_in(borns, DIPOLAR_MAX_CHANNELS), options, settings, operators, error);
}

void dipolar_operators_destroy(dipolar_operators *operators) {
    if (!operators)
        return;
    free(operators->table);
    free(operators);
}

const dipolar_operators_info *dipolar_operators_describe(const dipolar_operators *operators) {
    return operators ? &operators->info : NULL;
}
