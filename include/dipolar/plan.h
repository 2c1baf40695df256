/* A plan is a real-emission process, analysed into its dipoles. It is immutable, so threads may share it. */
#ifndef DIPOLAR_PLAN_H
#define DIPOLAR_PLAN_H

#include "options.h"
#include "status.h"

/** The most legs that this release takes. */
enum { DIPOLAR_MAX_LEGS = 20 };

typedef struct dipolar_plan dipolar_plan;

/** Plans a process given as `legs` PDG codes, of which the first one or two are `incoming`. */
DIPOLAR_API dipolar_status dipolar_plan_create(int legs, int incoming, const int *flavours,
                                               const dipolar_options *options, dipolar_plan **plan,
                                               dipolar_error *error);

/** Plans a process written as in MadGraph, "g g > t t~ g", with names or PDG codes. */
DIPOLAR_API dipolar_status dipolar_plan_parse(const char *process, const dipolar_options *options,
                                              dipolar_plan **plan, dipolar_error *error);

DIPOLAR_API void dipolar_plan_destroy(dipolar_plan *plan);

/** A list of particles. The library owns it; later releases may add members at the end. */
typedef struct dipolar_process {
    const char *name; /**< "g g > t t~ g" */
    int legs;
    int incoming;
    const int *flavours;  /**< [legs] PDG codes. */
    const double *masses; /**< [legs] */
    const int *colours;   /**< [legs] 1, 3, -3 or 8. */
} dipolar_process;

/** Whether the emitter, and then the spectator, is final or initial. */
typedef enum dipolar_kind { DIPOLAR_FF = 0, DIPOLAR_FI = 1, DIPOLAR_IF = 2, DIPOLAR_II = 3 } dipolar_kind;

/** Antiparticles split as their particles do. */
typedef enum dipolar_splitting {
    DIPOLAR_QUARK_TO_GLUON_QUARK = 0,   /**< 5.16, 5.50 */
    DIPOLAR_GLUON_TO_QUARKS = 1,        /**< 5.17, 5.51 */
    DIPOLAR_GLUON_TO_GLUONS = 2,        /**< 5.19, and its FI partner */
    DIPOLAR_SQUARK_TO_GLUON_SQUARK = 3, /**< C.1, C.3 */
    DIPOLAR_GLUINO_TO_GLUON_GLUINO = 4, /**< 5.16 and 5.50 with C_A for C_F */
    DIPOLAR_QUARK_IN_GLUON_OUT = 5,     /**< 5.81, and its II partner */
    DIPOLAR_GLUON_IN_QUARK_OUT = 6,     /**< 5.82, likewise */
    DIPOLAR_QUARK_IN_QUARK_OUT = 7,     /**< 5.83, likewise */
    DIPOLAR_GLUON_IN_GLUON_OUT = 8      /**< 5.85, likewise */
} dipolar_splitting;

/** One dipole. There is one per unordered final-state pair and spectator. Of a gluon and another parton the
 * gluon is `emitted`; of two gluons or a quark pair, the later leg is. The library owns this struct; later
 * releases may add members at the end. */
typedef struct dipolar_dipole {
    dipolar_kind kind;
    dipolar_splitting splitting;
    int emitter; /**< Legs of the real process. */
    int emitted;
    int spectator;
    const dipolar_process *born; /**< The real's legs without `emitted`. */
    int born_index;              /**< Numbers the plan's distinct Borns, from 0. */
    int born_emitter;            /**< Legs of the Born. */
    int born_spectator;
    double casimir;  /**< T_e^2 of the Born's emitter. */
    double symmetry; /**< The real's factor for identical final particles over the Born's. */
} dipolar_dipole;

DIPOLAR_API const dipolar_process *dipolar_plan_process(const dipolar_plan *plan);
DIPOLAR_API const dipolar_options *dipolar_plan_options(const dipolar_plan *plan);
DIPOLAR_API int dipolar_plan_dipole_count(const dipolar_plan *plan);

/** Dipole `index`, in the order of the outputs of dipolar_evaluate; NULL if there is no such dipole. */
DIPOLAR_API const dipolar_dipole *dipolar_plan_dipole(const dipolar_plan *plan, int index);

/** Whether the plan has the Borns of all its dipoles, which the outputs `value` and `sum` need. */
DIPOLAR_API int dipolar_plan_has_borns(const dipolar_plan *plan);

/** Whether the plan has the real matrix element, which the outputs `real` and `weight` need. */
DIPOLAR_API int dipolar_plan_has_real(const dipolar_plan *plan);

/** Which built-in amplitudes the plan uses: CLOSED, RECURSION, or NONE if it has none or a provider's. */
DIPOLAR_API dipolar_amplitudes dipolar_plan_amplitudes(const dipolar_plan *plan);

/** Why DIPOLAR_AMPLITUDES_AUTO left the plan without its real or its Borns, in one line; otherwise NULL. */
DIPOLAR_API const char *dipolar_plan_shortfall(const dipolar_plan *plan);

/** "FF", "FI", "IF" or "II"; NULL for any other value. */
DIPOLAR_API const char *dipolar_kind_name(dipolar_kind kind);

/** "q > g q", "g in, q out" and so on; NULL for a value that is no splitting. */
DIPOLAR_API const char *dipolar_splitting_name(dipolar_splitting splitting);

#endif
