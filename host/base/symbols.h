/* Functions of a library that was loaded at run time. */
#ifndef DIPOLAR_HOST_BASE_SYMBOLS_H
#define DIPOLAR_HOST_BASE_SYMBOLS_H

#include <dlfcn.h>
#include <stdbool.h>
#include <string.h>

/* Sets the function pointer at `function`, to NULL if the library lacks it. ISO C has no cast for this. */
static inline bool dp_find_function(void *library, const char *name, void *function) {
    const void *found = dlsym(library, name);
    memcpy(function, &found, sizeof found);
    return found != NULL;
}

#endif
