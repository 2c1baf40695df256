#include <string.h>

#include "command.h"

const program_text program = {
    .summary = "dipole subtraction with massive partons (hep-ph/0201036), in batches",
    .usage = "dipolar COMMAND [ARGUMENTS] [OPTIONS]\n"
             "dipolar COMMAND --help\n"
             "dipolar --version\n"
             "dipolar --man | man -l -",
    .conventions =
        "A process is written as in MadGraph, in quotes, with names or PDG codes. Legs count from 0,\n"
        "incoming first. Momenta are physical, (E, px, py, pz), in GeV.",
    .exit_status = "0; 1 for a failed check or run; 2 for bad usage or input.",
    .documentation =
        "The folders docs and examples are in the source, and are installed in share/doc/dipolar.",
};

static void print_indented(FILE *stream, const char *title, const char *lines) {
    (void)fprintf(stream, "%s:\n", title);
    while (*lines) {
        const size_t length = strcspn(lines, "\n");
        (void)fprintf(stream, "  %.*s\n", (int)length, lines);
        lines += length + (lines[length] == '\n');
    }
}

void print_overview(FILE *stream, const command *const *commands) {
    (void)fprintf(stream, "Dipolar: %s.\n\n", program.summary);
    print_indented(stream, "Usage", program.usage);
    (void)fputs("\nCommands:\n", stream);
    for (; *commands; commands++)
        (void)fprintf(stream, "  %-10s %s\n", (*commands)->name, (*commands)->summary);
    (void)fprintf(
        stream,
        "\n%s\n\n'dipolar COMMAND --help' gives a command's options and an example.\n%s\nExit status: %s\n",
        program.conventions, program.documentation, program.exit_status);
}

static void print_option(const option *known) {
    char form[64];
    (void)snprintf(form, sizeof form, "--%s %s", known->name, known->value ? known->value : "");
    printf("  %-22s %s\n", form, known->help);
}

void print_help(const command *chosen) {
    print_indented(stdout, "Usage", chosen->usage);
    printf("\n%s\n\n", chosen->description);
    print_indented(stdout, "Example", chosen->example);
    if (chosen->options[0].name)
        printf("\nOptions:\n");
    for (int i = 0; i < MAX_OWN_OPTIONS && chosen->options[i].name; i++)
        print_option(&chosen->options[i]);
    printf("\nOptions of every command, with their defaults:\n");
    for (const shared_option *shared = shared_options(); shared->option.name; shared++)
        print_option(&shared->option);
}
