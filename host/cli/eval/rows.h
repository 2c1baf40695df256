/* Events as the rows of a table. The columns do not depend on an event's process, so a file may mix them. */
#ifndef DIPOLAR_HOST_CLI_EVAL_ROWS_H
#define DIPOLAR_HOST_CLI_EVAL_ROWS_H

#include "../table.h"
#include "results.h"

typedef struct row_form {
    bool by_dipole;
    bool has_momenta;
    /* rows_begin sets the rest. */
    bool has_origin;
    int process_width;
    int legs;
} row_form;

/* Declares the columns. */
void rows_begin(table *out, row_form *form, const dipolar_process *process, bool has_flavours);

/* Every event gets a row, even one without values or dipoles. */
void rows_add(table *out, const row_form *form, const outcome *event);

#endif
