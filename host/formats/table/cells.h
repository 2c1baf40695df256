/* The lines of a table: what kind each is, and its cells. */
#ifndef DIPOLAR_HOST_FORMATS_TABLE_CELLS_H
#define DIPOLAR_HOST_FORMATS_TABLE_CELLS_H

#include "dipolar/reader.h"
#include "host/base/text/tokens.h"

/* As a separator, this stands for any run of spaces and tabs. */
enum { BLANKS = ' ' };

typedef struct table_row {
    int count;
    int filled;      /* The same, without the empty cells at the end. */
    const char *end; /* Of the cells: that of the line, or a '#'. */
    bool has_open_quote;
    token cells[DIPOLAR_MAX_COLUMNS]; /* The first so many, without quotes and blanks around them. */
} table_row;

void dp_split_row(const char *line, char separator, table_row *row);

/* ';', ',' or BLANKS, for a line of numbers. */
char dp_find_separator(const char *line);

/* Whether the line has nothing but separators, or else is a comment. */
bool dp_is_blank_row(const char *line);
bool dp_is_comment(const char *line);

/* Spreadsheets write "#N/A" or "#DIV/0!" for a number, and old Windows programs "1.#INF". Taken for comments,
 * these would drop or change an event in silence. Returns the mark at `hash` in `line`, or an empty token. */
token dp_error_mark(const char *line, const char *hash);

/* Whether the line is meant as a row of numbers, however badly they are spelt, and not as a title. */
bool dp_looks_like_numbers(const char *line);

#endif
