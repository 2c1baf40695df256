/* Text and CSV: one event per row, E px py pz for each leg. The first row of numbers settles the layout. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/base/text/numerals.h"
#include "host/formats/format.h"
#include "host/formats/table/layout.h"

typedef struct text_state {
    preamble above;
    table_layout layout; /* It has no legs before the first event. */
    table_row row;
    char decimal_mark; /* '.' or ','; 0 until a number has shown which. */
    int64_t mark_line; /* Where one did. */
    int64_t next_index;
    int64_t events;
} text_state;

static dipolar_status check_for_mark(line_source *source, const char *line, const char *hash,
                                     dipolar_error *error) {
    const token mark = dp_error_mark(line, hash);
    return mark.length ? FAIL_AT(source, error, "'%.*s' stands where a number should be", QUOTED(mark))
                       : DIPOLAR_OK;
}

static void keep_line(kept_line *kept, const line_source *source, const char *text) {
    kept->number = source->line;
    (void)snprintf(kept->text, sizeof kept->text, "%s", text);
}

static dipolar_status keep_title(line_source *source, preamble *above, const char *line,
                                 dipolar_error *error) {
    if (strlen(line) > DIPOLAR_MAX_TITLE_BYTES)
        return FAIL_AT(source, error, "the title or header is longer than the limit of %d bytes",
                       DIPOLAR_MAX_TITLE_BYTES);
    if (above->title_count++ == DIPOLAR_MAX_TITLE_LINES)
        return FAIL_AT(source, error,
                       "no row of numbers has come within the limit of %d titles, and '%.40s' is none; "
                       "comments must start with #",
                       DIPOLAR_MAX_TITLE_LINES, line);
    memmove(above->titles + 1, above->titles, (KEPT_TITLES - 1) * sizeof *above->titles);
    keep_line(above->titles, source, line);
    return DIPOLAR_OK;
}

static bool is_title(const char *line, table_row *scratch) {
    if (!dp_looks_like_numbers(line))
        return true;
    dp_split_row(line, dp_find_separator(line), scratch);
    return dp_counts_columns(scratch);
}

/* A header without rows is an empty table. Other text without rows is no table at all. */
static dipolar_status check_empty_table(line_source *source, text_state *text, dipolar_error *error) {
    for (const kept_line *title = text->above.titles; title < text->above.titles + KEPT_TITLES; title++) {
        dp_split_row(title->text, dp_find_separator(title->text), &text->row);
        if (!source->cut_short &&
            (dp_counts_columns(&text->row) || dp_find_named_columns(&text->row).count[1]))
            return DIPOLAR_OK;
    }
    source->line = text->above.titles->number;
    return FAIL_AT(source, error,
                   "the file has no row of numbers, and '%.40s' is none; a row is E px py pz for each leg",
                   text->above.titles->text);
}

/* The next line that should be a row of numbers; NULL at the end. */
static dipolar_status next_row(line_source *source, text_state *text, const char **line,
                               dipolar_error *error) {
    const bool has_begun = text->events > 0;
    for (;;) {
        TRY(dp_lines_next(source, line, error));
        if (!*line)
            return !has_begun && text->above.title_count ? check_empty_table(source, text, error)
                                                         : DIPOLAR_OK;
        if (dp_is_blank_row(*line))
            continue;
        if (dp_is_comment(*line)) {
            const char *start = *line + strspn(*line, " \t\f\v\"");
            TRY(check_for_mark(source, *line, start, error));
            if (!has_begun && *start != '`')
                keep_line(&text->above.comment, source, start + strspn(start, "#!%/"));
        } else if (!has_begun && is_title(*line, &text->row)) {
            TRY(keep_title(source, &text->above, *line, error));
        } else if (!text->layout.header || strcmp(*line, text->layout.header->text) != 0) {
            /* The header comes again where files were concatenated. */
            return DIPOLAR_OK;
        }
    }
}

static char mark_of(token cell) {
    return (char)(memchr(cell.text, '.', cell.length) ? '.' : memchr(cell.text, ',', cell.length) ? ',' : 0);
}

/* A file has one decimal mark. Between semicolons a comma is one; elsewhere 1,250 does not show that. */
static dipolar_status check_decimal_marks(line_source *source, text_state *text, dipolar_error *error) {
    const table_layout *layout = &text->layout;
    for (int i = 0; i < 4 * layout->legs && !text->decimal_mark; i++) {
        const token cell = text->row.cells[layout->column[i]];
        if (layout->separator == ';' || !dp_may_group(cell, ','))
            text->decimal_mark = mark_of(cell);
        text->mark_line = source->line;
    }
    for (int i = 0; i < 4 * layout->legs; i++) {
        const int field = layout->column[i] + 1;
        const token cell = text->row.cells[field - 1];
        const char mark = mark_of(cell);
        if (mark && !text->decimal_mark)
            return FAIL_AT(source, error,
                           "field %d, '%.*s', may have a decimal comma or a separator of thousands; write a "
                           "decimal point, or no comma",
                           field, QUOTED(cell));
        if (mark && mark != text->decimal_mark)
            return FAIL_AT(source, error,
                           "field %d, '%.*s', has a %s, but line %" PRId64 " has a decimal %s; use one of "
                           "them, and no separators of thousands",
                           field, QUOTED(cell), mark == '.' ? "point" : "comma", text->mark_line,
                           mark == '.' ? "comma" : "point");
    }
    return DIPOLAR_OK;
}

static dipolar_status read_numbers(line_source *source, text_state *text, file_event *event,
                                   dipolar_error *error) {
    bool are_plain = text->decimal_mark == '.';
    for (int i = 0; i < 4 * text->layout.legs; i++) {
        const int column = text->layout.column[i];
        double *value = &event->momenta[i / 4][i % 4];
        if (dp_parse_real(text->row.cells[column], value))
            continue;
        are_plain = false;
        if (!dp_parse_typed_real(text->row.cells[column], value))
            return dp_fail_on_cell(source, &text->row, column, error);
    }
    return are_plain ? DIPOLAR_OK : check_decimal_marks(source, text, error);
}

static dipolar_status check_index(line_source *source, text_state *text, dipolar_error *error) {
    int index = 0;
    if (!dp_parse_integer(text->row.cells[0], &index) || (text->events > 0 && index != text->next_index))
        return FAIL_AT(source, error,
                       "column 1 was taken for an index, but has '%.*s' in place of %" PRId64
                       "; remove the extra column, or add a header with names like E0 px0 py0 pz0",
                       QUOTED(text->row.cells[0]), text->next_index);
    text->next_index = (int64_t)index + 1;
    return DIPOLAR_OK;
}

/* How many characters follow the decimal mark. */
static size_t decimals_of(token cell) {
    const char mark = mark_of(cell);
    const char *at = mark ? memchr(cell.text, mark, cell.length) : NULL;
    return at ? cell.length - (size_t)(at + 1 - cell.text) : 0;
}

/* A file that ends in a number may have been cut there. That shows if all the others have one format. */
static dipolar_status check_last_number(line_source *source, const text_state *text, dipolar_error *error) {
    enum { TELLING_DECIMALS = 5, TELLING_LEGS = 2 };
    const table_layout *layout = &text->layout;
    const token *last = NULL;
    size_t fewest = SIZE_MAX, most = 0;
    for (int i = 0; i < 4 * layout->legs; i++) {
        const token *cell = &text->row.cells[layout->column[i]];
        const size_t decimals = decimals_of(*cell);
        if (cell->text[cell->length] == '\0') {
            last = cell;
            continue;
        }
        fewest = decimals < fewest ? decimals : fewest;
        most = decimals > most ? decimals : most;
    }
    if (!last || most < TELLING_DECIMALS)
        return DIPOLAR_OK;
    if (fewest != most || layout->legs < TELLING_LEGS)
        dp_lines_note(source,
                      "the file ends in '%.*s' without a line end; if it was cut there, digits are lost",
                      QUOTED(*last));
    else if (decimals_of(*last) < most)
        return FAIL_AT(source, error, "the last number, '%.*s', is shorter than all the others",
                       QUOTED(*last));
    return DIPOLAR_OK;
}

static dipolar_status next_text_event(line_source *source, const dipolar_reader_settings *settings,
                                      void *state, file_event *event, dipolar_error *error) {
    text_state *text = state;
    table_layout *layout = &text->layout;
    const char *line = NULL;
    TRY(next_row(source, text, &line, error));
    if (!line)
        return DIPOLAR_OK;
    char separator = layout->separator;
    if (text->events == 0)
        separator = dp_find_separator(line);
    dp_split_row(line, separator, &text->row);
    TRY(check_for_mark(source, line, text->row.end, error));
    if (text->events == 0) {
        TRY(dp_find_layout(source, &text->above, line, settings->legs, layout, error));
        dp_split_row(line, layout->separator, &text->row);
    }
    if (text->row.has_open_quote)
        return FAIL_AT(source, error, "a quotation mark is not closed; a field cannot span lines");
    TRY(dp_check_columns(source, layout, &text->row, error));
    TRY(read_numbers(source, text, event, error));
    if (layout->counts_rows)
        TRY(check_index(source, text, error));
    if (source->cut_short)
        TRY(check_last_number(source, text, error));
    text->events++;
    event->legs = layout->legs;
    event->line = source->line;
    return DIPOLAR_OK;
}

const event_format dp_text_format = {
    .name = "text", .state_size = sizeof(text_state), .next = next_text_event};
