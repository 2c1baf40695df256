/* Which columns of a table hold the momenta, as its first row of numbers and the text above it tell. */
#ifndef DIPOLAR_HOST_FORMATS_TABLE_LAYOUT_H
#define DIPOLAR_HOST_FORMATS_TABLE_LAYOUT_H

#include "host/base/text/lines.h"
#include "host/formats/table/names.h"

enum { KEPT_TITLES = 3 };

typedef struct kept_line {
    int64_t number; /* 0 if there is no line. */
    char text[DIPOLAR_MAX_TITLE_BYTES + 1];
} kept_line;

/* What comes before the numbers. A header may be followed by units and a rule, or be a comment. */
typedef struct preamble {
    int title_count;
    kept_line titles[KEPT_TITLES]; /* The last ones, last first. */
    kept_line comment;             /* The last one, without its mark. */
} preamble;

typedef struct table_layout {
    char separator;
    int columns;
    int legs;
    int column[4 * DIPOLAR_MAX_LEGS]; /* Of each component of each leg. */
    const kept_line *header;          /* NULL if there is none. */
    bool counts_rows; /* The first column is taken for an index only because it starts as one does. */
} table_layout;

/* `line` is the first row of numbers, and `legs` what it must hold, or 0. Notes all that will be ignored. */
dipolar_status dp_find_layout(line_source *source, const preamble *above, const char *line, int legs,
                              table_layout *layout, dipolar_error *error);

/* Fails unless the row has the columns of the layout. */
dipolar_status dp_check_columns(line_source *source, const table_layout *layout, const table_row *row,
                                dipolar_error *error);

/* Says why a cell is no number. */
dipolar_status dp_fail_on_cell(line_source *source, const table_row *row, int column, dipolar_error *error);

#endif
