#include "host/formats/table/cells.h"

#include <string.h>
#include <strings.h>

#include "host/base/text/numerals.h"

static bool is_padding(char c, char separator) {
    return (c == ' ' || c == '\t' || c == '\f' || c == '\v') && (c != separator || separator == BLANKS);
}

static const char *skip_padding(const char *text, char separator) {
    while (is_padding(*text, separator))
        text++;
    return text;
}

static token trimmed(const char *first, const char *end) {
    while (first < end && is_padding(*first, BLANKS))
        first++;
    while (first < end && is_padding(end[-1], BLANKS))
        end--;
    return (token){first, (size_t)(end - first)};
}

/* The '#' that ends a name like "event #" begins no comment. */
static const char *end_of_cell(const char *text, char separator) {
    const char delimiters[] = {separator, '#', '\0'};
    if (separator == BLANKS)
        return text + strcspn(text, " \t\f\v#");
    text += strcspn(text, delimiters);
    return text + (text[0] == '#' && text[1] == separator);
}

/* Within quotes, a quote is doubled. NULL if there is no closing one. */
static const char *closing_quote(const char *opening) {
    const char *quote = strchr(opening + 1, '"');
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    return quote;
}

static token take_cell(const char **cursor, char separator, table_row *row) {
    const char *first = *cursor;
    const char *quote = *first == '"' ? closing_quote(first) : NULL;
    row->has_open_quote |= *first == '"' && !quote;
    *cursor = end_of_cell(quote ? quote + 1 : first, separator);
    const token cell = trimmed(first, *cursor);
    return quote && cell.text + cell.length == quote + 1 ? trimmed(first + 1, quote) : cell;
}

void dp_split_row(const char *line, char separator, table_row *row) {
    row->count = row->filled = 0;
    row->has_open_quote = false;
    const char *next = skip_padding(line, separator);
    for (bool goes_on = *next && *next != '#'; goes_on;) {
        const token cell = take_cell(&next, separator, row);
        if (row->count < DIPOLAR_MAX_COLUMNS)
            row->cells[row->count] = cell;
        row->count++;
        if (cell.length > 0)
            row->filled = row->count;
        goes_on = *next == separator;
        next = skip_padding(next + goes_on, separator);
        if (separator == BLANKS)
            goes_on = *next && *next != '#';
    }
    row->end = next;
}

/* Whether blanks separate the numbers, so that commas can only be within them. */
static bool has_commas_within_numbers(const table_row *words) {
    for (int i = 0; i < words->count && i < DIPOLAR_MAX_COLUMNS; i++) {
        const token word = words->cells[i];
        const char *last = word.text + word.length - 1;
        const char *comma = memchr(word.text, ',', word.length);
        if (comma && (comma == word.text || comma == last || memchr(comma + 1, ',', (size_t)(last - comma))))
            return false;
    }
    return words->count >= 4;
}

char dp_find_separator(const char *line) {
    bool has_comma = false;
    bool is_quoted = false;
    for (const char *c = line; *c && (is_quoted || *c != '#'); c++) {
        is_quoted ^= *c == '"';
        if (!is_quoted && *c == ';')
            return ';';
        has_comma |= !is_quoted && *c == ',';
    }
    if (!has_comma)
        return BLANKS;
    table_row words;
    dp_split_row(line, BLANKS, &words);
    return has_commas_within_numbers(&words) ? BLANKS : ',';
}

bool dp_is_blank_row(const char *line) { return !line[strspn(line, " \t\f\v,;\"")]; }

/* A spreadsheet puts quotes around a comment that holds its separator. */
bool dp_is_comment(const char *line) {
    line = skip_padding(line, BLANKS);
    line += *line == '"';
    return *line == '#' || *line == '!' || *line == '%' || strncmp(line, "//", 2) == 0 ||
           strncmp(line, "```", 3) == 0;
}

token dp_error_mark(const char *line, const char *hash) {
    static const char *const MARKS[] = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
    if (*hash != '#')
        return (token){hash, 0};
    const size_t length = strcspn(hash, " \t,;\"");
    bool is_mark = hash > line && hash[-1] == '.';
    for (size_t i = 0; i < sizeof MARKS / sizeof *MARKS; i++)
        is_mark |= dp_starts_with(hash, MARKS[i]);
    /* Other languages have other marks, and a column that is too narrow gives "####". */
    is_mark |= length >= 3 && strspn(hash, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?") == length && hash[length] &&
               hash[length] != ' ' && dp_looks_like_numbers(hash + length) &&
               (hash[1] != '#' || hash[length] != '\t');
    return (token){hash, is_mark ? length : 0};
}

static bool stands_for_a_number(token word) {
    static const char *const MISSING[] = {"na", "n/a", "null", "none"};
    for (size_t i = 0; i < sizeof MISSING / sizeof *MISSING; i++)
        if (word.length == strlen(MISSING[i]) && strncasecmp(word.text, MISSING[i], word.length) == 0)
            return true;
    const char *digit = word.text + strspn(word.text, "+-.\xe2\x88\x92");
    return dp_is_digit(*digit) && !memchr(word.text, '_', word.length);
}

bool dp_looks_like_numbers(const char *line) {
    static const char DELIMITERS[] = " \t\f\v,;|\"'()[]{}";
    int words = 0, numbers = 0, nearly_numbers = 0;
    for (line += strspn(line, DELIMITERS); *line && *line != '#'; line += strspn(line, DELIMITERS)) {
        const token word = {line, strcspn(line, DELIMITERS)};
        double value = 0;
        if (dp_parse_typed_real(word, &value))
            numbers++;
        else
            nearly_numbers += stands_for_a_number(word);
        words++;
        line += word.length;
    }
    const int meant = numbers + nearly_numbers;
    return (words > 0 && numbers == words) || (words >= 3 && meant == words) ||
           (meant >= 4 && 2 * meant > words);
}
