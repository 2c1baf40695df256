/* How dipoles are named, wherever one is printed. */
#ifndef DIPOLAR_HOST_CLI_DIPOLES_H
#define DIPOLAR_HOST_CLI_DIPOLES_H

#include "dipolar.h"
#include "host/base/text/json.h"

/* The members from "kind" to "born". */
void json_dipole(json *out, const dipolar_dipole *dipole);

/* The first columns of a table of dipoles, with no end of line. */
void print_dipole_heading(void);
void print_dipole(int index, const dipolar_dipole *dipole);

#endif
