/* The files of an LHAPDF6 set. */
#ifndef DIPOLAR_HOST_INTEGRATOR_PDF_LHAPDF_LHAPDF_H
#define DIPOLAR_HOST_INTEGRATOR_PDF_LHAPDF_LHAPDF_H

#include "host/integrator/pdf/lhapdf/metadata.h"
#include "kernels/integrator/pdf/pdf_table.h"

enum { SET_NAME_SIZE = 256, SET_PATH_SIZE = 4096 };

/* The scales that a file may name, in GeV. */
#define LOWEST_PDF_SCALE 1e-6
#define HIGHEST_PDF_SCALE 1e30

/* The least ratio of two knots whose logarithms can be told apart. */
#define CLOSEST_KNOTS (1 + 1e-12)

typedef struct set_files {
    char name[SET_NAME_SIZE];
    char info[SET_PATH_SIZE];
    char member[SET_PATH_SIZE]; /* which need not exist */
} set_files;

dipolar_status dp_find_set(const char *set, int member, set_files *files, dipolar_error *error);

/* A member's subgrids, joined. */
typedef struct pdf_grid {
    int x_count, q2_count;
    double x[MAX_KNOTS], q2[MAX_KNOTS];
    bool has_slot[PDF_SLOTS];
    double (*values)[PDF_SLOTS]; /* [q2_count][x_count]; to be freed, even after a failure */
} pdf_grid;

/* Reads what follows the header into a zeroed grid. */
dipolar_status dp_read_grid(line_source *source, pdf_grid *grid, dipolar_error *error);

/* Fills in a zeroed table. */
dipolar_status dp_read_coupling(const metadata *keys, coupling_table *coupling, dipolar_error *error);

#endif
