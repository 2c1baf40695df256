#include "host/subtraction/dipoles/channels.h"

#include <stdlib.h>

#include "host/amplitudes/recursion/recursion.h"
#include "host/base/error.h"
#include "host/model/channel_source.h"
#include "host/subtraction/dipoles/mappings.h"

static dipolar_status plan_each(dipolar_channels *channels, channel_source source,
                                const dipolar_options *options, dipolar_error *error) {
    for (int channel = 0; channel < channels->count; channel++) {
        flavour_list flavours;
        dipolar_plan **plan = &channels->plans[channel];
        dipolar_plan_destroy(*plan);
        *plan = NULL;
        TRY(dp_next_channel(&source, &flavours, error));
        TRY(dp_make_plan(&flavours, options, plan, error));
        TRY(dp_check_alike(&channels->plans[0]->real.view, &(*plan)->real.view, error));
    }
    return DIPOLAR_OK;
}

static bool mixes_sources(const dipolar_channels *channels) {
    bool closed = false, recursion = false;
    for (int channel = 0; channel < channels->count; channel++) {
        closed = closed || channels->plans[channel]->amplitudes == DIPOLAR_AMPLITUDES_CLOSED;
        recursion = recursion || channels->plans[channel]->amplitudes == DIPOLAR_AMPLITUDES_RECURSION;
    }
    return closed && recursion;
}

static const dipolar_plan *find_poorest(const dipolar_channels *channels) {
    const dipolar_plan *poorest = channels->plans[0];
    for (int channel = 1; channel < channels->count; channel++) {
        const dipolar_plan *plan = channels->plans[channel];
        if (plan->has_borns + plan->has_real < poorest->has_borns + poorest->has_real)
            poorest = plan;
    }
    return poorest;
}

/* Gives each Born and each real of the joint table its closed form and its request for a recursion. */
static void gather_amplitudes(const dipolar_channels *channels, recursion_request *requests) {
    const plan_table *table = channels->table;
    closed_form *const forms = (closed_form *)BORN_FORMS(table);
    const dipole_row *row = DIPOLE_ROWS(table);
    for (int channel = 0; channel < channels->count; channel++) {
        const dipolar_plan *plan = channels->plans[channel];
        const double identical = dp_identical_particles(&plan->real.view);
        for (int n = 0; n < plan->dipole_count; n++, row++) {
            forms[row->born] = BORN_FORMS(plan->table)[plan->dipoles[n].born_index];
            requests[row->born] = (recursion_request){plan->dipoles[n].born, identical, true};
        }
        forms[table->born_count + channel] = *REAL_FORMS(plan->table);
        requests[table->born_count + channel] = (recursion_request){&plan->real.view, identical, false};
    }
}

static dipolar_status join_tables(dipolar_channels *channels, dipolar_error *error) {
    const dipolar_plan *poorest = channels->poorest = find_poorest(channels);
    plan_table *table = channels->table = dp_tabulate_mappings((const dipolar_plan *const *)channels->plans,
                                                               channels->count, &channels->table_bytes);
    const int amplitudes = table ? table->born_count + table->channel_count : 0;
    recursion_request *requests = table ? calloc((size_t)amplitudes, sizeof *requests) : NULL;
    if (!requests)
        return FAIL_MEMORY(error);
    table->has_reals = poorest->has_real;
    dp_share_borns(table, poorest->amplitudes);
    gather_amplitudes(channels, requests);

    growing_table grown = {table, channels->table_bytes, 0};
    const dipolar_status status =
        poorest->amplitudes == DIPOLAR_AMPLITUDES_RECURSION
            ? dp_append_recursions(&grown, requests, amplitudes, &poorest->options, error)
            : DIPOLAR_OK;
    channels->table = grown.memory;
    channels->table_bytes = grown.bytes;
    channels->workspace = grown.workspace;
    free(requests);
    return status;
}

static dipolar_status analyse(dipolar_channels *channels, channel_source source,
                              const dipolar_options *options, dipolar_error *error) {
    TRY(plan_each(channels, source, options, error));
    if (dp_plan_uses_callback(channels->plans[0]))
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                    "channels take built-in amplitudes only; with a provider, evaluate a plan for each");
    if (mixes_sources(channels) && find_poorest(channels)->has_borns) {
        dipolar_options recursive = channels->plans[0]->options;
        recursive.amplitudes = DIPOLAR_AMPLITUDES_RECURSION;
        TRY(plan_each(channels, source, &recursive, error));
    }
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
