/* What the kernels know of a process's legs, and how they reach the events of a batch. */
#ifndef DIPOLAR_KERNELS_BASE_EVENT_TABLES_H
#define DIPOLAR_KERNELS_BASE_EVENT_TABLES_H

#include <stdint.h>

#include "dipolar/plan.h"

enum { MAX_LEGS = DIPOLAR_MAX_LEGS, MAX_PAIRS = MAX_LEGS * (MAX_LEGS - 1) / 2 };

/* The legs that a kernel's own arrays have room for. A GPU's driver reserves the largest stack frame for
 * every thread that the device can hold, so its kernels are compiled for several sizes. */
#ifndef DIPOLAR_LEG_ROOM
#define DIPOLAR_LEG_ROOM MAX_LEGS
#endif
enum { LEG_ROOM = DIPOLAR_LEG_ROOM, PAIR_ROOM = LEG_ROOM * (LEG_ROOM - 1) / 2 };

/* Numbers the unordered pairs of different legs. */
#define PAIR_INDEX(i, j) ((i) > (j) ? ((i) * ((i)-1) >> 1) + (j) : ((j) * ((j)-1) >> 1) + (i))

/* Every kernel's table starts with one of these. */
typedef struct leg_table {
    int32_t count;
    int32_t incoming;
    uint32_t coloured; /* one bit per leg */
    uint32_t padding;  /* named, so that equal tables have equal bytes */
    double tolerance;
    double fragile_product; /* FRAGILE_PRODUCT, or for a run FRAGILE_RUN_PRODUCT */
    double alpha_s;         /* where the batch has none */
    double mass[MAX_LEGS];
} leg_table;

/* The arrays of a batch. Each holds some rows of doubles per event. */
typedef enum field_id {
    FIELD_MOMENTA,
    FIELD_PDF_X,
    FIELD_PDF_Q2,
    FIELD_ALPHA_S,
    FIELD_MU_R,
    FIELD_MU_F,
    FIELD_X,
    FIELD_FRACTIONS,
    FIELD_RANDOM,
    FIELD_CORRELATORS,

    FIELD_EVENT,
    FIELD_PDF_XF,
    FIELD_PDF_ALPHA_S,
    FIELD_MAPPED,
    FIELD_VARIABLES,
    FIELD_SCALAR,
    FIELD_TENSOR,
    FIELD_VECTOR,
    FIELD_AVERAGE,
    FIELD_VALUE,
    FIELD_REAL,
    FIELD_SUM,
    FIELD_WEIGHT,

    FIELD_PAIR_I,
    FIELD_PAIR_P,
    FIELD_PAIR_K,
    FIELD_PAIR_THRESHOLD_K,
    FIELD_X_PLUS,
    FIELD_SHIFTED_FRACTIONS,
    FIELD_ONE_LOOP,
    FIELD_BORN,
    FIELD_PAIR_BORN,
    FIELD_I,
    FIELD_P,
    FIELD_K,
    FIELD_THRESHOLD_K,
    FIELD_WEIGHTS,
    FIELD_SLOPES,

    FIELD_COUNT,
    FIRST_OUTPUT_FIELD = FIELD_EVENT,
    FIRST_CONTRACTED_FIELD = FIELD_BORN, /* the operators' outputs that need correlators */
    LAST_CONTRACTED_FIELD = FIELD_SLOPES
} field_id;

typedef struct field {
    double *data; /* NULL if not in use */
    int64_t rows;
    int64_t row_stride;
    int64_t event_stride; /* vector lanes and the device need 1 */
} field;

/* Scratch that a task asks for and the back end provides; kernels/base/event/workspace.h has its layout. */
typedef struct kernel_workspace {
    void *memory;
    int64_t reals; /* for each event in progress */
} kernel_workspace;

/* On the device there is room for whole groups of events. */
enum { WORKSPACE_GROUP = 32 };

typedef struct event_arrays {
    field fields[FIELD_COUNT];
    kernel_workspace workspace;
    uint8_t *status; /* never NULL in a kernel */
    void *frames;    /* for variables that are too large for the stack: a strip, or those of a rescue */
    const leg_table
        *whole_table; /* A specialised kernel needs it: its constant table lacks the recursions. */
} event_arrays;

/* Each thread of a rescue on the device has this much of `frames`. */
enum { RESCUE_FRAME_BYTES = 13 << 10 };

/* A status between a kernel and the rescue: double precision cannot be trusted here. Users never see it. */
enum { EVENT_FLAGGED = DIPOLAR_EVENT_STATUS_LIMIT - 1 };

#endif
