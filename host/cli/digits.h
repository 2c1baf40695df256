/* Numbers as text, the same as from printf and several times as fast. Nothing is terminated by a NUL. */
#ifndef DIPOLAR_HOST_CLI_DIGITS_H
#define DIPOLAR_HOST_CLI_DIGITS_H

#include <stdint.h>

enum { NUMBER_BYTES = 32 };

/* Each needs room for NUMBER_BYTES, and returns the end of what it wrote. */
char *write_unsigned(char *text, uint64_t value);
char *write_integer(char *text, int64_t value);

/* As "%.16e", but a zero of either sign is 0.0. */
char *write_real(char *text, double value);

#endif
