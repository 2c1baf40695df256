/* From a dipolar_analysis to the table that the kernels read. */
#ifndef DIPOLAR_HOST_INTEGRATOR_ANALYSIS_ANALYSIS_H
#define DIPOLAR_HOST_INTEGRATOR_ANALYSIS_ANALYSIS_H

#include "kernels/integrator/analysis/tables.h"

/* A Born process, with the beams in place of its incoming legs. */
typedef struct analysed_process {
    int legs;
    int flavours[MAX_LEGS]; /* +-2212 for a hadron beam; any massless parton stands for all of them */
    double beam_energies[2];
    const dipolar_options *options; /* for the masses; may be NULL */
} analysed_process;

/* The table serves the Born, its real events and their counter-events, whatever their flavours. It is zeroed
 * first, so equal analyses give equal bytes. `analysis` may be NULL. Refuses an observable that the process
 * does not have or that is not infrared safe. */
dipolar_status dp_analysis_tabulate(const dipolar_analysis *analysis, const analysed_process *process,
                                    analysis_table *table, dipolar_error *error);

/* How many jets every event that passes the cuts has. */
int dp_analysis_required_jets(const analysis_table *table);

#endif
