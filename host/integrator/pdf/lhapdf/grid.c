/* The format lhagrid1. Each subgrid is a line of x knots, one of Q knots, one of flavours, a row of x f for
 * each pair of knots with Q running fastest, and "---". */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/text/tokens.h"
#include "host/integrator/pdf/lhapdf/lhapdf.h"

#define LOWEST_X 1e-100
#define LARGEST_VALUE 1e100

typedef struct grid_reader {
    line_source *source;
    pdf_grid *grid;
    int columns;
    int codes[DIPOLAR_MAX_PDF_COLUMNS];
    int count; /* of the words of the current line; 0 at the end of the file */
    token words[MAX_KNOTS];
} grid_reader;

static dipolar_status next_line(grid_reader *reader, dipolar_error *error) {
    const char *line = NULL;
    do {
        TRY(dp_lines_next(reader->source, &line, error));
        reader->count = line ? dp_split(&line, '#', reader->words, MAX_KNOTS) : 0;
    } while (line && reader->count == 0);
    return DIPOLAR_OK;
}

static bool at_separator(const grid_reader *reader) {
    return reader->count == 1 && reader->words[0].length == 3 && memcmp(reader->words[0].text, "---", 3) == 0;
}

static dipolar_status expect_line(grid_reader *reader, const char *what, dipolar_error *error) {
    TRY(next_line(reader, error));
    if (reader->count == 0)
        return FAIL_AT(reader->source, error, "the file ends where %s should be: is it truncated?", what);
    if (at_separator(reader))
        return FAIL_AT(reader->source, error, "the subgrid ends where %s should be", what);
    return DIPOLAR_OK;
}

static dipolar_status parse_knots(grid_reader *reader, const char *axis, double min, double max, int room,
                                  double *knots, dipolar_error *error) {
    if (reader->count > room)
        return FAIL_AT(reader->source, error, "there are more %s knots than the limit of %d", axis,
                       MAX_KNOTS);
    for (int n = 0; n < reader->count; n++) {
        const token word = reader->words[n];
        if (!(dp_parse_real(word, &knots[n]) && knots[n] >= min && knots[n] <= max))
            return FAIL_AT(reader->source, error, "the %s knot '%.*s' is no number from %g to %g", axis,
                           QUOTED(word), min, max);
        if (n > 0 && knots[n] != knots[n - 1] && knots[n] <= knots[n - 1] * CLOSEST_KNOTS)
            return FAIL_AT(reader->source, error, "the %s knots do not ascend at '%.*s'", axis, QUOTED(word));
    }
    if (reader->count < 2 || knots[0] == knots[reader->count - 1])
        return FAIL_AT(reader->source, error, "a subgrid needs at least two %s knots", axis);
    return DIPOLAR_OK;
}

static dipolar_status read_x_knots(grid_reader *reader, dipolar_error *error) {
    pdf_grid *grid = reader->grid;
    double x[MAX_KNOTS];
    TRY(parse_knots(reader, "x", LOWEST_X, 1, MAX_KNOTS, x, error));
    const size_t bytes = (size_t)reader->count * sizeof *x;
    if (grid->x_count > 0 && (reader->count != grid->x_count || memcmp(x, grid->x, bytes) != 0))
        return FAIL_AT(reader->source, error, "the x knots differ from those of the first subgrid");
    grid->x_count = reader->count;
    memcpy(grid->x, x, bytes);
    return DIPOLAR_OK;
}

static dipolar_status read_q_knots(grid_reader *reader, dipolar_error *error) {
    pdf_grid *grid = reader->grid;
    double *knots = grid->q2 + grid->q2_count;
    TRY(expect_line(reader, "the Q knots", error));
    TRY(parse_knots(reader, "Q", LOWEST_PDF_SCALE, HIGHEST_PDF_SCALE, MAX_KNOTS - grid->q2_count, knots,
                    error));
    for (int n = 0; n < reader->count; n++)
        knots[n] *= knots[n];
    /* LHAPDF joins the knots of all subgrids, so a gap between two is an interval like any other. */
    if (grid->q2_count > 0 && knots[0] != knots[-1] && knots[0] <= knots[-1] * CLOSEST_KNOTS)
        return FAIL_AT(reader->source, error,
                       "the subgrid starts at Q = %.10g, but the one before ends at %.10g", sqrt(knots[0]),
                       sqrt(knots[-1]));
    grid->q2_count += reader->count;
    if (grid->q2_count * grid->x_count > DIPOLAR_MAX_PDF_POINTS)
        return FAIL_AT(reader->source, error, "the grid has more points than the limit of %d",
                       DIPOLAR_MAX_PDF_POINTS);
    return DIPOLAR_OK;
}

/* Columns that have no slot, such as leptons, are checked and dropped. */
static dipolar_status read_flavours(grid_reader *reader, dipolar_error *error) {
    TRY(expect_line(reader, "the flavours", error));
    if (reader->count > DIPOLAR_MAX_PDF_COLUMNS)
        return FAIL_AT(reader->source, error, "there are more flavours than the limit of %d",
                       DIPOLAR_MAX_PDF_COLUMNS);
    const bool is_first = reader->columns == 0;
    for (int n = 0; n < reader->count; n++) {
        int code = 0;
        if (!dp_parse_integer(reader->words[n], &code))
            return FAIL_AT(reader->source, error, "the flavour '%.*s' is no PDG code",
                           QUOTED(reader->words[n]));
        if (!is_first && (reader->count != reader->columns || code != reader->codes[n]))
            return FAIL_AT(reader->source, error, "the flavours differ from those of the first subgrid");
        reader->codes[n] = code;
        const int slot = PDF_SLOT(code);
        if (slot >= 0 && is_first && reader->grid->has_slot[slot])
            return FAIL_AT(reader->source, error, "the flavour %d stands twice", code);
        if (slot >= 0)
            reader->grid->has_slot[slot] = true;
    }
    reader->columns = reader->count;
    return DIPOLAR_OK;
}

static dipolar_status read_row(grid_reader *reader, double row[PDF_SLOTS], dipolar_error *error) {
    TRY(expect_line(reader, "a row of values", error));
    if (reader->count != reader->columns)
        return FAIL_AT(reader->source, error, "the row has %d values for %d flavours", reader->count,
                       reader->columns);
    memset(row, 0, PDF_SLOTS * sizeof *row);
    for (int n = 0; n < reader->count; n++) {
        double value = 0;
        if (!(dp_parse_real(reader->words[n], &value) && fabs(value) <= LARGEST_VALUE))
            return FAIL_AT(reader->source, error, "the value '%.*s' is no number below %g",
                           QUOTED(reader->words[n]), LARGEST_VALUE);
        const int slot = PDF_SLOT(reader->codes[n]);
        if (slot >= 0)
            row[slot] = value;
    }
    return DIPOLAR_OK;
}

static dipolar_status read_subgrid(grid_reader *reader, dipolar_error *error) {
    pdf_grid *grid = reader->grid;
    const int first_q2 = grid->q2_count;
    TRY(read_x_knots(reader, error));
    TRY(read_q_knots(reader, error));
    TRY(read_flavours(reader, error));
    void *grown =
        realloc(grid->values, (size_t)grid->q2_count * (size_t)grid->x_count * sizeof *grid->values);
    if (!grown)
        return FAIL_MEMORY(error);
    grid->values = grown;
    for (int i = 0; i < grid->x_count; i++)
        for (int j = first_q2; j < grid->q2_count; j++)
            TRY(read_row(reader, grid->values[j * grid->x_count + i], error));
    TRY(next_line(reader, error));
    if (!at_separator(reader))
        return FAIL_AT(reader->source, error, "expected '---' after the subgrid's %d rows",
                       grid->x_count * (grid->q2_count - first_q2));
    return DIPOLAR_OK;
}

/* Keeps the knots that bound an interval of some width, notes where each `was`, and returns their number. */
static int keep_used_knots(double *knots, int count, int *was) {
    int kept = 0;
    for (int n = 0; n < count; n++)
        if ((n > 0 && knots[n - 1] < knots[n]) || (n + 1 < count && knots[n] < knots[n + 1]))
            was[kept++] = n;
    for (int n = 0; n < count; n++)
        knots[n] = n < kept ? knots[was[n]] : 0;
    return kept;
}

/* LHAPDF puts a point into the interval that starts at the last knot not above it. So of a repeated first
 * knot, as in CT14qed, it is the last copy that counts. A pair within an axis stays, as between subgrids. */
static void drop_idle_knots(pdf_grid *grid) {
    int x_was[MAX_KNOTS] = {0}, q2_was[MAX_KNOTS] = {0};
    const int stride = grid->x_count;
    grid->x_count = keep_used_knots(grid->x, grid->x_count, x_was);
    grid->q2_count = keep_used_knots(grid->q2, grid->q2_count, q2_was);
    for (int j = 0; j < grid->q2_count; j++)
        for (int i = 0; i < grid->x_count; i++)
            memmove(grid->values[j * grid->x_count + i], grid->values[q2_was[j] * stride + x_was[i]],
                    sizeof *grid->values);
}

dipolar_status dp_read_grid(line_source *source, pdf_grid *grid, dipolar_error *error) {
    grid_reader reader = {.source = source, .grid = grid};
    TRY(expect_line(&reader, "the x knots", error));
    while (reader.count > 0) {
        TRY(read_subgrid(&reader, error));
        TRY(next_line(&reader, error));
    }
    drop_idle_knots(grid);
    return DIPOLAR_OK;
}
