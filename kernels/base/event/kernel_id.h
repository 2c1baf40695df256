/* The kernels that a back end can run. Each reads a table that starts with a leg_table. */
#ifndef DIPOLAR_KERNELS_BASE_EVENT_KERNEL_ID_H
#define DIPOLAR_KERNELS_BASE_EVENT_KERNEL_ID_H

typedef enum kernel_id {
    KERNEL_DIPOLES,             /* plan_table: mappings and coefficients */
    KERNEL_WEIGHTS,             /* plan_table: those, and the closed-form amplitudes */
    KERNEL_RECURSION_WEIGHTS,   /* plan_table: those, and amplitudes by recursion */
    KERNEL_OPERATORS,           /* operator_table: I, P and K, with any closed forms */
    KERNEL_RECURSION_OPERATORS, /* operator_table: those, with Borns by recursion */
    KERNEL_DENSITIES,           /* densities_table: a PDF set at given points */
    KERNEL_CONTRACTION, /* plan_table: weights from a provider's answers; as a task, on the device alone */
    KERNEL_COUNT
} kernel_id;

typedef enum amplitude_source { NO_AMPLITUDES, CLOSED_FORMS, RECURSION } amplitude_source;

/* A kernel that flags events leaves them to one of the two rescues. */
typedef enum rescue_kind { NO_RESCUE, RESCUE_DIPOLES, RESCUE_OPERATORS } rescue_kind;

#ifdef __CUDACC__
#define ON_HOST_AND_DEVICE static __host__ __device__ __forceinline__
#else
#define ON_HOST_AND_DEVICE static inline
#endif

ON_HOST_AND_DEVICE rescue_kind rescue_of(kernel_id kernel) {
    switch (kernel) {
    case KERNEL_DIPOLES:
    case KERNEL_WEIGHTS:
    case KERNEL_RECURSION_WEIGHTS:
        return RESCUE_DIPOLES;
    case KERNEL_OPERATORS:
    case KERNEL_RECURSION_OPERATORS:
        return RESCUE_OPERATORS;
    case KERNEL_DENSITIES:
    case KERNEL_CONTRACTION:
    case KERNEL_COUNT:
        break;
    }
    return NO_RESCUE;
}

/* Says which of the built-in amplitudes a kernel can evaluate. */
ON_HOST_AND_DEVICE amplitude_source amplitude_source_of(kernel_id kernel) {
    switch (kernel) {
    case KERNEL_WEIGHTS:
    case KERNEL_OPERATORS:
        return CLOSED_FORMS;
    case KERNEL_RECURSION_WEIGHTS:
    case KERNEL_RECURSION_OPERATORS:
        return RECURSION;
    case KERNEL_DIPOLES:
    case KERNEL_DENSITIES:
    case KERNEL_CONTRACTION:
    case KERNEL_COUNT:
        break;
    }
    return NO_AMPLITUDES;
}

#endif
