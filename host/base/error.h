/* Reporting failures. Functions that the library does not export start with dp_. */
#ifndef DIPOLAR_HOST_BASE_ERROR_H
#define DIPOLAR_HOST_BASE_ERROR_H

#include "dipolar/status.h"

void dp_describe(dipolar_error *error, dipolar_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Fills in `error`, which may be NULL, and yields `status`:  return FAIL(error, DIPOLAR_ERROR_..., "..."); */
#define FAIL(error, status, ...) (dp_describe(error, status, __VA_ARGS__), status)
#define FAIL_MEMORY(error) FAIL(error, DIPOLAR_ERROR_MEMORY, "out of host memory")

/* Passes a failure on to the caller. */
#define TRY(call)                            \
    do {                                     \
        const dipolar_status tried = (call); \
        if (tried != DIPOLAR_OK)             \
            return tried;                    \
    } while (0)

#define REQUIRE(pointer, error)                                                               \
    do {                                                                                      \
        if (!(pointer))                                                                       \
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%s: %s is NULL", __func__, #pointer); \
    } while (0)

/* Copies a caller's struct that starts with its `size` into this release's, zeroing the members it lacks. */
dipolar_status dp_adopt_struct(void *ours, size_t our_size, const void *theirs, const char *type,
                               dipolar_error *error);

#endif
