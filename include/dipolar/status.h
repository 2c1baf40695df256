/* How a call ends, and how each event of a batch ends. */
#ifndef DIPOLAR_STATUS_H
#define DIPOLAR_STATUS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define DIPOLAR_API extern "C" __attribute__((visibility("default")))
#else
#define DIPOLAR_API __attribute__((visibility("default")))
#endif

/** The release, such as "0.1.0". */
DIPOLAR_API const char *dipolar_version(void);

typedef enum dipolar_status {
    DIPOLAR_OK = 0,
    DIPOLAR_ERROR_ARGUMENT = 1,    /**< A null pointer, or a value outside its range. */
    DIPOLAR_ERROR_PROCESS = 2,     /**< An unknown particle, or a process that the method does not cover. */
    DIPOLAR_ERROR_UNAVAILABLE = 3, /**< A back end or an amplitude that is not there. */
    DIPOLAR_ERROR_MEMORY = 4,      /**< Out of host or device memory. */
    DIPOLAR_ERROR_DEVICE = 5,      /**< A CUDA call or launch failed. */
    DIPOLAR_ERROR_PROVIDER = 6,    /**< The caller's callback reported a failure. */
    DIPOLAR_ERROR_INPUT = 7,       /**< A file that cannot be read or understood. */
    DIPOLAR_ERROR_OUTPUT = 8       /**< A file that cannot be written. */
} dipolar_status;

enum { DIPOLAR_MESSAGE_SIZE = 512 };

/** The last argument of every call that can fail. It may be NULL, and is written only on failure. */
typedef struct dipolar_error {
    dipolar_status status;
    char message[DIPOLAR_MESSAGE_SIZE]; /**< One line that names the cause. */
} dipolar_error;

/** One byte per event. Every status after DIPOLAR_EVENT_RESCUED is a refusal: the event's outputs are NaN. */
typedef enum dipolar_event_status {
    DIPOLAR_EVENT_OK = 0,
    DIPOLAR_EVENT_RESCUED = 1, /**< Too close to a limit for doubles, so evaluated with 32 digits or more. */
    DIPOLAR_EVENT_NOT_FINITE = 2,    /**< A momentum component is NaN or infinite. */
    DIPOLAR_EVENT_BAD_ENERGY = 3,    /**< An energy is not positive, or the total is not 1e-9 to 1e12 GeV. */
    DIPOLAR_EVENT_OFF_SHELL = 4,     /**< A leg does not have the plan's mass, within the tolerance. */
    DIPOLAR_EVENT_UNBALANCED = 5,    /**< Momentum is not conserved, within the tolerance. */
    DIPOLAR_EVENT_SINGULAR = 6,      /**< The event lies on a singularity, or its amplitude is not finite. */
    DIPOLAR_EVENT_BAD_PARAMETER = 7, /**< A number given with the event, such as alpha_s, is out of range. */
    DIPOLAR_EVENT_FAILED = 8,        /**< The call as a whole returned an error. */
    DIPOLAR_EVENT_LOOP_FAILED = 9    /**< In a run: an outside library gave no one-loop amplitude. */
} dipolar_event_status;

/** Every event status, in this release and in later ones, is below this. */
enum { DIPOLAR_EVENT_STATUS_LIMIT = 16 };

/** "ok", "rescued", "off_shell" and so on; NULL for a value that is no status. */
DIPOLAR_API const char *dipolar_event_status_name(int status);

#endif
