/* The release that these headers belong to. The build, the Python package and dipolar_version all take their
 * version from the three numbers here. */
#ifndef DIPOLAR_VERSION_H
#define DIPOLAR_VERSION_H

#define DIPOLAR_VERSION_MAJOR 0
#define DIPOLAR_VERSION_MINOR 1
#define DIPOLAR_VERSION_PATCH 0

/** This is the release as a string literal, such as "0.1.0". */
#define DIPOLAR_VERSION DIPOLAR_EXPAND_(DIPOLAR_VERSION_MAJOR, DIPOLAR_VERSION_MINOR, DIPOLAR_VERSION_PATCH)

/** This is true if the headers are of the given release or a later one. It can be used in #if. */
#define DIPOLAR_VERSION_AT_LEAST(major, minor, patch)                     \
    (DIPOLAR_VERSION_MAJOR != (major)   ? DIPOLAR_VERSION_MAJOR > (major) \
     : DIPOLAR_VERSION_MINOR != (minor) ? DIPOLAR_VERSION_MINOR > (minor) \
                                        : DIPOLAR_VERSION_PATCH >= (patch))

/* Names that end in an underscore are private. It takes two steps to quote the value of a macro. */
#define DIPOLAR_EXPAND_(major, minor, patch) DIPOLAR_QUOTE_(major, minor, patch)
#define DIPOLAR_QUOTE_(major, minor, patch) #major "." #minor "." #patch

#endif
