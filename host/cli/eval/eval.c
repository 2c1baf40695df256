/* dipolar eval: evaluates the dipoles of events that are read or generated. */
#include <limits.h>
#include <math.h>
#include <string.h>

#include "../command.h"
#include "../outside.h"
#include "../report.h"
#include "../source.h"
#include "bench/stopwatch.h"
#include "channels.h"
#include "output.h"
#include "sorter.h"

/* What a run holds; any of it may be NULL. */
typedef struct evaluation {
    const settings *settings;
    dipolar_plan *plan;
    dipolar_reader_settings reading;
    dipolar_reader *reader;
    dipolar_engine *engine;
    event_window *window;
    event_sorter *sorter;
    results results;
    double start;
    bool has_provider;
} evaluation;

static int start(evaluation *run) {
    int status = output_begin(run->results.output, run->plan ? dipolar_plan_process(run->plan) : NULL,
                              run->reader && dipolar_reader_describe(run->reader)->has_flavours);
    if (status == EXIT_OK)
        status = open_engine(run->settings, &run->engine);
    if (status != EXIT_OK)
        return status;
    run->window = window_create(run->engine, &run->results);
    run->start = now();
    return run->window ? EXIT_OK : report_out_of_memory();
}

static int conclude(const evaluation *run) {
    if (run->results.summary)
        print_summary(&run->results, run->plan ? dipolar_plan_process(run->plan)->name : NULL, run->engine,
                      now() - run->start);
    return results_conclude(&run->results);
}

/* One call, which the library streams in constant memory and without copying events off the device. */
static int generate_totals(evaluation *run, const dipolar_generator *generator, int64_t count) {
    dipolar_totals totals;
    dipolar_error error;
    const dipolar_batch batch = {
        .size = sizeof batch, .count = count, .generator = generator, .totals = &totals};
    if (dipolar_evaluate(run->engine, run->plan, &batch, &error) != DIPOLAR_OK)
        return report_error(&error);
    results_take_totals(&run->results, run->plan, &totals);
    return EXIT_OK;
}

static int evaluate_generated(evaluation *run, const request *asked) {
    int status = open_plan(run->settings, asked->process, &run->plan);
    if (status != EXIT_OK)
        return status;
    if (!has_energy_for(asked, dipolar_plan_process(run->plan)))
        return EXIT_BAD_INPUT;
    status = start(run);
    if (status != EXIT_OK)
        return status;
    note_missing_amplitudes(run->settings, run->plan);
    const dipolar_generator generator = {
        .size = sizeof generator, .sqrt_s = asked->sqrt_s, .seed = run->settings->seed};
    status = needs_every_value(&run->results)
                 ? window_generate(run->window, run->plan, generator, asked->count)
                 : generate_totals(run, &generator, asked->count);
    return status == EXIT_OK ? output_finish(run->results.output, true, conclude(run)) : status;
}

/* Gives some mass to each particle of the process that has none yet, since a file may supply it. */
static void assume_masses(dipolar_options *physics, const char *process) {
    const char *const separators = " \t>";
    for (const char *word = process; *(word += strspn(word, separators)); word += strcspn(word, separators)) {
        char name[32];
        int code = 0;
        (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(word, separators), word);
        if (dipolar_particle_code(name, &code, NULL) == DIPOLAR_OK &&
            isnan(dipolar_options_mass(physics, code)))
            (void)dipolar_options_set_mass(physics, code, 1, NULL);
    }
}

/* Plans a process for its legs alone. A file may turn out to have a massless b, which can be incoming. */
static int open_outline(const settings *chosen, const char *process, dipolar_plan **plan) {
    enum { PDG_BOTTOM = 5 };
    settings outline = *chosen;
    dipolar_error error;
    if (dipolar_options_copy(chosen->physics, &outline.physics, &error) != DIPOLAR_OK)
        return report_error(&error);
    if (!particle_set_has(&chosen->given_masses, PDG_BOTTOM))
        (void)dipolar_options_set_mass(outline.physics, PDG_BOTTOM, 0, NULL);
    assume_masses(outline.physics, process);
    (void)dipolar_options_set_amplitudes(outline.physics, DIPOLAR_AMPLITUDES_NONE, NULL);
    const int status = open_plan(&outline, process, plan);
    settings_destroy(&outline);
    return status;
}

static int open_input(evaluation *run, const request *asked) {
    const int status = asked->process ? open_outline(run->settings, asked->process, &run->plan) : EXIT_OK;
    if (status != EXIT_OK)
        return status;
    run->reading.legs = run->plan ? dipolar_plan_process(run->plan)->legs : 0;
    dipolar_error error;
    if (dipolar_reader_open_files(asked->inputs, asked->input_count, &run->reading, &run->reader, &error) !=
        DIPOLAR_OK)
        return report_error(&error);
    const dipolar_reader_info *file = dipolar_reader_describe(run->reader);
    run->results.input = name_of_input(asked, run->reader);
    run->results.has_several_files = asked->input_count > 1;
    if (file->has_flavours && run->has_provider) {
        report("%s is an LHE or HepMC file, with masses and orders of legs of its own; --blha takes text",
               file->name);
        return EXIT_BAD_INPUT;
    }
    const char *typed = asked->process ? asked->process : "";
    if (file->has_flavours && (strpbrk(typed, "$/") || strchr(typed, '>') != strrchr(typed, '>'))) {
        report("'%s' only picks events from %s; leave out diagrams with --no-s-channel and --no-t-channel",
               typed, file->name);
        return EXIT_BAD_INPUT;
    }
    if (file->has_flavours)
        return EXIT_OK;
    if (!asked->process) {
        const dipolar_record *first = NULL;
        if (dipolar_reader_next(run->reader, &first, NULL) == DIPOLAR_OK && !first) {
            report("%s is empty: it has no events, and nothing to tell its format by", file->name);
            return EXIT_BAD_INPUT;
        }
        report("%s is not an LHE file or a HepMC file, so it needs a process, as in: dipolar eval \"g g > t "
               "t~ g\" FILE",
               file->name);
        return EXIT_BAD_INPUT;
    }
    dipolar_plan_destroy(run->plan);
    run->plan = NULL;
    return open_plan(run->settings, asked->process, &run->plan);
}

/* A fault in the file goes to `fault`, to be reported after the events before it. */
static int stream(evaluation *run, dipolar_error *fault) {
    const dipolar_record *record = NULL;
    while (dipolar_reader_next(run->reader, &record, fault) == DIPOLAR_OK && record) {
        report_notes(record);
        const int status =
            run->sorter ? sorter_add(run->sorter, record) : window_add(run->window, record, run->plan);
        if (status != EXIT_OK)
            return status;
    }
    return window_flush(run->window);
}

static int evaluate_file(evaluation *run, const request *asked) {
    int status = open_input(run, asked);
    if (status == EXIT_OK)
        status = start(run);
    if (status != EXIT_OK)
        return status;
    if (dipolar_reader_describe(run->reader)->has_flavours) {
        run->sorter = sorter_create(run->settings, run->plan ? dipolar_plan_process(run->plan) : NULL,
                                    !run->results.offers_real_only, run->window);
        if (!run->sorter)
            return report_out_of_memory();
    } else {
        note_missing_amplitudes(run->settings, run->plan);
    }
    dipolar_error fault = {DIPOLAR_OK, ""};
    status = stream(run, &fault);
    if (status != EXIT_OK)
        return status;
    status = conclude_file(&run->results, conclude(run), &fault);
    return output_finish(run->results.output, fault.status == DIPOLAR_OK, status);
}

static int carry_out(const invocation *call) {
    request asked = {0};
    dipolar_reader_settings reading;
    if (!read_request(call, &asked) || !read_reader_settings(call, &reading))
        return EXIT_BAD_INPUT;
    evaluation run = {.settings = &call->settings,
                      .reading = reading,
                      .has_provider = option_text(call, "blha") != NULL,
                      .results = {.settings = &call->settings,
                                  .summary = option_text(call, "summary") != NULL,
                                  .offers_real_only = !option_text(call, "real-only"),
                                  .mapped_momenta = option_text(call, "momenta") != NULL}};
    int status = output_create(call, asked.inputs, &run.results.output);
    if (status == EXIT_OK)
        status = asked.inputs ? evaluate_file(&run, &asked) : evaluate_generated(&run, &asked);
    output_destroy(run.results.output);
    sorter_destroy(run.sorter);
    window_destroy(run.window);
    close_engine(run.engine);
    dipolar_reader_close(run.reader);
    dipolar_plan_destroy(run.plan);
    return status;
}

static int run_eval(const invocation *call) { return run_with_outside(call, false, carry_out); }

const command eval_command = {
    .name = "eval",
    .summary = "evaluate the dipoles and the subtracted weight of events",
    .usage = "dipolar eval PROCESS INPUT... [OPTIONS]\n"
             "dipolar eval LHE_OR_HEPMC_FILE... [OPTIONS]\n"
             "dipolar eval PROCESS --generate N --sqrt-s E [OPTIONS]",
    .description =
        "Gives each event's dipoles and, where the amplitudes are built in, the real matrix element\n"
        "and weight = real - sum. INPUT is text, CSV or .npy (a row per event, E px py pz for each leg) or\n"
        "an LHE or HepMC file, gzipped or not; - is standard input. With those two, masses come from the\n"
        "file unless --mass sets them, shower masses are removed, and PROCESS selects events.",
    .example = "dipolar eval events.lhe.gz --json\n"
               "dipolar eval events.lhe.gz -o weights.npy\n"
               "dipolar eval \"g g > t t~ g\" --generate 1e6 --sqrt-s 1000 --summary",
    .options = {{"generate", "N", "evaluate N random events, in place of INPUT"},
                {"sqrt-s", "E", "their collision energy in GeV; a decay needs none"},
                {"summary", NULL, "print only totals, counts by status and the rate"},
                {"momenta", NULL, "add the event's and the mapped momenta to the table, .npy or CSV"},
                OUTPUT_OPTIONS,
                READING_OPTIONS,
                {"real-only", NULL, "pass over the counter-events of event groups"},
                OUTSIDE_OPTIONS},
    .most_positionals = INT_MAX,
    .run = run_eval,
};
