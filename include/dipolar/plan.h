/* A plan is a real-emission process, analysed into its dipoles. It is immutable, so threads may share it. */
#ifndef DIPOLAR_PLAN_H
#define DIPOLAR_PLAN_H

#include "options.h"
#include "status.h"

/** This release takes at most this many legs. */
enum { DIPOLAR_MAX_LEGS = 20 };

typedef struct dipolar_plan dipolar_plan;

/** Analyses the process whose `legs` PDG codes are in `flavours`, and stores a new plan in `*plan`. The first
 * `incoming` legs, one or two, are incoming. The `options` are copied, and may be NULL for the defaults. The
 * caller frees the plan with dipolar_plan_destroy. */
DIPOLAR_API dipolar_status dipolar_plan_create(int legs, int incoming, const int *flavours,
                                               const dipolar_options *options, dipolar_plan **plan,
                                               dipolar_error *error);

/** Does what dipolar_plan_create does, for a `process` that is written as in MadGraph, with names or PDG
 * codes, such as "g g > t t~ g". */
DIPOLAR_API dipolar_status dipolar_plan_parse(const char *process, const dipolar_options *options,
                                              dipolar_plan **plan, dipolar_error *error);

/** Frees a plan and all that its functions have returned, and does nothing for NULL. */
DIPOLAR_API void dipolar_plan_destroy(dipolar_plan *plan);

/** A process is a list of particles. The library owns this struct; later releases may add members at the
 * end. */
typedef struct dipolar_process {
    const char *name; /**< "g g > t t~ g" */
    int legs;
    int incoming;
    const int *flavours;  /**< [legs] PDG codes. */
    const double *masses; /**< [legs] */
    const int *colours;   /**< [legs] 1, 3, -3 or 8. */
} dipolar_process;

/** The kind says whether the emitter, and then the spectator, is final or initial. */
typedef enum dipolar_kind { DIPOLAR_FF = 0, DIPOLAR_FI = 1, DIPOLAR_IF = 2, DIPOLAR_II = 3 } dipolar_kind;

/** Antiparticles split as their particles do. */
typedef enum dipolar_splitting {
    DIPOLAR_QUARK_TO_GLUON_QUARK = 0,   /**< 5.16, 5.50 */
    DIPOLAR_GLUON_TO_QUARKS = 1,        /**< 5.17, 5.51 */
    DIPOLAR_GLUON_TO_GLUONS = 2,        /**< 5.19, and its FI partner */
    DIPOLAR_SQUARK_TO_GLUON_SQUARK = 3, /**< C.1, C.3 */
    DIPOLAR_GLUINO_TO_GLUON_GLUINO = 4, /**< 5.16 and 5.50 with C_A for C_F */
    DIPOLAR_QUARK_IN_GLUON_OUT = 5,     /**< 5.81, and its II partner */
    DIPOLAR_GLUON_IN_QUARK_OUT = 6,     /**< 5.82, and its II partner */
    DIPOLAR_QUARK_IN_QUARK_OUT = 7,     /**< 5.83, and its II partner */
    DIPOLAR_GLUON_IN_GLUON_OUT = 8      /**< 5.85, and its II partner */
} dipolar_splitting;

/** A plan has one dipole for each unordered final-state pair and spectator. Of a gluon and another parton,
 * the gluon is `emitted`; of two gluons or a quark pair, the later leg is. The library owns this struct;
 * later releases may add members at the end. */
typedef struct dipolar_dipole {
    dipolar_kind kind;
    dipolar_splitting splitting;
    int emitter; /**< This and the next two are legs of the real process. */
    int emitted;
    int spectator;
    const dipolar_process *born; /**< The real's legs without `emitted`. */
    int born_index;              /**< It numbers the plan's distinct Borns, from 0. */
    int born_emitter;            /**< This and the next are legs of the Born. */
    int born_spectator;
    double casimir;  /**< T_e^2 of the Born's emitter. */
    double symmetry; /**< The real's factor for identical final particles over the Born's. */
} dipolar_dipole;

/** Returns the real process, which the plan owns, or NULL if `plan` is NULL. */
DIPOLAR_API const dipolar_process *dipolar_plan_process(const dipolar_plan *plan);

/** Returns the plan's own copy of its options, which the caller must not destroy, or NULL if `plan` is
 * NULL. */
DIPOLAR_API const dipolar_options *dipolar_plan_options(const dipolar_plan *plan);

/** Returns the number of dipoles, or 0 if `plan` is NULL. */
DIPOLAR_API int dipolar_plan_dipole_count(const dipolar_plan *plan);

/** Returns dipole `index`, which the plan owns. Dipoles count from 0, in the order of the outputs of
 * dipolar_evaluate. The result is NULL if there is no such dipole or `plan` is NULL. */
DIPOLAR_API const dipolar_dipole *dipolar_plan_dipole(const dipolar_plan *plan, int index);

/** Returns 1 if the plan has the Borns of all its dipoles, which the outputs `value` and `sum` need. It
 * returns 0 otherwise, and for NULL. */
DIPOLAR_API int dipolar_plan_has_borns(const dipolar_plan *plan);

/** Returns 1 if the plan has the real matrix element, which the outputs `real` and `weight` need. It returns
 * 0 otherwise, and for NULL. */
DIPOLAR_API int dipolar_plan_has_real(const dipolar_plan *plan);

/** Returns which built-in amplitudes the plan uses, DIPOLAR_AMPLITUDES_CLOSED or
 * DIPOLAR_AMPLITUDES_RECURSION. It returns DIPOLAR_AMPLITUDES_NONE for a plan with no amplitudes or with a
 * provider's, and for NULL. */
DIPOLAR_API dipolar_amplitudes dipolar_plan_amplitudes(const dipolar_plan *plan);

/** Returns one line, which the plan owns, that says why DIPOLAR_AMPLITUDES_AUTO left the plan without its
 * real or its Borns. The result is NULL if that did not happen or `plan` is NULL. */
DIPOLAR_API const char *dipolar_plan_shortfall(const dipolar_plan *plan);

/** Returns a warning on what was asked for, such as that the diagrams left out break gauge invariance, or
 * NULL if there is none. The plan owns the string. */
DIPOLAR_API const char *dipolar_plan_caution(const dipolar_plan *plan);

/** Returns "FF", "FI", "IF" or "II" as a static string, or NULL for a value that is no kind. */
DIPOLAR_API const char *dipolar_kind_name(dipolar_kind kind);

/** Returns the name of a splitting as a static string, such as "q > g q" or "g in, q out". It returns NULL
 * for a value that is no splitting. */
DIPOLAR_API const char *dipolar_splitting_name(dipolar_splitting splitting);

#endif
