/* From a Born's channels to the table that the kernels walk. */
#include <stdlib.h>

#include "host/amplitudes/closed/closed_forms.h"
#include "host/amplitudes/closed/loops.h"
#include "host/amplitudes/recursion/recursion.h"
#include "host/base/error.h"
#include "host/subtraction/operators/operators.h"

/* Also lists the codes of {m_F}. */
static operator_model model_of(const dipolar_options *options, const dipolar_operator_settings *settings,
                               int heavy_codes[MAX_HEAVY_FLAVOURS]) {
    operator_model model = {.kappa = dipolar_options_get(options, DIPOLAR_KAPPA),
                            .light_flavours = (int)dipolar_options_get(options, DIPOLAR_NF),
                            .scheme = settings->scheme,
                            .convention = settings->convention,
                            .regularisation = settings->regularisation,
                            .prefactor = settings->prefactor};
    for (int kind = DIPOLAR_FF; kind <= DIPOLAR_II; kind++)
        model.alpha_cut[kind] = dipolar_options_get(options, DIPOLAR_ALPHA_CUT_FF + kind);
    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++) {
        const double mass = dipolar_options_mass(options, quark);
        if (mass > 0 && dp_gluon_splits_to(options, quark)) {
            heavy_codes[model.heavy_flavours] = quark;
            model.heavy_mass[model.heavy_flavours++] = mass;
        }
    }
    return model;
}

static void list_pairs(dipolar_operators *operators) {
    dipolar_operators_info *info = &operators->info;
    const dipolar_process *born = info->borns[0];
    for (int j = 0; j < born->legs; j++)
        for (int k = 0; k < born->legs; k++) {
            if (j == k || born->colours[j] == 1 || born->colours[k] == 1)
                continue;
            operators->emitter[info->pairs] = j;
            operators->spectator[info->pairs++] = k;
            info->incoming_pairs += j < born->incoming;
        }
    info->emitter = operators->emitter;
    info->spectator = operators->spectator;
    info->threshold_pair = operators->threshold_pair;
    info->threshold_flavour = operators->threshold_flavour;
}

static void fill_channel(operator_table *table, const dipolar_process *born, channel_row *row) {
    for (int leg = 0; leg < born->legs; leg++) {
        const bool is_gluon = born->flavours[leg] == GLUON_CODE;
        const bool is_squark = dp_particle_type(born->flavours[leg]) == TYPE_SQUARK;
        row->spin[leg] = is_gluon ? SPIN_GLUON : is_squark ? SPIN_SCALAR : SPIN_FERMION;
        row->octets |= (uint32_t)(born->colours[leg] == 8) << leg;
        table->gluons |= (uint32_t)is_gluon << leg;
    }
}

static int reverse_of(const dipolar_operators_info *info, int pair) {
    int reverse = 0;
    while (info->emitter[reverse] != info->spectator[pair] || info->spectator[reverse] != info->emitter[pair])
        reverse++;
    return reverse;
}

static void fill_pairs(dipolar_operators *operators, const int *heavy_codes) {
    dipolar_operators_info *info = &operators->info;
    operator_table *table = operators->table;
    pair_row *row = (pair_row *)PAIR_ROWS(table);
    for (int pair = 0; pair < info->pairs; pair++) {
        const int j = info->emitter[pair], k = info->spectator[pair];
        if (j > k)
            continue;
        const bool splits = j < table->legs.incoming && k >= table->legs.incoming && table->gluons >> k & 1;
        *row++ = (pair_row){.leg = {j, k},
                            .number = {pair, reverse_of(info, pair)},
                            .first_threshold = splits ? info->thresholds : -1};
        for (int flavour = 0; splits && flavour < table->model.heavy_flavours; flavour++) {
            operators->threshold_pair[info->thresholds] = pair;
            operators->threshold_flavour[info->thresholds++] = heavy_codes[flavour];
        }
    }
    table->thresholds = info->thresholds;
}

/* Returns the first Born that has none, or NULL. */
static const dipolar_process *find_closed_forms(dipolar_operators *operators) {
    channel_row *rows = (channel_row *)CHANNEL_ROWS(operators->table);
    for (int channel = 0; channel < operators->info.channels; channel++) {
        const dipolar_process *born = operators->info.borns[channel];
        if (!dp_closed_form_born(born, &operators->options, dp_identical_particles(born),
                                 &rows[channel].form))
            return born;
    }
    return NULL;
}

static dipolar_status plan_recursions(dipolar_operators *operators, dipolar_error *error) {
    const dipolar_operators_info *info = &operators->info;
    recursion_request requests[DIPOLAR_MAX_CHANNELS];
    for (int channel = 0; channel < info->channels; channel++) {
        const dipolar_process *born = info->borns[channel];
        TRY(dp_recursion_check(born, &operators->options, error));
        requests[channel] = (recursion_request){born, dp_identical_particles(born), true};
    }
    growing_table grown = {operators->table, operators->table_bytes, 0};
    const dipolar_status status =
        dp_append_recursions(&grown, requests, info->channels, &operators->options, error);
    operators->table = grown.memory;
    if (status == DIPOLAR_OK) {
        operators->table_bytes = grown.bytes;
        operators->workspace = grown.workspace + info->channels * info->pairs / 2;
    }
    return status;
}

/* All channels take their amplitudes from one source. */
static dipolar_status find_amplitudes(dipolar_operators *operators, dipolar_error *error) {
    const dipolar_amplitudes asked = operators->options.amplitudes;
    dipolar_operators_info *info = &operators->info;
    info->has_borns = operators->options.provider.born || asked != DIPOLAR_AMPLITUDES_NONE;
    if (operators->options.provider.born || asked == DIPOLAR_AMPLITUDES_NONE)
        return DIPOLAR_OK;
    if (asked != DIPOLAR_AMPLITUDES_RECURSION) {
        const dipolar_process *lacking = find_closed_forms(operators);
        if (!lacking)
            return DIPOLAR_OK;
        if (asked == DIPOLAR_AMPLITUDES_CLOSED)
            return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "there is no closed form for the Born '%s'",
                        lacking->name);
    }
    const dipolar_status status = plan_recursions(operators, &operators->shortfall);
    if (status == DIPOLAR_OK)
        return DIPOLAR_OK;
    if (status != DIPOLAR_ERROR_UNAVAILABLE || asked == DIPOLAR_AMPLITUDES_RECURSION)
        return FAIL(error, status, "%s", operators->shortfall.message);
    info->has_borns = false;
    info->shortfall = operators->shortfall.message;
    return DIPOLAR_OK;
}

/* A caller's own Borns need not be those that the built-in loops correct. */
static void find_loops(dipolar_operators *operators, channel_row *rows) {
    const dipolar_options *options = &operators->options;
    dipolar_operators_info *info = &operators->info;
    info->has_one_loop = !options->provider.born && options->amplitudes != DIPOLAR_AMPLITUDES_NONE;
    for (int channel = 0; channel < info->channels && info->has_one_loop; channel++)
        info->has_one_loop = dp_loop_form(info->borns[channel], options, &rows[channel].loop);
}

dipolar_status dp_tabulate_operators(dipolar_operators *operators, const dipolar_operator_settings *settings,
                                     dipolar_error *error) {
    const dipolar_operators_info *info = &operators->info;
    list_pairs(operators);
    operators->table_bytes = sizeof(operator_table) + (size_t)info->pairs / 2 * sizeof(pair_row) +
                             (size_t)info->channels * sizeof(channel_row);
    operator_table *table = operators->table = calloc(1, operators->table_bytes);
    if (!table)
        return FAIL_MEMORY(error);
    int heavy_codes[MAX_HEAVY_FLAVOURS] = {0};
    table->legs = dp_leg_table(info->borns[0], &operators->options);
    table->model = model_of(&operators->options, settings, heavy_codes);
    table->channels = info->channels;
    table->pairs = info->pairs;
    table->incoming_pairs = info->incoming_pairs;
    for (int leg = 0; leg < table->legs.count; leg++)
        if (table->legs.mass[leg] > 0)
            table->log_mass2[leg] = make_precise(2 * quad_log(table->legs.mass[leg]));

    channel_row *rows = (channel_row *)CHANNEL_ROWS(table);
    for (int channel = 0; channel < info->channels; channel++)
        fill_channel(table, info->borns[channel], &rows[channel]);
    fill_pairs(operators, heavy_codes);
    find_loops(operators, rows);
    return find_amplitudes(operators, error);
}
