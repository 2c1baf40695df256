/* The names and kinds of the parameters, for programs that offer them to their users. The command line, the
 * card and the Python package take them from here. */
#ifndef DIPOLAR_PARAMETERS_H
#define DIPOLAR_PARAMETERS_H

#include "options.h"

/** There will never be more parameters than this. */
enum { DIPOLAR_MAX_PARAMETERS = 128 };

typedef enum dipolar_value_type {
    DIPOLAR_VALUE_REAL = 0,
    DIPOLAR_VALUE_WHOLE = 1,
    DIPOLAR_VALUE_FLAG = 2,  /**< 0 or 1. */
    DIPOLAR_VALUE_CHOICE = 3 /**< An index into `choices`. */
} dipolar_value_type;

/** Only the library makes these, and later releases may add members at the end. */
typedef struct dipolar_parameter_info {
    const char *name;  /**< Its key in a card. Its flag is the same, with a dash for each underscore. */
    const char *group; /**< The key of the map that holds it, "set" or "alpha_cut"; NULL if none does. */
    const char *help;  /**< One line. Except for a flag, it ends with the default in brackets. */
    dipolar_value_type type;
    int mass_of;                /**< The PDG code of the particle whose mass it is, or 0. */
    const char *const *choices; /**< The names of a choice's values, followed by NULL; otherwise NULL. */
} dipolar_parameter_info;

/** Describes a parameter, in memory that lasts as long as the library. The parameters are numbered from 0
 * without gaps, and a number past the last gives NULL. */
DIPOLAR_API const dipolar_parameter_info *dipolar_parameter_describe(int parameter);

/** The dipolar_parameter with this name in this group, which may be NULL; -1 if there is none. */
DIPOLAR_API int dipolar_parameter_find(const char *group, const char *name);

#endif
