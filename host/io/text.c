/* Plain text: one event per line, E px py pz for each leg. '#' starts a comment. */
#include <string.h>

#include "dipolar/plan.h"
#include "host/io/format.h"
#include "host/io/tokens.h"

enum { MOST_NUMBERS = 4 * DIPOLAR_MAX_LEGS };

typedef struct text_state {
    int legs; /* Of the events so far. */
} text_state;

static const char *advice_on(token word) {
    if (memchr(word.text, ',', word.length) || memchr(word.text, ';', word.length))
        return "; separate numbers by spaces or tabs, and use a decimal point";
    for (size_t i = 0; i < word.length; i++)
        if ((unsigned char)word.text[i] > '~')
            return "; it has a character that is not ASCII";
    const bool is_word = word.text[0] >= 'A';
    return is_word ? "; a comment or a heading must start with #" : "";
}

/* Spreadsheets write "#N/A" or "#DIV/0!" for a number, and old Windows programs "1.#INF". Taken for comments,
 * these would drop or change an event in silence. `hash` is where the numbers of `line` end. */
static dipolar_status check_comment(line_source *source, const char *line, const char *hash,
                                    dipolar_error *error) {
    static const char *const marks[] = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
    if (*hash != '#')
        return DIPOLAR_OK;
    bool is_mark = hash > line && hash[-1] == '.';
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        is_mark |= strncmp(hash, marks[i], strlen(marks[i])) == 0;
    const token mark = {hash, strcspn(hash, " \t")};
    return is_mark ? FAIL_AT(source, error, "'%.*s' stands where a number should be", QUOTED(mark))
                   : DIPOLAR_OK;
}

static dipolar_status check_count(line_source *source, int numbers, int legs, dipolar_error *error) {
    if (legs > 0 && numbers != 4 * legs)
        return FAIL_AT(source, error, "expected %d numbers (E px py pz for each of %d legs), found %d",
                       4 * legs, legs, numbers);
    if (numbers > MOST_NUMBERS)
        return FAIL_AT(source, error, "%d numbers are past the limit of %d legs", numbers, DIPOLAR_MAX_LEGS);
    if (numbers % 4 != 0)
        return FAIL_AT(source, error, "expected 4 numbers (E px py pz) for each leg, found %d in all",
                       numbers);
    return DIPOLAR_OK;
}

static dipolar_status next_text_event(line_source *source, const dipolar_reader_settings *settings,
                                      void *state, file_event *event, dipolar_error *error) {
    text_state *text = state;
    token words[MOST_NUMBERS];
    int numbers = 0;
    while (numbers == 0) {
        const char *line = NULL;
        TRY(dp_lines_next(source, &line, error));
        if (!line)
            return DIPOLAR_OK;
        const char *end = line;
        numbers = dp_split(&end, '#', words, MOST_NUMBERS);
        TRY(check_comment(source, line, end, error));
    }
    for (int i = 0; i < numbers && i < MOST_NUMBERS; i++)
        if (!dp_parse_real(words[i], &event->momenta[i / 4][i % 4]))
            return FAIL_AT(source, error, "field %d, '%.*s', is not a number%s", i + 1, QUOTED(words[i]),
                           advice_on(words[i]));
    TRY(check_count(source, numbers, text->legs ? text->legs : settings->legs, error));
    event->legs = text->legs = numbers / 4;
    event->line = source->line;
    return DIPOLAR_OK;
}

const event_format dp_text_format = {"text", false, sizeof(text_state), next_text_event};
