/* dipolar run: carries out a card. */
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "../command.h"
#include "../guests.h"
#include "../report.h"
#include "print.h"
#include "ranks.h"
#include "signals.h"

/* mpirun kills its ranks a second after it has asked them to stop. */
#define STEP_SECONDS 0.2

/* --mass t=170 is masses.t=170, --alpha-s 0.1 is alpha_s=0.1, and so on. `item` is one of a list. */
static dipolar_status apply_item(dipolar_card *card, const option *given, const char *item, int length,
                                 dipolar_error *error) {
    char assignment[512];
    const char *key = strcmp(given->name, "mass") == 0 ? "masses" : given->name;
    if (given->value)
        (void)snprintf(assignment, sizeof assignment, "%s%c%.*s", key,
                       memchr(item, '=', (size_t)length) ? '.' : '=', length, item);
    else
        (void)snprintf(assignment, sizeof assignment, "%s=true", key);
    for (size_t i = 0; key[i]; i++)
        if (key[i] == '-')
            assignment[i] = '_';
    return dipolar_card_set(card, assignment, error);
}

/* The particles of every use of the flag, as one list. */
static dipolar_status apply_particles(dipolar_card *card, const invocation *call, const option *known,
                                      dipolar_error *error) {
    char list[256] = "";
    size_t used = 0;
    for (int i = 0; i < call->given_count && used < sizeof list; i++)
        if (&call->given[i].shared->option == known)
            used += (size_t)snprintf(list + used, sizeof list - used, "%s%s", used ? "," : "",
                                     call->given[i].text);
    if (used < sizeof list)
        return apply_item(card, known, list, (int)used, error);
    *error = (dipolar_error){DIPOLAR_ERROR_ARGUMENT, ""};
    (void)snprintf(error->message, sizeof error->message, "--%s: the list is too long", known->name);
    return error->status;
}

static bool lists_particles(const option *known) {
    return strcmp(known->name, "split-heavy") == 0 || strcmp(known->name, "no-s-channel") == 0 ||
           strcmp(known->name, "no-t-channel") == 0;
}

static dipolar_status apply_option(dipolar_card *card, const invocation *call, given_option given,
                                   dipolar_error *error) {
    const option *known = &given.shared->option;
    if (strcmp(known->name, "json") == 0)
        return DIPOLAR_OK;
    if (lists_particles(known))
        return apply_particles(card, call, known, error);
    dipolar_status status = DIPOLAR_OK;
    const char *item = given.text;
    do {
        const size_t length = strcspn(item, ",");
        status = apply_item(card, known, item, (int)length, error);
        item += length;
    } while (status == DIPOLAR_OK && *item++);
    return status;
}

static dipolar_status read_card(const invocation *call, dipolar_card **card, dipolar_error *error) {
    const char *first = call->positionals[0];
    const size_t key_length = strspn(first, "abcdefghijklmnopqrstuvwxyz_.");
    const bool has_file = first[key_length] != '=' || access(first, F_OK) == 0;
    dipolar_status status =
        has_file ? dipolar_card_read(first, card, error) : dipolar_card_parse("", card, error);
    for (int i = has_file; i < call->positional_count && status == DIPOLAR_OK; i++)
        status = dipolar_card_set(*card, call->positionals[i], error);
    for (int i = 0; i < call->given_count && status == DIPOLAR_OK; i++)
        status = apply_option(*card, call, call->given[i], error);
    return status;
}

/* For a failure that all ranks share. */
static int fail_together(const dipolar_job_settings *team, const dipolar_error *error) {
    return team->rank == 0 ? report_error(error) : exit_status_of(error);
}

static int create_job(const invocation *call, const dipolar_job_settings *team, dipolar_job **job) {
    dipolar_card *card = NULL;
    dipolar_error error;
    const bool is_read = read_card(call, &card, &error) == DIPOLAR_OK;
    const int failures = count_ranks(team, !is_read);
    int status = EXIT_OK;
    if (failures > 0 && failures < team->ranks)
        status = is_read ? EXIT_BAD_INPUT : report_error(&error);
    else if (!is_read || dipolar_job_create(card, team, job, &error) != DIPOLAR_OK)
        status = fail_together(team, &error);
    dipolar_card_destroy(card);
    return status;
}

static void announce(const dipolar_job_info *info) {
    report_fallback(info->engine);
    if (info->caution)
        report("note: %s", info->caution);
    report_run_notes(info->results, 0);
    if (info->results->batch_note)
        report("note: %s", info->results->batch_note);
    if (info->compiles)
        report("note: compiling takes some seconds for each integral that is not cached; this run has %d",
               info->results->integral_count);
    if (info->resumed)
        report("resuming from the checkpoint in %s, after %" PRId64 " points", info->output,
               info->results->warm_up_points + info->results->points[DIPOLAR_PART_SUM]);
}

static dipolar_status integrate(dipolar_job *job, const dipolar_job_settings *team, dipolar_error *error) {
    const dipolar_run_results *results = dipolar_job_describe(job)->results;
    const bool shows_progress = team->rank == 0 && isatty(STDERR_FILENO);
    dipolar_status status = DIPOLAR_OK;
    while (status == DIPOLAR_OK && !results->finished && count_ranks(team, is_asked_to_stop(NULL)) == 0) {
        if (shows_progress)
            draw_progress(results);
        status = dipolar_job_step(job, STEP_SECONDS, error);
    }
    if (shows_progress)
        erase_progress();
    return status;
}

static int print_results(const invocation *call, const dipolar_job_settings *team, const dipolar_job *job,
                         int notes_shown) {
    dipolar_report *made = NULL;
    dipolar_error error;
    if (dipolar_job_report(job, &made, &error) != DIPOLAR_OK)
        return report_error(&error);
    const dipolar_job_info *info = dipolar_job_describe(job);
    if (!call->settings.json)
        print_engine_info(info->engine, info->seed);
    if (!call->settings.json && team->ranks > 1)
        printf("%-10s %d\n", "ranks", team->ranks);
    const int status = print_report(made, call->settings.json, notes_shown);
    dipolar_report_destroy(made);
    return status;
}

/* `output` is from divert_output(). */
static int carry_out(const invocation *call, const dipolar_job_settings *team, dipolar_job *job, int output) {
    const dipolar_job_info *info = dipolar_job_describe(job);
    const bool speaks = team->rank == 0;
    if (speaks)
        announce(info);
    const int notes_shown = info->results->note_count;
    dipolar_error error;
    dipolar_status status = integrate(job, team, &error);
    restore_output(output);
    if (speaks)
        report_note(info->engine);
    const bool is_finished = status == DIPOLAR_OK && info->results->finished;
    if (status == DIPOLAR_OK)
        status = is_finished ? dipolar_job_finish(job, &error) : dipolar_job_save(job, &error);
    /* The numbers are printed even if the files could not be written. */
    const int printing = speaks && is_finished ? print_results(call, team, job, notes_shown) : EXIT_OK;
    if (status == DIPOLAR_OK && is_finished)
        return printing;
    if (speaks && status != DIPOLAR_OK)
        report("%s", error.message);
    /* Cuts that leave too few points would do so again. */
    if (speaks && info->output && status != DIPOLAR_ERROR_PROCESS)
        report("stopped; the same command resumes from the checkpoint in %s", info->output);
    else if (speaks && status == DIPOLAR_OK)
        report("stopped; with output=FOLDER, a run leaves a checkpoint to resume from");
    return EXIT_FAILED;
}

static int write_order(const invocation *call, const char *path) {
    dipolar_card *card = NULL;
    dipolar_error error;
    const bool is_written = read_card(call, &card, &error) == DIPOLAR_OK &&
                            dipolar_card_write_order(card, path, &error) == DIPOLAR_OK;
    dipolar_card_destroy(card);
    return is_written ? EXIT_OK : report_error(&error);
}

static int run_card(const invocation *call) {
    if (call->positional_count == 0) {
        report("run needs a card, such as examples/ee_ttbar.yaml");
        return EXIT_BAD_INPUT;
    }
    if (option_text(call, "write-order"))
        return write_order(call, option_text(call, "write-order"));
    dipolar_job_settings team = {.size = sizeof team,
                                 .overwrite = option_text(call, "overwrite") != NULL,
                                 .should_stop = is_asked_to_stop};
    const int output = divert_output();
    catch_signals();
    if (!join_ranks(&team))
        return EXIT_FAILED;
    dipolar_job *job = NULL;
    int status = create_job(call, &team, &job);
    end_set_up();
    if (status == EXIT_OK)
        status = carry_out(call, &team, job, output);
    dipolar_job_destroy(job);
    leave_ranks(&team);
    return status;
}

const command run_command = {
    .name = "run",
    .summary = "calculate cross sections, histograms and events from a card",
    .usage = "dipolar run CARD [KEY=VALUE ...] [OPTIONS]\n"
             "mpirun -n N dipolar run CARD ...",
    .description =
        "Integrates the process of a YAML card at next-to-leading order. KEY=VALUE, and then the options,\n"
        "override the card, and may stand in for it. With output=FOLDER the results go there as JSON, YODA "
        "and\n"
        "SVG, and a run that was stopped resumes from its checkpoint.\nThe keys are in "
        "docs/reference/run-card.md.",
    .example = "dipolar run examples/ee_ttbar.yaml masses.t=172.5 precision=1e-3 output=ttbar\n"
               "dipolar run \"process=e+ e- > t t~\" sqrt_s=500 precision=1e-3 --json",
    .options = {{"overwrite", NULL, "replace earlier results, or a checkpoint that cannot be resumed"},
                {"write-order", "FILE", "only write the BLHA2 order for the loops of the process"}},
    .most_positionals = INT_MAX,
    .run = run_card,
};
