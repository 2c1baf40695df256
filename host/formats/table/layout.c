#include "host/formats/table/layout.h"

#include <inttypes.h>
#include <string.h>

#include "host/base/text/numerals.h"

/* A line that may be the header, and the first row of numbers, both split in one way. */
typedef struct pairing {
    const kept_line *header;
    bool is_comment;
    char separator;
    table_row names;
    table_row row;
    named_columns found;
} pairing;

static bool has_columns(const table_row *row, int columns) {
    return row->filled <= columns && columns <= row->count;
}

static bool has_any_number(const table_row *row) {
    double value = 0;
    for (int i = 0; i < row->filled && i < DIPOLAR_MAX_COLUMNS; i++)
        if (dp_parse_typed_real(row->cells[i], &value))
            return true;
    return false;
}

static const char *advice_on(token cell, const table_row *row) {
    const bool is_word = *cell.text >= 'A' && *cell.text <= 'z' && *cell.text != '[';
    if (is_word && has_any_number(row))
        return "; write one, or nan to have the event refused, or start the line with #";
    if (is_word)
        return "; among the rows, a comment or a heading must start with #";
    const char *comma = memchr(cell.text, ',', cell.length);
    if (comma && memchr(cell.text, '.', cell.length))
        return "; write numbers without separators of thousands";
    for (size_t i = 0; i < cell.length; i++) {
        if (strchr(",; \t|", cell.text[i]))
            return "; use one separator throughout (blanks, commas or semicolons), and none within a number";
        if (strchr("()[]{}", cell.text[i]))
            return "; write numbers without brackets";
        if ((unsigned char)cell.text[i] > '~')
            return "; it has a character that is not ASCII";
    }
    return "";
}

dipolar_status dp_fail_on_cell(line_source *source, const table_row *row, int column, dipolar_error *error) {
    const token cell = row->cells[column];
    if (cell.length == 0)
        return FAIL_AT(source, error, "field %d is empty; fill it in, or write nan to have the event refused",
                       column + 1);
    return FAIL_AT(source, error, "field %d, '%.*s', is not a number%s", column + 1, QUOTED(cell),
                   advice_on(cell, row));
}

/* A cell that is no number explains a wrong count better than the count does. */
static dipolar_status fail_on_count(line_source *source, const table_row *row, int legs,
                                    dipolar_error *error) {
    const int found = row->filled;
    double value = 0;
    for (int i = 0; i < found && i < DIPOLAR_MAX_COLUMNS; i++)
        if (!dp_parse_typed_real(row->cells[i], &value))
            return dp_fail_on_cell(source, row, i, error);
    const char *advice = found < 4 * legs && (found == 4 || found == 5) ? "; write each event on one line"
                         : found > 4 * legs ? "; other columns need a header with names like E0 px0 py0 pz0"
                                            : "";
    if (legs > 0)
        return FAIL_AT(source, error, "expected %d numbers (E px py pz for each of %d legs), found %d%s",
                       4 * legs, legs, found, advice);
    if (found > 4 * DIPOLAR_MAX_LEGS)
        return FAIL_AT(source, error, "%d numbers are past the limit of %d legs", found, DIPOLAR_MAX_LEGS);
    return FAIL_AT(source, error, "expected 4 numbers (E px py pz) for each leg, found %d in all", found);
}

dipolar_status dp_check_columns(line_source *source, const table_layout *layout, const table_row *row,
                                dipolar_error *error) {
    if (has_columns(row, layout->columns))
        return DIPOLAR_OK;
    if (layout->columns == 4 * layout->legs)
        return fail_on_count(source, row, layout->legs, error);
    return FAIL_AT(source, error, "expected %d fields, as in the rows above, found %d", layout->columns,
                   row->filled);
}

static bool is_integer(token cell) {
    int value = 0;
    return dp_parse_integer(cell, &value);
}

/* How many columns come before the header's first: R and pandas may leave their index without a name. -1 if
 * the header does not fit the row. */
static int find_shift(const pairing *both) {
    if (has_columns(&both->row, both->names.filled))
        return 0;
    return has_columns(&both->row, both->names.filled + 1) && is_integer(both->row.cells[0]) ? 1 : -1;
}

/* How many of the named columns come before this one. */
static int rank_of(const named_columns *found, int column) {
    int rank = 0;
    for (int i = 0; i < 4 * found->count[0]; i++)
        rank += found->column[i % 4][i / 4] < column;
    return rank;
}

/* Whether every px, py and pz stands where it would without a header. */
static bool has_usual_order(const named_columns *found) {
    for (int mu = 1; mu < 4; mu++)
        for (int leg = 0; leg < found->count[mu] && leg < DIPOLAR_MAX_LEGS; leg++)
            if (found->column[mu][leg] % 4 != mu)
                return false;
    return true;
}

/* For a header that names all four components of each leg. Leaves the layout alone if it does not fit. */
static void follow_names(const pairing *both, table_layout *layout) {
    const named_columns *found = &both->found;
    const int shift = find_shift(both);
    const int numbers = both->row.filled;
    /* One "px py pz E" may stand for every leg; and "E0 [GeV]" splits at its blank. */
    const bool repeats = both->names.filled == 4 && numbers % 4 == 0 && numbers <= 4 * DIPOLAR_MAX_LEGS;
    if (shift < 0 && !repeats && numbers != 4 * found->count[0])
        return;
    layout->header = both->header;
    layout->separator = both->separator;
    layout->columns = shift < 0 ? numbers : both->names.filled + shift;
    layout->legs = shift < 0 ? numbers / 4 : found->count[0];
    for (int i = 0; i < 4 * layout->legs; i++) {
        const int named = found->column[i % 4][repeats ? 0 : i / 4];
        layout->column[i] = repeats ? i - i % 4 + named : shift < 0 ? rank_of(found, named) : named + shift;
    }
}

/* Sets the layout if the header names the columns, and fails if it does so in a way that cannot be followed.
 * Prose that mentions px, py and pz is neither. */
static dipolar_status try_names(line_source *source, const pairing *both, table_layout *layout,
                                dipolar_error *error) {
    const int *count = both->found.count;
    const int spatial = count[1] + count[2] + count[3];
    const bool is_complete = count[0] == count[1] && count[0] == count[2] && count[0] == count[3];
    const bool is_prose = spatial <= 3 && both->names.filled > 7;
    if (is_complete && count[0] > 0 && count[0] <= DIPOLAR_MAX_LEGS && !is_prose)
        follow_names(both, layout);
    if (layout->header || both->is_comment || both->separator == '\t')
        return DIPOLAR_OK;
    const int64_t line = both->header->number;
    const bool fits = find_shift(both) >= 0;
    if (spatial == 0 && fits && both->found.has_angles)
        return FAIL_AT(source, error, "the header in line %" PRId64 " names eta or phi; give E px py pz",
                       line);
    if (spatial <= 3 || (!fits && 2 * spatial < both->names.filled))
        return DIPOLAR_OK;
    if (!fits)
        return FAIL_AT(source, error, "the header in line %" PRId64 " names %d columns, but this row has %d",
                       line, both->names.filled, both->row.filled);
    if (is_complete)
        return FAIL_AT(source, error, "the header in line %" PRId64 " is past the limit of %d legs", line,
                       DIPOLAR_MAX_LEGS);
    if (both->names.filled % 4 == 0 && has_usual_order(&both->found))
        return DIPOLAR_OK;
    return FAIL_AT(source, error,
                   "the header in line %" PRId64
                   " names %d columns for E, %d for px, %d for py and %d for pz; "
                   "each leg needs one of each, as in E0 px0 py0 pz0",
                   line, count[0], count[1], count[2], count[3]);
}

static void pair_up(pairing *both, const kept_line *header, const char *line, char separator) {
    both->header = header;
    both->separator = separator;
    dp_split_row(line, separator, &both->row);
    dp_split_row(header->text, separator, &both->names);
    if (both->names.count == 1)
        dp_split_row(header->text, dp_find_separator(header->text), &both->names);
    both->found = dp_find_named_columns(&both->names);
}

/* Under a header with tabs, each tab may end a cell, which can then be empty or hold spaces. */
static dipolar_status try_header(line_source *source, const kept_line *header, bool is_comment,
                                 const char *line, table_layout *layout, dipolar_error *error) {
    pairing both;
    both.is_comment = is_comment;
    if (strchr(header->text, '\t') && strchr(line, '\t') && !is_comment) {
        pair_up(&both, header, line, '\t');
        if (find_shift(&both) >= 0)
            TRY(try_names(source, &both, layout, error));
    }
    if (layout->header)
        return DIPOLAR_OK;
    pair_up(&both, header, line, layout->separator);
    return try_names(source, &both, layout, error);
}

/* Without names to go by, the columns are in the usual order, after an index if there is one. */
static dipolar_status follow_positions(line_source *source, const preamble *above, const char *line, int legs,
                                       table_layout *layout, dipolar_error *error) {
    pairing both;
    int shift = -1;
    for (int i = 0; i < KEPT_TITLES && shift < 0; i++) {
        pair_up(&both, &above->titles[i], line, layout->separator);
        shift = both.names.filled >= 4 ? find_shift(&both) : -1;
    }
    const table_row *row = &both.row;
    const token first = row->cells[0];
    const bool may_have_index = row->filled % 4 == 1;
    const bool has_index =
        may_have_index && (shift == 1 || (shift == 0 && dp_names_an_index(both.names.cells[0])));
    layout->counts_rows =
        may_have_index && !has_index && first.length == 1 && (*first.text == '0' || *first.text == '1');
    const int skipped = has_index || layout->counts_rows;
    const int numbers = row->filled - skipped;
    if (numbers == 0 || numbers % 4 != 0 || numbers > 4 * DIPOLAR_MAX_LEGS || (legs && numbers != 4 * legs))
        return fail_on_count(source, row, legs, error);
    layout->header = shift < 0 ? NULL : both.header;
    layout->columns = row->filled;
    layout->legs = numbers / 4;
    for (int i = 0; i < numbers; i++)
        layout->column[i] = skipped + i;
    return DIPOLAR_OK;
}

static dipolar_status check_unit(line_source *source, const kept_line *line, dipolar_error *error) {
    const token unit = dp_foreign_unit(line->text);
    if (unit.length > 0)
        return FAIL_AT(source, error, "line %" PRId64 " gives the unit %.*s, but momenta must be in GeV",
                       line->number, QUOTED(unit));
    return DIPOLAR_OK;
}

/* Units are in the header or under it. A title above may well speak of 13 TeV. */
static dipolar_status check_units(line_source *source, const preamble *above, const kept_line *header,
                                  dipolar_error *error) {
    for (int i = 0; i < KEPT_TITLES && above->titles[i].number > header->number; i++)
        TRY(check_unit(source, &above->titles[i], error));
    return check_unit(source, header, error);
}

static void note_ignored_columns(line_source *source, const table_layout *layout) {
    bool is_used[DIPOLAR_MAX_COLUMNS] = {false};
    for (int i = 0; i < 4 * layout->legs; i++)
        is_used[layout->column[i]] = true;
    text_buffer list = {0};
    for (int first = 0, last = 0; first < layout->columns; first = last + 1) {
        for (last = first; last + 1 < layout->columns && is_used[last + 1] == is_used[first];)
            last++;
        if (!is_used[first])
            dp_print(&list, last > first ? "%s%d to %d" : "%s%d", list.length ? ", " : "", first + 1,
                     last + 1);
    }
    const int ignored = layout->columns - 4 * layout->legs;
    if (ignored == 1 && !is_used[0])
        dp_lines_note(source, "column 1 is taken for an index or a label, and ignored");
    else if (ignored > 0 && !list.failed)
        dp_lines_note(source, "ignored column%s %.200s, which the header does not name as E, px, py or pz",
                      ignored > 1 ? "s" : "", list.bytes);
    dp_text_free(&list);
}

static void note_what_is_assumed(line_source *source, const preamble *above, const table_layout *layout) {
    const int titles = above->title_count - (layout->header && layout->header != &above->comment);
    const kept_line *last = &above->titles[layout->header == above->titles];
    if (titles == 1)
        dp_lines_note(source, "passed over line %" PRId64 " as a title: '%.60s'", last->number, last->text);
    else if (titles > 1)
        dp_lines_note(source, "passed over %d lines as titles, up to line %" PRId64 ": '%.60s'", titles,
                      last->number, last->text);
    note_ignored_columns(source, layout);
    bool is_usual = true;
    for (int i = 1; i < 4 * layout->legs; i++)
        is_usual &= layout->column[i] > layout->column[i - 1];
    if (!is_usual && layout->header)
        dp_lines_note(source, "the columns are put in order by their names in line %" PRId64,
                      layout->header->number);
}

dipolar_status dp_find_layout(line_source *source, const preamble *above, const char *line, int legs,
                              table_layout *layout, dipolar_error *error) {
    layout->separator = dp_find_separator(line);
    for (int i = 0; i < KEPT_TITLES && !layout->header; i++)
        TRY(try_header(source, &above->titles[i], false, line, layout, error));
    if (!layout->header)
        TRY(try_header(source, &above->comment, true, line, layout, error));
    if (!layout->header)
        TRY(follow_positions(source, above, line, legs, layout, error));
    if (layout->columns > DIPOLAR_MAX_COLUMNS)
        return FAIL_AT(source, error, "%d columns are past the limit of %d", layout->columns,
                       DIPOLAR_MAX_COLUMNS);
    if (layout->header && legs > 0 && layout->legs != legs)
        return FAIL_AT(source, error,
                       "expected %d numbers (E px py pz for each of %d legs), found %d by the names in line "
                       "%" PRId64,
                       4 * legs, legs, 4 * layout->legs, layout->header->number);
    if (layout->header)
        TRY(check_units(source, above, layout->header, error));
    note_what_is_assumed(source, above, layout);
    return DIPOLAR_OK;
}
