#include "host/integrator/analysis/notation.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "host/base/error.h"
#include "host/base/text/tokens.h"

#define DESCRIBE_ROW(kind, ...) [kind] = {__VA_ARGS__},
static const observable_row KINDS[] = {OBSERVABLE_TABLE(DESCRIBE_ROW)};
enum { OBSERVABLE_KINDS = sizeof KINDS / sizeof *KINDS };

const observable_row *dp_observable_row(const observable *what) { return &KINDS[what->kind]; }

const char *dp_observable_symbol(const char *name, size_t length) {
    for (const observable_row *row = KINDS; row < KINDS + OBSERVABLE_KINDS; row++)
        if (strlen(row->name) == length && strncmp(row->name, name, length) == 0)
            return row->symbol;
    return NULL;
}

#define REFUSE(text, error, format, ...) \
    FAIL(error, DIPOLAR_ERROR_ARGUMENT, "'%.100s': " format, text, __VA_ARGS__)

static token trimmed(const char *begin, const char *end) {
    while (begin < end && (*begin == ' ' || *begin == '\t'))
        begin++;
    while (begin < end && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    return (token){begin, (size_t)(end - begin)};
}

/* -1 if there is none. */
static int find_kind(token name, bool has_operands) {
    for (int kind = 0; kind < OBSERVABLE_KINDS; kind++)
        if ((KINDS[kind].subject != OF_EVENT) == has_operands && strlen(KINDS[kind].name) == name.length &&
            strncasecmp(KINDS[kind].name, name.text, name.length) == 0)
            return kind;
    return -1;
}

static dipolar_status refuse_name(const char *text, token name, bool has_operands, dipolar_error *error) {
    const int other = find_kind(name, !has_operands);
    if (other >= 0 && has_operands)
        return REFUSE(text, error, "%s is of the whole event, and takes no particles", KINDS[other].name);
    if (other >= 0)
        return REFUSE(text, error, "say of what, as in %s(%s)", KINDS[other].name,
                      KINDS[other].subject == OF_PAIR ? "t j1" : "t");
    char names[DIPOLAR_MESSAGE_SIZE];
    int length = 0;
    for (int kind = 0; kind < OBSERVABLE_KINDS && length < (int)sizeof names; kind++)
        length += snprintf(names + length, sizeof names - (size_t)length, "%s%s%s", kind ? ", " : "",
                           KINDS[kind].name, KINDS[kind].subject == OF_EVENT ? "" : "()");
    return REFUSE(text, error, "there is no observable '%.*s'; there are %s", QUOTED(name), names);
}

static dipolar_status parse_operand(const char *text, token word, operand *parsed, dipolar_error *error) {
    if (word.text[0] == 'j' || word.text[0] == 'J') {
        int rank = 0;
        if (!dp_parse_integer((token){word.text + 1, word.length - 1}, &rank) || rank < 1 || rank > MAX_JETS)
            return REFUSE(text, error, "jets are named j1 to j%d, from the hardest", MAX_JETS);
        parsed->jet = rank - 1;
        return DIPOLAR_OK;
    }
    char name[DIPOLAR_MAX_OBSERVABLE_BYTES + 1];
    dipolar_error cause;
    (void)snprintf(name, sizeof name, "%.*s", (int)word.length, word.text);
    if (dipolar_particle_code(name, &parsed->flavour, &cause) != DIPOLAR_OK)
        return REFUSE(text, error, "%s", cause.message);
    return DIPOLAR_OK;
}

/* Blanks or commas stand between the operands, and ')' after them. */
static dipolar_status parse_operands(const char *text, const char *list, observable *parsed,
                                     dipolar_error *error) {
    for (list += strspn(list, " \t,"); *list != ')'; list += strspn(list, " \t,")) {
        const token word = {list, strcspn(list, " \t,)")};
        if (parsed->operand_count == MAX_OPERANDS)
            return REFUSE(text, error, "an observable takes at most %d particles", MAX_OPERANDS);
        operand *added = &parsed->operands[parsed->operand_count++];
        TRY(parse_operand(text, word, added, error));
        for (const operand *earlier = parsed->operands; earlier < added; earlier++)
            if (earlier->flavour == added->flavour && earlier->jet == added->jet)
                return REFUSE(text, error, "%.*s stands twice", QUOTED(word));
        list += word.length;
    }
    const bool is_pair = KINDS[parsed->kind].subject == OF_PAIR;
    if (is_pair ? parsed->operand_count != 2 : parsed->operand_count == 0)
        return REFUSE(text, error, "%s needs %s", KINDS[parsed->kind].name,
                      is_pair ? "two particles or jets" : "a particle or a jet");
    return DIPOLAR_OK;
}

/* `part` is the piece of `text` that names the observable. */
static dipolar_status parse_part(const char *text, token part, observable *parsed, dipolar_error *error) {
    const char *end = part.text + part.length, *open = memchr(part.text, '(', part.length);
    const token name = trimmed(part.text, open ? open : end);
    *parsed = (observable){.kind = find_kind(name, open != NULL)};
    if (parsed->kind < 0)
        return refuse_name(text, name, open != NULL, error);
    if (!open)
        return DIPOLAR_OK;
    if (memchr(open, ')', (size_t)(end - open)) != end - 1)
        return REFUSE(text, error, "an observable of particles ends with its %s", "')'");
    return parse_operands(text, open + 1, parsed, error);
}

static dipolar_status check_length(const char *text, dipolar_error *error) {
    if (strlen(text) > DIPOLAR_MAX_OBSERVABLE_BYTES)
        return REFUSE(text, error, "the text is longer than the limit of %d bytes",
                      DIPOLAR_MAX_OBSERVABLE_BYTES);
    return DIPOLAR_OK;
}

dipolar_status dp_parse_observable(const char *text, observable *parsed, dipolar_error *error) {
    TRY(check_length(text, error));
    return parse_part(text, trimmed(text, text + strlen(text)), parsed, error);
}

dipolar_status dp_parse_scale(const char *text, scale_formula *parsed, dipolar_error *error) {
    TRY(check_length(text, error));
    *parsed = (scale_formula){.factor = 1};
    bool divides = false;
    for (const char *begin = text, *end = NULL; !end || *end; begin = end + 1) {
        end = begin + strcspn(begin, "*/");
        const token part = trimmed(begin, end);
        double number = 0;
        if (dp_parse_real(part, &number)) {
            parsed->factor = divides ? parsed->factor / number : parsed->factor * number;
        } else if (part.length == 0 || divides || parsed->is_dynamic) {
            return REFUSE(text, error, "a scale is %s",
                          "a number, or one observable with a factor, such as ht/2 or 2*mt(t)");
        } else {
            TRY(parse_part(text, part, &parsed->of, error));
            parsed->is_dynamic = true;
        }
        divides = *end == '/';
    }
    if (!(parsed->factor >= 1e-9 && parsed->factor <= 1e12))
        return REFUSE(text, error, "%s must be from 1e-9 to 1e12",
                      parsed->is_dynamic ? "the factor" : "a scale in GeV");
    if (parsed->is_dynamic && KINDS[parsed->of.kind].dimension == 0)
        return REFUSE(text, error, "%s is no energy, so it cannot be a scale", KINDS[parsed->of.kind].name);
    return DIPOLAR_OK;
}
