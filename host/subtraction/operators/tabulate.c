/* From a Born's channels to the table that the kernels walk. */
#include <stdlib.h>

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

static dipolar_status find_amplitudes(dipolar_operators *operators, dipolar_error *error) {
    dipolar_operators_info *info = &operators->info;
    amplitude_request wanted[DIPOLAR_MAX_CHANNELS] = {0};
    closed_form forms[DIPOLAR_MAX_CHANNELS] = {0};
    for (int channel = 0; channel < info->channels; channel++) {
        const dipolar_process *born = info->borns[channel];
        wanted[channel] = (amplitude_request){born, dp_identical_particles(born), true};
    }
    growing_table grown = {operators->table, operators->table_bytes, 0};
    amplitude_choice *choice = &operators->amplitudes;
    const dipolar_status status =
        dp_choose_amplitudes(wanted, info->channels, &operators->options, forms, &grown, choice, error);
    operators->table = grown.memory;
    operators->table_bytes = grown.bytes;
    TRY(status);

    if (choice->built_in == DIPOLAR_AMPLITUDES_RECURSION)
        operators->workspace = grown.workspace + info->channels * info->pairs / 2;
    info->has_borns = choice->has_borns;
    info->shortfall = choice->shortfall.status != DIPOLAR_OK ? choice->shortfall.message : NULL;
    info->caution = dp_caution_of(choice);
    info->has_one_loop = true;
    channel_row *rows = (channel_row *)CHANNEL_ROWS(operators->table);
    for (int channel = 0; channel < info->channels; channel++) {
        rows[channel].form = forms[channel];
        info->has_one_loop = info->has_one_loop &&
                             dp_choose_loop(info->borns[channel], &operators->options, &rows[channel].loop);
    }
    return DIPOLAR_OK;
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
    return find_amplitudes(operators, error);
}
