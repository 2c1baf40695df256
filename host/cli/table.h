/* Writes rows of named cells, as CSV or as a NumPy array with named fields. The first row only declares the
 * columns: its values are ignored. */
#ifndef DIPOLAR_HOST_CLI_TABLE_H
#define DIPOLAR_HOST_CLI_TABLE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { TABLE_ROW_BYTES = 1 << 13 };

/* Start from a stream and a format. Failed writes are caught by whoever owns the stream. */
typedef struct table {
    FILE *stream; /* For .npy, it must be able to seek. */
    bool is_npy;
    bool has_columns;
    int64_t rows;
    long count_position; /* Where the header of a .npy has the number of rows. */
    size_t used;
    char row[TABLE_ROW_BYTES];
} table;

void table_integer(table *out, const char *name, int64_t value);
void table_small_integer(table *out, const char *name, int32_t value);
void table_number(table *out, const char *name, double value);

/* ASCII, or NULL for none. In a .npy, what is longer than `width` is cut, and ends in "...". */
void table_text(table *out, const char *name, int width, const char *text);

/* A field of shape (4,); in CSV, NAME_0 to NAME_3. NULL gives NaN. */
void table_vector(table *out, const char *name, const double *components);

/* The fields "flavours" and "momenta", with room for `most` legs and 0 and NaN past `legs`. In CSV they are
 * pdg0, pdg1, ... and E0, px0, py0, pz0, E1, ... */
void table_legs(table *out, int most, int legs, const int *flavours, const double *momenta);

void table_end_row(table *out);

/* Returns false, with errno set, if it cannot go back to the header. */
bool table_finish(table *out);

#endif
