/* The inside of dipolar_plan. */
#ifndef DIPOLAR_HOST_SUBTRACTION_DIPOLES_PLAN_H
#define DIPOLAR_HOST_SUBTRACTION_DIPOLES_PLAN_H

#include "host/amplitudes/choice.h"
#include "host/model/process_text.h"
#include "kernels/subtraction/dipoles/tables.h"

struct dipolar_plan {
    dipolar_options options;
    owned_process real;
    int born_count;
    owned_process *borns;
    int dipole_count;
    dipolar_dipole *dipoles;
    amplitude_choice amplitudes;
    plan_table *table;
    size_t table_bytes;
    int64_t workspace; /* reals per event, for the recursion */
};

dipolar_status dp_make_plan(const flavour_list *flavours, const dipolar_options *options, dipolar_plan **plan,
                            dipolar_error *error);

/* The same without the diagrams that the text leaves out. */
dipolar_status dp_make_typed_plan(const typed_process *typed, const dipolar_options *options,
                                  dipolar_plan **plan, dipolar_error *error);

/* Fills in the Borns and the dipoles, given the options and the real process. */
dipolar_status dp_list_dipoles(dipolar_plan *plan, dipolar_error *error);

/* Then finds the amplitudes and fills in the table. */
dipolar_status dp_tabulate_plan(dipolar_plan *plan, dipolar_error *error);

#endif
