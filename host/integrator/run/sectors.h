/* A real phase space is partitioned into sectors. Each is sampled by one inverse dipole mapping, and resolves
 * the singular pairs of legs that are assigned to it. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_SECTORS_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_SECTORS_H

#include "host/integrator/run/channel_classes.h"
#include "kernels/subtraction/dipoles/tables.h"

enum { NO_SECTOR = -1 };

typedef struct sector_list {
    int count;
    mapping_row emissions[MAX_PAIRS];
    int of_pair[MAX_PAIRS]; /* by pair_index(); NO_SECTOR for a pair that is not singular */
} sector_list;

/* The list of a Born is empty. */
void dp_list_sectors(const collision *beams, const channel_class *class, sector_list *sectors);

/* The number of integrals for a class, which is 1 for a Born. */
int dp_count_sectors(const collision *beams, const channel_class *class);

#endif
