/* From the currents to the steps of every helicity. */
#ifndef DIPOLAR_HOST_AMPLITUDES_RECURSION_HELICITIES_H
#define DIPOLAR_HOST_AMPLITUDES_RECURSION_HELICITIES_H

#include "host/amplitudes/recursion/assembler.h"
#include "host/amplitudes/recursion/currents.h"

typedef struct helicity_count {
    int pairs;        /* those that do not vanish */
    int multiplicity; /* 2 if each also stands for its mirror image, otherwise 1 */
} helicity_count;

/* `head` describes the legs and the slots of the amplitudes. */
helicity_count dp_write_helicities(assembler *code, const current_graph *graph, const recursion_table *head);

#endif
