/* dipolar operators: evaluates I, P and K at Born points that are read or generated. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "../eval/sorter.h"
#include "../outside.h"
#include "../report.h"
#include "../source.h"
#include "../values.h"
#include "run.h"

/* With 20 partons and six heavy flavours, the outputs of this many events take 10 MB. */
enum { WINDOW_EVENTS = 256 };

/* What a run holds; any pointer may be NULL. */
typedef struct evaluation {
    operator_run run;
    dipolar_operators *operators;
    dipolar_reader_settings reading;
    dipolar_reader *reader;
    dipolar_engine *engine;
    results results;
    double *outputs;
    double mu_r[WINDOW_EVENTS], mu_f[WINDOW_EVENTS], x[WINDOW_EVENTS];
    double momenta[WINDOW_EVENTS * DIPOLAR_MAX_LEGS * 4];
    uint8_t status[WINDOW_EVENTS];
    int waiting; /* These include the events that are passed over, which the batch does not. */
    outcome events[WINDOW_EVENTS];
    char texts[WINDOW_EVENTS][DIPOLAR_MESSAGE_SIZE]; /* Another process, or an obstacle. */
    int verified_count; /* The last resonances that the Born was found to have, in its order of legs. */
    dipolar_resonance verified[DIPOLAR_MAX_LEGS];
} evaluation;

static bool read_scale(const invocation *call, const char *name, double *scale) {
    return option_number(call, name, scale) &&
           (*scale > 0 || REJECT("--%s is %g; a scale must be positive", name, *scale));
}

static bool read_point(const invocation *call, operator_run *run) {
    if (!option_text(call, "mu-r"))
        return REJECT("operators needs --mu-r, the renormalisation scale in GeV");
    if (!read_scale(call, "mu-r", &run->mu_r))
        return false;
    run->mu_f = run->mu_r;
    if (!read_scale(call, "mu-f", &run->mu_f) || !option_number(call, "x", &run->x))
        return false;
    return !option_text(call, "x") || (run->x > 0 && run->x < 1) ||
           REJECT("--x is %g; it must lie in (0, 1)", run->x);
}

/* The choices are in the order of their enums. */
static bool read_conventions(const invocation *call, dipolar_operator_settings *chosen) {
    static const struct {
        const char *name, *choices[5];
    } OPTIONS[] = {{"scheme", {"msbar", "dis"}},
                   {"fixed", {"s-ja", "born"}},
                   {"regularisation", {"cdr", "dr"}},
                   {"prefactor", {"paper", "gamma", "msbar", "none"}}};
    int index[4] = {0};
    for (int n = 0; n < 4; n++) {
        const char *text = option_text(call, OPTIONS[n].name);
        if (text && !parse_choice(OPTIONS[n].name, text, OPTIONS[n].choices, &index[n]))
            return false;
    }
    *chosen = (dipolar_operator_settings){sizeof *chosen, index[0], index[1], index[2], index[3]};
    return true;
}

static int open_born(evaluation *all, const char *born, const dipolar_operator_settings *conventions) {
    const settings *chosen = all->run.settings;
    if (!born || strchr(born, ',')) {
        report("operators needs one Born process, as in: dipolar operators \"g g > t t~\" FILE --mu-r 173");
        return EXIT_BAD_INPUT;
    }
    const int status = open_operators(chosen, born, conventions, &all->operators);
    if (status != EXIT_OK)
        return status;
    all->run.info = dipolar_operators_describe(all->operators);
    all->run.born = all->run.info->borns[0];
    if (all->run.info->shortfall)
        report("note: %s has no built-in amplitudes; giving the pairs' coefficients only. %s",
               all->run.born->name, all->run.info->shortfall);
    return EXIT_OK;
}

static int lay_out_batch(evaluation *all) {
    const dipolar_operators_info *info = all->run.info;
    dipolar_operator_batch *batch = &all->run.batch;
    const bool with_x = all->run.x > 0, with_borns = info->has_borns;
    *batch = (dipolar_operator_batch){.size = sizeof *batch,
                                      .mu_r = all->mu_r,
                                      .mu_f = all->mu_f,
                                      .x = with_x ? all->x : NULL,
                                      .status = all->status};
    for (int slot = 0; slot < WINDOW_EVENTS; slot++) {
        all->mu_r[slot] = all->run.mu_r;
        all->mu_f[slot] = all->run.mu_f;
        all->x[slot] = all->run.x;
    }
    const int per_leg = with_x * DIPOLAR_PARENTS * DIPOLAR_PIECES, thresholds = with_x * info->thresholds;
    const struct {
        double **array;
        int length;
    } outputs[] = {
        {&batch->event, 4 * all->run.born->legs},
        {&batch->born, with_borns},
        {&batch->pair_born, with_borns * info->pairs},
        {&batch->i, with_borns * 3},
        {&batch->pair_i, info->pairs * 3},
        {&batch->p, with_borns * all->run.born->incoming * per_leg},
        {&batch->pair_p, info->incoming_pairs * per_leg},
        {&batch->k, with_borns * all->run.born->incoming * per_leg},
        {&batch->pair_k, info->incoming_pairs * per_leg},
        {&batch->threshold_k, with_borns * thresholds * DIPOLAR_PIECES},
        {&batch->pair_threshold_k, thresholds * DIPOLAR_PIECES},
        {&batch->x_plus, thresholds},
        {&batch->one_loop, info->has_one_loop * 3},
    };
    enum { OUTPUTS = sizeof outputs / sizeof *outputs };
    size_t length = 0;
    for (int n = 0; n < OUTPUTS; n++)
        length += (size_t)outputs[n].length;
    double *next = all->outputs = calloc(length * WINDOW_EVENTS, sizeof *next);
    if (!next)
        return report_out_of_memory();
    for (int n = 0; n < OUTPUTS; next += outputs[n++].length * WINDOW_EVENTS)
        *outputs[n].array = outputs[n].length ? next : NULL;
    return EXIT_OK;
}

/* Evaluates and prints the events that wait. */
static int flush(evaluation *all) {
    dipolar_operator_batch *batch = &all->run.batch;
    dipolar_error error;
    if (dipolar_operators_evaluate(all->engine, all->operators, batch, &error) != DIPOLAR_OK)
        return report_error(&error);
    for (int n = 0; n < all->waiting; n++) {
        char reason[DIPOLAR_MESSAGE_SIZE];
        outcome event = all->events[n];
        event.event = all->results.events;
        event.names_file = all->results.has_several_files;
        if (!event.reason)
            event.status = batch->status[event.slot];
        if (!event.reason && event.status > DIPOLAR_EVENT_RESCUED) {
            dipolar_operators_explain(all->operators, batch, event.slot, reason, sizeof reason);
            event.reason = reason;
        }
        print_operators(&all->run, &event);
        results_count(&all->results, &event);
    }
    batch->count = all->waiting = 0;
    return output_is_intact() ? EXIT_OK : EXIT_FAILED;
}

static int evaluate_generated(evaluation *all, const request *asked) {
    if (!has_energy_for(asked, all->run.born))
        return EXIT_BAD_INPUT;
    dipolar_generator generator = {
        .size = sizeof generator, .sqrt_s = asked->sqrt_s, .seed = all->run.settings->seed};
    all->run.batch.generator = &generator;
    int status = EXIT_OK;
    do {
        generator.first_event = (uint64_t)all->results.events;
        for (; all->waiting < WINDOW_EVENTS && all->results.events + all->waiting < asked->count;
             all->waiting++)
            all->events[all->waiting] =
                (outcome){.process = all->run.born->name, .slot = all->run.batch.count++};
        status = flush(all);
    } while (status == EXIT_OK && all->results.events < asked->count);
    all->run.batch.generator = NULL;
    return status == EXIT_OK ? results_conclude(&all->results) : status;
}

/* Whether the Born has the resonances that the file lists. If not, `lack` says which. */
static bool has_resonances(evaluation *all, const dipolar_record *record, const int *order,
                           dipolar_error *lack) {
    if (record->resonance_count == 0 || !all->run.info->has_borns)
        return true;
    dipolar_resonance listed[DIPOLAR_MAX_LEGS];
    reorder_resonances(record, order, listed);
    const size_t bytes = (size_t)record->resonance_count * sizeof *listed;
    if (record->resonance_count == all->verified_count && memcmp(listed, all->verified, bytes) == 0)
        return true;
    if (dipolar_record_check_resonances(record, all->reading.options, lack) != DIPOLAR_OK)
        return false;
    all->verified_count = record->resonance_count;
    memcpy(all->verified, listed, bytes);
    return true;
}

static void add_record(evaluation *all, const dipolar_record *record) {
    const dipolar_process *born = all->run.born;
    char *text = all->texts[all->waiting];
    outcome *event = &all->events[all->waiting++];
    report_notes(record);
    *event = outcome_of(record);
    event->process = born->name;
    event->slot = all->run.batch.count;
    int order[DIPOLAR_MAX_LEGS] = {0};
    if (record->flavours && record->legs > 0 && !match_legs(born, record, order)) {
        name_process(record, text);
        event->process = text;
        event->status = STATUS_OTHER_PROCESS;
        event->reason = "not the process asked for";
        return;
    }
    if (record->obstacle != DIPOLAR_OBSTACLE_NONE) {
        describe_obstacle(record, text);
        event->status = status_of_obstacle(record);
        event->reason = text;
        return;
    }
    dipolar_error lack;
    if (!has_resonances(all, record, order, &lack)) {
        event->status = STATUS_UNSUPPORTED;
        event->reason = memcpy(text, lack.message, sizeof lack.message);
        return;
    }
    double *momenta = all->momenta + all->run.batch.count++ * born->legs * 4;
    for (int leg = 0; leg < born->legs; leg++)
        memcpy(momenta + 4 * leg, record->momenta + 4 * (record->flavours ? order[leg] : leg),
               4 * sizeof *momenta);
}

/* The operators have their masses already, so these count as set. */
static dipolar_status open_reader(evaluation *all, const request *asked, dipolar_error *error) {
    const dipolar_process *born = all->run.born;
    dipolar_options *masses = NULL;
    dipolar_status status = dipolar_options_copy(all->reading.options, &masses, error);
    for (int leg = 0; leg < born->legs && status == DIPOLAR_OK; leg++)
        status = dipolar_options_set_mass(masses, born->flavours[leg], born->masses[leg], error);
    dipolar_reader_settings reading = all->reading;
    reading.legs = born->legs;
    reading.options = masses;
    if (status == DIPOLAR_OK)
        status = dipolar_reader_open_files(asked->inputs, asked->input_count, &reading, &all->reader, error);
    dipolar_options_destroy(masses);
    return status;
}

static int evaluate_file(evaluation *all, const request *asked) {
    dipolar_error fault = {DIPOLAR_OK, ""};
    if (open_reader(all, asked, &fault) != DIPOLAR_OK)
        return report_error(&fault);
    all->results.input = name_of_input(asked, all->reader);
    all->results.has_several_files = asked->input_count > 1;
    all->run.batch.momenta = all->momenta;
    const dipolar_record *record = NULL;
    int status = EXIT_OK;
    while (status == EXIT_OK && dipolar_reader_next(all->reader, &record, &fault) == DIPOLAR_OK && record) {
        add_record(all, record);
        if (all->waiting == WINDOW_EVENTS)
            status = flush(all);
    }
    if (status == EXIT_OK)
        status = flush(all);
    return status == EXIT_OK ? conclude_file(&all->results, results_conclude(&all->results), &fault) : status;
}

static int evaluate(evaluation *all, const invocation *call) {
    request asked = {0};
    dipolar_operator_settings conventions;
    if (!read_request(call, &asked) || !read_point(call, &all->run) ||
        !read_conventions(call, &conventions) || !read_reader_settings(call, &all->reading))
        return EXIT_BAD_INPUT;
    int status = open_born(all, asked.process, &conventions);
    if (status == EXIT_OK)
        status = lay_out_batch(all);
    if (status == EXIT_OK)
        status = open_engine(&call->settings, &all->engine);
    if (status != EXIT_OK)
        return status;
    return asked.inputs ? evaluate_file(all, &asked) : evaluate_generated(all, &asked);
}

static int carry_out(const invocation *call) {
    evaluation *all = calloc(1, sizeof *all);
    if (!all)
        return report_out_of_memory();
    all->run.settings = all->results.settings = &call->settings;
    const int status = evaluate(all, call);
    close_engine(all->engine);
    dipolar_reader_close(all->reader);
    dipolar_operators_destroy(all->operators);
    free(all->outputs);
    free(all);
    return status;
}

static int run_operators(const invocation *call) { return run_with_outside(call, true, carry_out); }

const command operators_command = {
    .name = "operators",
    .summary = "evaluate the integrated dipoles I, P and K at Born points",
    .usage = "dipolar operators BORN INPUT... --mu-r GEV [--mu-f GEV] [--x X] [OPTIONS]\n"
             "dipolar operators BORN --generate N --sqrt-s E --mu-r GEV [OPTIONS]",
    .description =
        "Gives I, and with --x also P and K: for each ordered pair of partons as the coefficient of\n"
        "T_j.T_k and, where the Born is built in, contracted with it. All include alpha_s / 2 pi.\n"
        "Where the one-loop amplitude is built in, also gives the virtual correction.\n"
        "INPUT is text, CSV or .npy (a row per event, E px py pz for each leg) or an LHE or HepMC file,\n"
        "from which the events of BORN are taken; - is standard input. Masses are those of --mass.",
    .example = "dipolar operators \"g g > t t~\" --generate 1 --sqrt-s 500 --mu-r 173 --mu-f 173 --x 0.7",
    .options = {{"mu-r", "GEV", "the renormalisation scale"},
                {"mu-f", "GEV", "the factorisation scale (that of --mu-r)"},
                {"x", "X", "the momentum fraction, in (0, 1), at which to give P and K"},
                {"scheme", "NAME", "of the parton densities: msbar or dis (msbar)"},
                {"fixed", "NAME", "what a plus distribution holds fixed: s-ja or born (s-ja)"},
                {"regularisation", "NAME", "of the one-loop amplitude: cdr or dr (cdr)"},
                {"prefactor", "NAME",
                 "taken out of the series in epsilon: paper, gamma, msbar or none (paper)"},
                {"generate", "N", "evaluate N random points, in place of INPUT"},
                {"sqrt-s", "E", "their collision energy in GeV; a decay needs none"},
                READING_OPTIONS,
                OUTSIDE_OPTIONS},
    .most_positionals = INT_MAX,
    .run = run_operators,
};
