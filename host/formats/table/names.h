/* What the names in a table's header say about its columns. */
#ifndef DIPOLAR_HOST_FORMATS_TABLE_NAMES_H
#define DIPOLAR_HOST_FORMATS_TABLE_NAMES_H

#include "dipolar/plan.h"
#include "host/formats/table/cells.h"

typedef struct named_columns {
    int count[4];                    /* Of the columns that are named for E, px, py and pz. */
    int column[4][DIPOLAR_MAX_LEGS]; /* The first so many of each, by leg. */
    bool has_angles;                 /* There is an eta or a phi. */
} named_columns;

/* Knows names such as E0, px_1, p2_y, top.pz and jetPx. Legs are in the order of their numbers if that is all
 * that tells their names apart, and otherwise as they come. */
named_columns dp_find_named_columns(const table_row *header);

/* Whether it is empty, or a word such as "index". */
bool dp_names_an_index(token name);

/* Whether the names are 0, 1, 2 and so on, as pandas gives them, after at most one empty cell. */
bool dp_counts_columns(const table_row *header);

/* A word of the line that is a unit of energy other than GeV, or an empty token. */
token dp_foreign_unit(const char *line);

#endif
