#include "host/subtraction/dipoles/channels.h"

#include <stdlib.h>

#include "host/base/error.h"
#include "host/model/channel_source.h"
#include "host/subtraction/dipoles/mappings.h"

static dipolar_status plan_each(dipolar_channels *channels, channel_source source,
                                const dipolar_options *options, dipolar_error *error) {
    for (int channel = 0; channel < channels->count; channel++) {
        typed_process typed;
        dipolar_plan **plan = &channels->plans[channel];
        TRY(dp_next_channel(&source, AS_REAL, &typed, error));
        TRY(dp_make_typed_plan(&typed, options, plan, error));
        TRY(dp_check_alike(&channels->plans[0]->real.view, &(*plan)->real.view, error));
    }
    return DIPOLAR_OK;
}

static const dipolar_plan *find_prevailing(const dipolar_channels *channels) {
    const dipolar_plan *prevailing = channels->plans[0];
    for (int channel = 1; channel < channels->count; channel++)
        if (dp_prevails(&channels->plans[channel]->amplitudes, &prevailing->amplitudes))
            prevailing = channels->plans[channel];
    return prevailing;
}

static bool recurses(const dipolar_plan *plan) {
    return plan->amplitudes.built_in == DIPOLAR_AMPLITUDES_RECURSION;
}

static dipolar_status plan_again_with_recursion(dipolar_plan **plan, dipolar_error *error) {
    dipolar_plan *const closed = *plan;
    dipolar_options options = closed->options;
    TRY(dipolar_options_set_amplitudes(&options, DIPOLAR_AMPLITUDES_RECURSION, error));
    TRY(dp_make_plan(&closed->real.flavours, &options, plan, error));
    dipolar_plan_destroy(closed);
    return DIPOLAR_OK;
}

/* A plan numbers its Borns from 0, and its real after them. */
static void share_amplitude(const dipolar_plan *plan, int number, closed_form *form,
                            planned_recursion *recursion) {
    *form = BORN_FORMS(plan->table)[number];
    if (!recurses(plan))
        return;
    const char *end = number < plan->born_count ? (const char *)PLAN_RECURSION(plan->table, number + 1)
                                                : (const char *)plan->table + plan->table_bytes;
    recursion->table = PLAN_RECURSION(plan->table, number);
    recursion->bytes = (size_t)(end - (const char *)recursion->table);
}

/* Gives each Born and each real of the joint table the amplitude that its own plan has. */
static void gather_amplitudes(const dipolar_channels *channels, planned_recursion *recursions) {
    const plan_table *table = channels->table;
    closed_form *const forms = (closed_form *)BORN_FORMS(table);
    const dipole_row *row = DIPOLE_ROWS(table);
    for (int channel = 0; channel < channels->count; channel++) {
        const dipolar_plan *plan = channels->plans[channel];
        for (int n = 0; n < plan->dipole_count; n++, row++)
            share_amplitude(plan, plan->dipoles[n].born_index, &forms[row->born], &recursions[row->born]);
        const int real = table->born_count + channel;
        share_amplitude(plan, plan->born_count, &forms[real], &recursions[real]);
    }
}

static dipolar_status join_tables(dipolar_channels *channels, dipolar_error *error) {
    const dipolar_plan *prevailing = channels->prevailing;
    plan_table *table = channels->table = dp_tabulate_mappings((const dipolar_plan *const *)channels->plans,
                                                               channels->count, &channels->table_bytes);
    const int amplitudes = table ? table->born_count + table->channel_count : 0;
    planned_recursion *recursions = table ? calloc((size_t)amplitudes, sizeof *recursions) : NULL;
    if (!recursions)
        return FAIL_MEMORY(error);
    table->has_reals = prevailing->amplitudes.has_real;
    dp_share_borns(table, prevailing->amplitudes.built_in);
    gather_amplitudes(channels, recursions);

    growing_table grown = {table, channels->table_bytes, 0};
    const dipolar_status status =
        recurses(prevailing) ? dp_copy_recursions(&grown, recursions, amplitudes, error) : DIPOLAR_OK;
    channels->table = grown.memory;
    channels->table_bytes = grown.bytes;
    channels->workspace = grown.workspace;
    free(recursions);
    return status;
}

static dipolar_status analyse(dipolar_channels *channels, channel_source source,
                              const dipolar_options *options, dipolar_error *error) {
    TRY(plan_each(channels, source, options, error));
    if (dp_has_provider(options))
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                    "channels take built-in amplitudes only; with a provider, evaluate a plan for each");
    channels->prevailing = find_prevailing(channels);
    for (int channel = 0; channel < channels->count && recurses(channels->prevailing); channel++)
        if (!recurses(channels->plans[channel]))
            TRY(plan_again_with_recursion(&channels->plans[channel], error));
    return join_tables(channels, error);
}

static dipolar_status make_channels(channel_source source, const dipolar_options *options,
                                    dipolar_channels **channels, dipolar_error *error) {
    if (source.channels < 1 || source.channels > DIPOLAR_MAX_REAL_CHANNELS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a real process has 1 to %d channels",
                    DIPOLAR_MAX_REAL_CHANNELS);
    dipolar_channels *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->count = source.channels;
    const dipolar_status status = analyse(made, source, options, error);
    if (status == DIPOLAR_OK)
        *channels = made;
    else
        dipolar_channels_destroy(made);
    return status;
}

dipolar_status dipolar_channels_create(int count, int legs, int incoming, const int *flavours,
                                       const dipolar_options *options, dipolar_channels **channels,
                                       dipolar_error *error) {
    REQUIRE(channels, error);
    *channels = NULL;
    REQUIRE(flavours, error);
    const channel_source source = {.channels = count, .legs = legs, .incoming = incoming, .codes = flavours};
    return make_channels(source, options, channels, error);
}

dipolar_status dipolar_channels_parse(const char *processes, const dipolar_options *options,
                                      dipolar_channels **channels, dipolar_error *error) {
    REQUIRE(channels, error);
    *channels = NULL;
    REQUIRE(processes, error);
    return make_channels(dp_channels_in(processes, DIPOLAR_MAX_REAL_CHANNELS), options, channels, error);
}

void dipolar_channels_destroy(dipolar_channels *channels) {
    if (!channels)
        return;
    for (int channel = 0; channel < channels->count; channel++)
        dipolar_plan_destroy(channels->plans[channel]);
    free(channels->table);
    free(channels);
}

int dipolar_channels_count(const dipolar_channels *channels) { return channels ? channels->count : 0; }

const dipolar_plan *dipolar_channels_plan(const dipolar_channels *channels, int index) {
    return index >= 0 && index < dipolar_channels_count(channels) ? channels->plans[index] : NULL;
}
