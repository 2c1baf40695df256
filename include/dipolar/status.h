/* This header says how a call ends, and how each event of a batch ends. */
#ifndef DIPOLAR_STATUS_H
#define DIPOLAR_STATUS_H

#include <stddef.h>
#include <stdint.h>

#include "version.h"

#ifdef __cplusplus
#define DIPOLAR_API extern "C" __attribute__((visibility("default")))
#else
#define DIPOLAR_API __attribute__((visibility("default")))
#endif

/** Returns the release of the library that is running, such as "0.1.0". The string is static. version.h gives
 * the release that a program was compiled against. */
DIPOLAR_API const char *dipolar_version(void);

typedef enum dipolar_status {
    DIPOLAR_OK = 0,
    DIPOLAR_ERROR_ARGUMENT = 1,    /**< A pointer is NULL, or a value is outside its range. */
    DIPOLAR_ERROR_PROCESS = 2,     /**< A particle is unknown, or the method does not cover the process. */
    DIPOLAR_ERROR_UNAVAILABLE = 3, /**< A back end or an amplitude is not available. */
    DIPOLAR_ERROR_MEMORY = 4,      /**< The host or the device is out of memory. */
    DIPOLAR_ERROR_DEVICE = 5,      /**< A CUDA call or launch failed. */
    DIPOLAR_ERROR_PROVIDER = 6,    /**< The caller's callback reported a failure. */
    DIPOLAR_ERROR_INPUT = 7,       /**< A file cannot be read or understood. */
    DIPOLAR_ERROR_OUTPUT = 8,      /**< A file cannot be written. */
    DIPOLAR_ERROR_STOPPED = 9      /**< The caller's dipolar_stop_function asked to stop. */
} dipolar_status;

enum { DIPOLAR_MESSAGE_SIZE = 512 };

/** Every call that can fail takes a pointer to this struct as its last argument. The pointer may be NULL, and
 * the struct is written only on failure. */
typedef struct dipolar_error {
    dipolar_status status;
    char message[DIPOLAR_MESSAGE_SIZE]; /**< It names the cause in one line. */
} dipolar_error;

/** Each event of a batch gets a status of one byte. Every status after DIPOLAR_EVENT_RESCUED is a refusal,
 * and the event's outputs are then NaN. */
typedef enum dipolar_event_status {
    DIPOLAR_EVENT_OK = 0,
    /** The event is too close to a limit for doubles, so it was evaluated with 32 digits or more. */
    DIPOLAR_EVENT_RESCUED = 1,
    DIPOLAR_EVENT_NOT_FINITE = 2,    /**< A momentum component is NaN or infinite. */
    DIPOLAR_EVENT_BAD_ENERGY = 3,    /**< An energy is not positive, or the total is not 1e-9 to 1e12 GeV. */
    DIPOLAR_EVENT_OFF_SHELL = 4,     /**< A leg does not have the plan's mass, within the tolerance. */
    DIPOLAR_EVENT_UNBALANCED = 5,    /**< Momentum is not conserved, within the tolerance. */
    DIPOLAR_EVENT_SINGULAR = 6,      /**< The event lies on a singularity, or its amplitude is not finite. */
    DIPOLAR_EVENT_BAD_PARAMETER = 7, /**< A number given with the event, such as alpha_s, is out of range. */
    DIPOLAR_EVENT_FAILED = 8,        /**< The call as a whole returned an error. */
    DIPOLAR_EVENT_LOOP_FAILED = 9    /**< An outside library gave a run no one-loop amplitude. */
} dipolar_event_status;

/** Every event status, in this release and in later ones, is below this. */
enum { DIPOLAR_EVENT_STATUS_LIMIT = 16 };

/** Returns the name of a dipolar_event_status as a static string, such as "ok", "rescued" or "off_shell". It
 * returns NULL for a value that is no status. */
DIPOLAR_API const char *dipolar_event_status_name(int status);

#endif
