/* Numbers as text, the same as from printf in the C locale and several times as fast. Nothing is terminated
 * by a NUL. */
#ifndef DIPOLAR_HOST_BASE_TEXT_WRITE_NUMBER_H
#define DIPOLAR_HOST_BASE_TEXT_WRITE_NUMBER_H

#include <stdint.h>

enum { NUMBER_BYTES = 32 };

/* Each needs room for NUMBER_BYTES, and returns the end of what it wrote. */
char *dp_write_unsigned(char *text, uint64_t value);
char *dp_write_integer(char *text, int64_t value);

/* As "%.16e", but a zero of either sign is 0.0. */
char *dp_write_real(char *text, double value);

#endif
