/* Trees and correlators from a BLHA2 library, for the commands that take one process. */
#ifndef DIPOLAR_HOST_CLI_OUTSIDE_H
#define DIPOLAR_HOST_CLI_OUTSIDE_H

#include "command.h"

/* clang-format off */
#define OUTSIDE_OPTIONS                                                                             \
    {"blha", "LIBRARY", "take the trees and correlators from a BLHA2 library"},                     \
    {"blha-contract", "FILE", "its contract, if it answered offline"},                              \
    {"blha-prefix", "TEXT", "what precedes OLP_Start in its symbols"},                              \
    {"blha-model", "NAME", "the model of the order (SMdiag)"},                                      \
    {"blha-power", "N", "the power of alpha_s in the Born (its coloured legs less 2)"},             \
    {"blha-may-differ", NULL, "accept its trees with other masses or couplings than Dipolar's"},    \
    {"write-order", "FILE", "only write the BLHA2 order for the process"}
/* clang-format on */

/* Calls `work`, with the provider in the settings if those options ask for one. The process, the first
 * positional, is a Born or else a real process. Returns an exit status. */
int run_with_outside(const invocation *call, bool is_born, int (*work)(const invocation *call));

#endif
