/* The manual page, in roff, from the tables that --help prints. */
#include <string.h>

#include "command.h"

/* One line of text. Unescaped, roff would typeset these characters so that they cannot be pasted. */
static void print_escaped(const char *text, size_t length) {
    if (length && text[0] == '.')
        printf("\\&");
    static const char special[] = "\\-'`~^\"";
    static const char *const escapes[] = {"\\e", "\\-", "\\(aq", "\\(ga", "\\(ti", "\\(ha", "\\(dq"};
    for (size_t n = 0; n < length; n++) {
        const char *found = strchr(special, text[n]);
        if (found)
            printf("%s", escapes[found - special]);
        else
            putchar(text[n]);
    }
}

static void print_lines(const char *lines) {
    while (*lines) {
        const size_t length = strcspn(lines, "\n");
        if (length)
            print_escaped(lines, length);
        else
            printf(".PP");
        putchar('\n');
        lines += length + (lines[length] == '\n');
    }
}

static void print_verbatim(const char *lines) {
    printf(".EX\n");
    print_lines(lines);
    printf(".EE\n");
}

static void print_option(const option *known) {
    printf(".TP\n\\fB\\-\\-");
    print_escaped(known->name, strlen(known->name));
    if (known->value) {
        printf(" \\fI");
        print_escaped(known->value, strlen(known->value));
    }
    printf("\\fR\n");
    print_lines(known->help);
}

static void print_command(const command *chosen) {
    printf(".SS %s\n", chosen->name);
    print_verbatim(chosen->usage);
    printf(".PP\n");
    print_lines(chosen->description);
    for (int i = 0; i < MAX_OWN_OPTIONS && chosen->options[i].name; i++)
        print_option(&chosen->options[i]);
    printf(".PP\nExample:\n.RS 2\n");
    print_verbatim(chosen->example);
    printf(".RE\n");
}

static void print_environment(void) {
    printf(".SH ENVIRONMENT\n"
           ".TP\n.B OMP_NUM_THREADS\nThe default of \\-\\-threads.\n"
           ".TP\n.B LHAPDF_DATA_PATH\nFolders, separated by colons, in which PDF sets are looked for.\n"
           ".TP\n.B TMPDIR\nWhere the order and the contract of a BLHA2 library are kept while it starts.\n");
}

/* No date, so that a build can be reproduced. No hyphenation, which would break the names of options. */
void print_manual(const command *const *commands) {
    printf(".TH DIPOLAR 1 \"\" \"Dipolar %s\" \"User Commands\"\n.nh\n.ad l\n", dipolar_version());
    printf(".SH NAME\ndipolar \\- ");
    print_lines(program.summary);
    printf(".SH SYNOPSIS\n");
    print_verbatim(program.usage);
    printf(".SH DESCRIPTION\n");
    for (const command *const *known = commands; *known; known++) {
        printf(".TP 11\n.B %s\n", (*known)->name);
        print_lines((*known)->summary);
    }
    printf(".PP\n");
    print_lines(program.conventions);
    printf(".SH COMMANDS\n");
    for (const command *const *known = commands; *known; known++)
        print_command(*known);
    printf(".SH OPTIONS\nOptions of every command, with their defaults:\n");
    for (const shared_option *shared = shared_options(); shared->option.name; shared++)
        print_option(&shared->option);
    printf(".SH EXIT STATUS\n");
    print_lines(program.exit_status);
    print_environment();
    printf(".SH SEE ALSO\n");
    print_lines(program.documentation);
}
