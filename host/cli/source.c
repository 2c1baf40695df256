#include "source.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "report.h"
#include "values.h"

static bool is_readable(const char *word) { return strcmp(word, "-") == 0 || access(word, F_OK) == 0; }

/* The first of several arguments. A name that is not there is still meant as a file if it looks like one. */
static bool is_process(const char *word) {
    return !is_readable(word) && (strchr(word, '>') || !strpbrk(word, "./"));
}

bool read_request(const invocation *call, request *asked) {
    const int given = call->positional_count;
    if (option_text(call, "generate")) {
        if (given != 1)
            return REJECT("--generate needs a process, and replaces the input file");
        asked->process = call->positionals[0];
        return option_count(call, "generate", 0, INT64_MAX, &asked->count) &&
               option_number(call, "sqrt-s", &asked->sqrt_s);
    }
    if (option_text(call, "sqrt-s"))
        return REJECT("--sqrt-s goes with --generate; events from a file have their own energy");
    if (given == 0 ||
        (given == 1 && strchr(call->positionals[0], '>') && access(call->positionals[0], F_OK) != 0))
        return REJECT("%s needs events: a file, - for standard input, or --generate N --sqrt-s E",
                      call->command->name);
    const bool has_process = given > 1 && is_process(call->positionals[0]);
    if (has_process && given > 2 && !strchr(call->positionals[0], '>'))
        return REJECT("unexpected argument '%s'; a process goes in quotes, as in \"g g > t t~ g\", and there "
                      "is no file '%s'",
                      call->positionals[2], call->positionals[0]);
    asked->process = has_process ? call->positionals[0] : NULL;
    asked->inputs = call->positionals + has_process;
    asked->input_count = given - has_process;
    (void)snprintf(asked->input_label, sizeof asked->input_label, "%d files", asked->input_count);
    return true;
}

bool has_energy_for(const request *asked, const dipolar_process *process) {
    return process->incoming == 1 || asked->sqrt_s > 0 ||
           REJECT("--generate needs a positive --sqrt-s, the collision energy in GeV");
}

/* Leaves `index` alone if the option was not given. */
static bool option_choice(const invocation *call, const char *name, const char *const *choices, int *index) {
    const char *text = option_text(call, name);
    if (text && option_text(call, "generate"))
        return REJECT("--%s is for events from a file, not for --generate", name);
    return !text || parse_choice(name, text, choices, index);
}

bool read_reader_settings(const invocation *call, dipolar_reader_settings *reading) {
    /* In the order of their enums. */
    static const char *const levels[] = {"hard", "production", "final", NULL};
    static const char *const reshuffles[] = {"auto", "all", "none", NULL};
    int level = 0, reshuffle = 0;
    if (!option_choice(call, "level", levels, &level) ||
        !option_choice(call, "reshuffle", reshuffles, &reshuffle))
        return false;
    *reading = (dipolar_reader_settings){.size = sizeof *reading,
                                         .options = call->settings.physics,
                                         .prepare = 1,
                                         .level = (dipolar_level)level,
                                         .reshuffle = (dipolar_reshuffle)reshuffle};
    return true;
}

/* The library writes a setting as "level=final", which here is "--level final". */
static void as_options(const char *text, char *out, size_t size) {
    static const char *const names[] = {"level=", "reshuffle=", "tolerance="};
    size_t used = 0;
    while (*text && used + sizeof "--reshuffle " < size) {
        size_t length = 0;
        for (size_t i = 0; i < sizeof names / sizeof *names; i++)
            length = strncmp(text, names[i], strlen(names[i])) == 0 ? strlen(names[i]) : length;
        if (length > 0)
            used += (size_t)snprintf(out + used, size - used, "--%.*s ", (int)length - 1, text);
        else
            out[used++] = *text;
        text += length > 0 ? length : 1;
    }
    out[used] = '\0';
}

const char *name_of_input(const request *asked, const dipolar_reader *reader) {
    return asked->input_count > 1 ? asked->input_label : dipolar_reader_describe(reader)->name;
}

void report_notes(const dipolar_record *record) {
    const char *name = record->file;
    for (int i = 0; i < record->note_count; i++) {
        char text[2 * DIPOLAR_MESSAGE_SIZE];
        as_options(record->notes[i], text, sizeof text);
        if (record->flavours)
            report("%s:%" PRId64 ": note: %s", name, record->line, text);
        else
            report("%s: note: %s", name, record->notes[i]);
    }
}

void describe_obstacle(const dipolar_record *record, char text[DIPOLAR_MESSAGE_SIZE]) {
    char advice[64] = "";
    if (record->remedy)
        as_options(record->remedy, advice, sizeof advice);
    (void)snprintf(text, DIPOLAR_MESSAGE_SIZE, "%s%s%s", record->reason, *advice ? "; use " : "", advice);
}
