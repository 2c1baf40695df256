#include <string.h>

#include "command.h"

void print_overview(FILE *stream, const command *const *commands) {
    (void)fputs("Dipolar: dipole subtraction with massive partons (hep-ph/0201036), in batches.\n\n"
                "Usage:\n  dipolar COMMAND [ARGUMENTS] [OPTIONS]\n  dipolar --version\n\nCommands:\n",
                stream);
    for (; *commands; commands++)
        (void)fprintf(stream, "  %-10s %s\n", (*commands)->name, (*commands)->summary);
    (void)fputs("\n'dipolar COMMAND --help' gives a command's options and an example.\n"
                "Exit status: 0; 1 for a failed check or run; 2 for bad usage or input.\n",
                stream);
}

static void print_indented(const char *title, const char *lines) {
    printf("%s:\n", title);
    while (*lines) {
        const size_t length = strcspn(lines, "\n");
        printf("  %.*s\n", (int)length, lines);
        lines += length + (lines[length] == '\n');
    }
}

static void print_option(const option *known) {
    char form[64];
    (void)snprintf(form, sizeof form, "--%s %s", known->name, known->value ? known->value : "");
    printf("  %-22s %s\n", form, known->help);
}

void print_help(const command *chosen) {
    print_indented("Usage", chosen->usage);
    printf("\n%s\n\n", chosen->description);
    print_indented("Example", chosen->example);
    if (chosen->options[0].name)
        printf("\nOptions:\n");
    for (int i = 0; i < MAX_OWN_OPTIONS && chosen->options[i].name; i++)
        print_option(&chosen->options[i]);
    printf("\nOptions of every command, with their defaults:\n");
    for (const shared_option *shared = shared_options; shared->option.name; shared++)
        print_option(&shared->option);
}
