#include "host/formats/table/names.h"

#include <string.h>
#include <strings.h>

enum { ENERGY = 0, NO_COMPONENT = -1 };

static bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
static bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }

/* Takes the next run of letters from `rest`. It is empty at the end. */
static token take_letters(token *rest) {
    const char *end = rest->text + rest->length;
    const char *first = rest->text;
    while (first < end && !is_lower(*first) && !is_upper(*first))
        first++;
    const char *next = first;
    while (next < end && (is_lower(*next) || is_upper(*next)))
        next++;
    *rest = (token){next, (size_t)(end - next)};
    return (token){first, (size_t)(next - first)};
}

/* `choices` has a space after each. */
static bool is_among(token word, const char *choices) {
    for (; *choices; choices += strcspn(choices, " ") + 1)
        if (word.length == strcspn(choices, " ") && strncasecmp(word.text, choices, word.length) == 0)
            return true;
    return false;
}

static token find_word(token text, const char *choices) {
    token word = take_letters(&text);
    while (word.length > 0 && !is_among(word, choices))
        word = take_letters(&text);
    return word;
}

static token ending(token word, size_t length) {
    return word.length < length ? word : (token){word.text + word.length - length, length};
}

/* A bare x or y is more likely a momentum fraction or a rapidity. An e may be an electron, so it comes last.
 */
static int component_of(token name) {
    int component = NO_COMPONENT;
    bool follows_p = false;
    for (token word = take_letters(&name); word.length > 0; word = take_letters(&name)) {
        const char last = word.text[word.length - 1];
        if (is_among(ending(word, 2), "px py pz ") || (follows_p && is_among(word, "x y z ")))
            return 1 + (last - (is_lower(last) ? 'x' : 'X'));
        if (is_among(word, "e en pe ") || is_among(ending(word, strlen("energy")), "energy ") ||
            (last == 'E' && is_lower(*ending(word, 2).text)))
            component = ENERGY;
        follows_p |= is_among(word, "p k q mom momentum ");
    }
    return component;
}

/* The first number in a name; -1 if it has none. */
static int number_in(token name) {
    enum { LARGE = 100000 };
    int number = -1;
    for (size_t i = 0; i < name.length && number < LARGE && (number < 0 || dp_is_digit(name.text[i])); i++)
        if (dp_is_digit(name.text[i]))
            number = 10 * (number < 0 ? 0 : number) + (name.text[i] - '0');
    return number;
}

static token without_leading_number(token name) {
    while (name.length > 0 && (dp_is_digit(*name.text) || *name.text == '.'))
        name = (token){name.text + 1, name.length - 1};
    return name;
}

static bool differ_in_numbers_alone(token a, token b) {
    for (;; a = ending(a, a.length - 1), b = ending(b, b.length - 1)) {
        a = without_leading_number(a);
        b = without_leading_number(b);
        if (a.length == 0 || b.length == 0 || *a.text != *b.text)
            return a.length == 0 && b.length == 0;
    }
}

static bool has_numbered_legs(const table_row *header, const named_columns *found) {
    for (int mu = 0; mu < 4; mu++) {
        if (found->count[mu] > DIPOLAR_MAX_LEGS)
            return false;
        const int *column = found->column[mu];
        for (int leg = 1; leg < found->count[mu]; leg++)
            if (!differ_in_numbers_alone(header->cells[column[0]], header->cells[column[leg]]))
                return false;
    }
    return true;
}

/* Equal numbers keep their order. */
static void sort_by_number(const table_row *header, int *column, int count) {
    for (int leg = 1; leg < count; leg++) {
        const int own = column[leg];
        int place = leg;
        for (; place > 0 && number_in(header->cells[column[place - 1]]) > number_in(header->cells[own]);
             place--)
            column[place] = column[place - 1];
        column[place] = own;
    }
}

named_columns dp_find_named_columns(const table_row *header) {
    named_columns found = {0};
    for (int i = 0; i < header->filled && i < DIPOLAR_MAX_COLUMNS; i++) {
        const int mu = component_of(header->cells[i]);
        if (mu != NO_COMPONENT && found.count[mu]++ < DIPOLAR_MAX_LEGS)
            found.column[mu][found.count[mu] - 1] = i;
        found.has_angles |= find_word(header->cells[i], "eta phi ").length > 0;
    }
    if (has_numbered_legs(header, &found))
        for (int mu = 0; mu < 4; mu++)
            sort_by_number(header, found.column[mu], found.count[mu]);
    return found;
}

bool dp_names_an_index(token name) {
    return name.length == 0 ||
           is_among(take_letters(&name), "index idx id i n no row event evt entry unnamed ");
}

bool dp_counts_columns(const table_row *header) {
    if (header->filled < 4 || header->filled > DIPOLAR_MAX_COLUMNS)
        return false;
    const int first = header->cells[0].length == 0;
    for (int i = first; i < header->filled; i++) {
        int number = 0;
        if (!dp_parse_integer(header->cells[i], &number) || number != i - first)
            return false;
    }
    return true;
}

token dp_foreign_unit(const char *line) { return find_word((token){line, strlen(line)}, "kev mev tev "); }
