/* The dipolar program: finds the command, reads its arguments and runs it. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "guests.h"
#include "report.h"
#include "values.h"

static const command *const commands[] = {
    &dipoles_command, &eval_command,  &operators_command,
    &limits_command,  &check_command, &bench_command,
    &run_command,     &merge_command, NULL,
};

static void reject_option(const char *name) {
    suggestion best = {.typed = name + strspn(name, "-")};
    consider(&best, "help");
    consider(&best, "version");
    consider(&best, "man");
    if (best.nearest)
        report("unknown option '%s' before a command; the nearest is --%s", name, best.nearest);
    else
        report("unknown option '%s' before a command; options go after the command", name);
}

static const command *find_command(const char *name) {
    suggestion best = {.typed = name};
    for (const command *const *known = commands; *known; known++) {
        if (strcmp((*known)->name, name) == 0)
            return *known;
        consider(&best, (*known)->name);
    }
    if (name[0] == '-')
        reject_option(name);
    else if (strstr(name, ".yaml") || strstr(name, ".yml"))
        report("unknown command '%s'; a card is carried out by dipolar run %s", name, name);
    else if (best.nearest)
        report("unknown command '%s'; the nearest is %s (see dipolar --help)", name, best.nearest);
    else
        report("unknown command '%s' (see dipolar --help)", name);
    return NULL;
}

static int execute(const invocation *call) {
    /* A run has its options from a card, and judges them itself. */
    if (call->command != &run_command) {
        report_flavours_counted_twice(&call->settings);
        if (dipolar_options_caution(call->settings.physics))
            report("note: %s", dipolar_options_caution(call->settings.physics));
    }
    return call->command->run(call);
}

static int invoke(const command *chosen, int count, char *const *words) {
    invocation call = {.command = chosen};
    int status = settings_create(&call.settings);
    if (status != EXIT_OK)
        return status;
    call.positionals = calloc((size_t)count + 1, sizeof *call.positionals);
    call.given = calloc((size_t)count + 1, sizeof *call.given);
    if (!call.positionals || !call.given)
        status = report_out_of_memory();
    else if (!parse_arguments(&call, count, words))
        status = EXIT_BAD_INPUT;
    else if (call.help)
        print_help(chosen);
    else
        status = execute(&call);
    free(call.given);
    free(call.positionals);
    settings_destroy(&call.settings);
    return status;
}

static int dispatch(int count, char *const *words) {
    if (count < 1) {
        print_overview(stderr, commands);
        return EXIT_BAD_INPUT;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("dipolar %s\n", dipolar_version());
        return EXIT_OK;
    }
    if (strcmp(words[0], "--man") == 0) {
        print_manual(commands);
        return EXIT_OK;
    }
    const bool help =
        strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 || strcmp(words[0], "help") == 0;
    if (help && count == 1) {
        print_overview(stdout, commands);
        return EXIT_OK;
    }
    const command *chosen = find_command(words[help ? 1 : 0]);
    if (!chosen)
        return EXIT_BAD_INPUT;
    if (!help)
        return invoke(chosen, count - 1, words + 1);
    print_help(chosen);
    return EXIT_OK;
}

int main(int argc, char **argv) {
    /* A limit on the size of files is then a failed write, like a full disk. */
    (void)signal(SIGXFSZ, SIG_IGN);
    forbid_exit();
    const int status = dispatch(argc - 1, argv + 1);
    allow_exit();
    return finish_output(status);
}
