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

#define IS_OPERATOR_KERNEL(kernel) ((kernel) == KERNEL_OPERATORS || (kernel) == KERNEL_RECURSION_OPERATORS)
#define FLAGS_EVENTS(kernel) ((kernel) != KERNEL_DENSITIES && (kernel) != KERNEL_CONTRACTION)

typedef enum amplitude_source { NO_AMPLITUDES, CLOSED_FORMS, RECURSION } amplitude_source;

#define AMPLITUDES_OF(kernel)                            \
    ((kernel) == KERNEL_RECURSION_WEIGHTS ? RECURSION    \
     : (kernel) == KERNEL_WEIGHTS         ? CLOSED_FORMS \
                                          : NO_AMPLITUDES)

#endif
