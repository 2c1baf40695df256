#include <ctype.h>
#include <string.h>

#include "command.h"
#include "report.h"
#include "values.h"

static int own_index(const command *chosen, const char *name) {
    for (int i = 0; i < MAX_OWN_OPTIONS && chosen->options[i].name; i++)
        if (strcmp(chosen->options[i].name, name) == 0)
            return i;
    return -1;
}

static const shared_option *find_shared(const char *name) {
    for (const shared_option *shared = shared_options(); shared->option.name; shared++)
        if (strcmp(shared->option.name, name) == 0)
            return shared;
    return NULL;
}

static bool reject_unknown(const command *chosen, const char *word, const char *name) {
    suggestion best = {.typed = name};
    for (int i = 0; i < MAX_OWN_OPTIONS && chosen->options[i].name; i++)
        consider(&best, chosen->options[i].name);
    for (const shared_option *shared = shared_options(); shared->option.name; shared++)
        consider(&best, shared->option.name);
    consider(&best, "help");
    if (!best.nearest && strcmp(chosen->name, "run") == 0)
        return REJECT("unknown option '%s'; a key of the card is given as KEY=VALUE (see dipolar run --help)",
                      word);
    if (!best.nearest)
        return REJECT("unknown option '%s' (see dipolar %s --help)", word, chosen->name);
    return REJECT("unknown option '%s'; the nearest is --%s (see dipolar %s --help)", word, best.nearest,
                  chosen->name);
}

static bool apply_shared(settings *chosen, const shared_option *shared, const char *text) {
    if (!shared->is_list)
        return shared->apply(chosen, shared->option.name, text);
    for (;; text++) {
        char item[256];
        const size_t length = strcspn(text, ",");
        if (length >= sizeof item)
            return REJECT("--%s: a value is longer than %zu characters", shared->option.name,
                          sizeof item - 1);
        memcpy(item, text, length);
        item[length] = '\0';
        if (!shared->apply(chosen, shared->option.name, item))
            return false;
        text += length;
        if (!*text)
            return true;
    }
}

/* Takes the option `word`. `next` is the word after it, or NULL; `took_next` says if that was its value. */
static bool take_option(invocation *call, const char *word, const char *next, bool *took_next) {
    if (strcmp(word, "-o") == 0 && own_index(call->command, "output") >= 0)
        word = "--output";
    const size_t dashes = strspn(word, "-");
    const char *equals = strchr(word, '=');
    char name[64];
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(word + dashes, "="), word + dashes);

    const int own = own_index(call->command, name);
    const shared_option *shared = own < 0 ? find_shared(name) : NULL;
    if (dashes != 2 || (own < 0 && !shared))
        return reject_unknown(call->command, word, name);

    const option *known = shared ? &shared->option : &call->command->options[own];
    const char *text = equals ? equals + 1 : "";
    if (!known->value && equals)
        return REJECT("--%s takes no value", name);
    if (known->value && !equals) {
        if (!next || strncmp(next, "--", 2) == 0)
            return REJECT("--%s needs a value: --%s %s", name, name, known->value);
        text = next;
        *took_next = true;
    }
    if (shared) {
        call->given[call->given_count++] = (given_option){shared, text};
        return apply_shared(&call->settings, shared, text);
    }
    call->own_values[own] = text;
    return true;
}

static bool take_positional(invocation *call, const char *word) {
    if (call->positional_count == call->command->most_positionals)
        return REJECT("unexpected argument '%s'; a process goes in quotes, as in \"g g > t t~ g\" "
                      "(see dipolar %s --help)",
                      word, call->command->name);
    call->positionals[call->positional_count++] = word;
    return true;
}

/* "-" is standard input, and "-11 11 > 6 -6 21" is a process. */
static bool is_option(const char *word) {
    return word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]);
}

bool parse_arguments(invocation *call, int count, char *const *words) {
    bool options_ended = false;
    for (int i = 0; i < count; i++) {
        const char *word = words[i];
        bool took_next = false;
        if (options_ended || !is_option(word)) {
            if (!take_positional(call, word))
                return false;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            call->help = true;
            return true;
        } else if (!take_option(call, word, i + 1 < count ? words[i + 1] : NULL, &took_next)) {
            return false;
        }
        i += took_next;
    }
    return true;
}

const char *option_text(const invocation *call, const char *name) {
    const int own = own_index(call->command, name);
    return own < 0 ? NULL : call->own_values[own];
}

bool option_number(const invocation *call, const char *name, double *value) {
    const char *text = option_text(call, name);
    return !text || parse_number(name, text, value);
}

bool option_count(const invocation *call, const char *name, int64_t least, int64_t most, int64_t *value) {
    const char *text = option_text(call, name);
    return !text || parse_count(name, text, least, most, value);
}
