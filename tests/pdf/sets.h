/* Small PDF sets for the tests, and their values one point at a time. */
#ifndef DIPOLAR_TESTS_PDF_SETS_H
#define DIPOLAR_TESTS_PDF_SETS_H

#include "tests/support/scratch.h"

/* Writes the set "toy", with one member, into the working directory. */
void write_toy(const char *info, const char *member);
dipolar_pdf *load_toy(const char *info, const char *member);

/* The smallest member there is. */
#define TINY_GRID "0.1 1\n1 10\n21\n4\n3\n0\n0\n---\n"
#define TINY_MEMBER "Format: lhagrid1\n---\n" TINY_GRID

/* NaN where the point is refused. */
double xf_at(dipolar_engine *engine, const dipolar_pdf *pdf, int code, double x, double q2);
double alpha_s_at(dipolar_engine *engine, const dipolar_pdf *pdf, double q2);

#endif
