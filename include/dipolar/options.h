/* Particles, and the physics settings from which plans are made. */
#ifndef DIPOLAR_OPTIONS_H
#define DIPOLAR_OPTIONS_H

#include "provider.h"
#include "status.h"

/** Gives the PDG code for a MadGraph name ("t~", "e+", "go") or for a code written out ("-6"). */
DIPOLAR_API dipolar_status dipolar_particle_code(const char *name, int *code, dipolar_error *error);

/** The MadGraph name for a PDG code; NULL if it has none. */
DIPOLAR_API const char *dipolar_particle_name(int code);

enum { DIPOLAR_LABEL_SIZE = 16 };

typedef struct dipolar_label {
    char text[DIPOLAR_LABEL_SIZE];
} dipolar_label;

/** The name, or failing that the code written out: what dipolar_particle_code reads. */
DIPOLAR_API dipolar_label dipolar_particle_label(int code);

/** A set of settings. Wherever one is read, NULL stands for the defaults. A plan keeps its own copy. */
typedef struct dipolar_options dipolar_options;

/** Makes options with the default settings. The caller destroys them. */
DIPOLAR_API dipolar_status dipolar_options_create(dipolar_options **options, dipolar_error *error);

/** Makes an independent copy, which the caller destroys. A NULL original gives the defaults. */
DIPOLAR_API dipolar_status dipolar_options_copy(const dipolar_options *original, dipolar_options **copy,
                                                dipolar_error *error);

/** Frees the options, if they are not NULL. What was made from them stays valid. */
DIPOLAR_API void dipolar_options_destroy(dipolar_options *options);

/** The electroweak inputs are independent of each other. parameters.h gives each parameter's name. */
typedef enum dipolar_parameter {
    DIPOLAR_ALPHA_S = 0,        /**< For batches that bring none of their own. Default 0.118. */
    DIPOLAR_KAPPA = 1,          /**< The free parameter of 5.17 and 5.19. Default 2/3. */
    DIPOLAR_ALPHA_CUT_FF = 2,   /**< An FF dipole is zero where y exceeds this. In (0, 1], default 1. */
    DIPOLAR_ALPHA_CUT_FI = 3,   /**< Likewise for FI and 1 - x. */
    DIPOLAR_ALPHA_CUT_IF = 4,   /**< Likewise for IF and z_i. */
    DIPOLAR_ALPHA_CUT_II = 5,   /**< Likewise for II and p_a.p_i / p_a.p_b. */
    DIPOLAR_NF = 6,             /**< Light flavours, 0 to 6. By default the number of massless quarks. */
    DIPOLAR_TOLERANCE = 7,      /**< Relative errors up to this in an event are repaired. Default 1e-6. */
    DIPOLAR_ALPHA_EM = 8,       /**< Default 1/132.507. */
    DIPOLAR_MZ = 9,             /**< Default 91.188. The same as the mass of particle 23. */
    DIPOLAR_WZ = 10,            /**< Default 2.441404. */
    DIPOLAR_MW = 11,            /**< Default 80.41900244575616. The same as the mass of particle 24. */
    DIPOLAR_WW = 12,            /**< Default 2.0476. */
    DIPOLAR_SIN2W = 13,         /**< Default 0.22224648578577766. */
    DIPOLAR_AMPLITUDES = 14,    /**< A dipolar_amplitudes, as for dipolar_options_set_amplitudes. */
    DIPOLAR_NO_S_CHANNEL_W = 15 /**< 0 or 1, as for dipolar_options_exclude_s_channel_w. Default 0. */
} dipolar_parameter;

/** Sets a parameter. A value out of range is refused and changes nothing. */
DIPOLAR_API dipolar_status dipolar_options_set(dipolar_options *options, dipolar_parameter parameter,
                                               double value, dipolar_error *error);

/** A parameter's value; NaN if there is no such parameter. */
DIPOLAR_API double dipolar_options_get(const dipolar_options *options, dipolar_parameter parameter);

/** Sets the mass of a particle and its antiparticle. The defaults are t = 173, b = 4.7, lighter quarks 0,
 * tau 1.777, Higgs 125, squarks 400 and gluino 600. Giving a mass, even 0, to a code that has no name
 * declares it a colourless particle. */
DIPOLAR_API dipolar_status dipolar_options_set_mass(dipolar_options *options, int code, double mass,
                                                    dipolar_error *error);

/** A particle's mass; NaN for a code that is neither known nor declared. */
DIPOLAR_API double dipolar_options_mass(const dipolar_options *options, int code);

/** Returns a warning about options that are allowed but seldom meant, as a static string, or NULL. So far
 * that is a W or Z mass that was changed without `sin2w`. */
DIPOLAR_API const char *dipolar_options_caution(const dipolar_options *options);

/** Adds a quark to the paper's {m_F}, the massive flavours that get g -> Q Qbar dipoles. None by default;
 * massless quarks always have them. */
DIPOLAR_API dipolar_status dipolar_options_split_heavy(dipolar_options *options, int code,
                                                       dipolar_error *error);

typedef enum dipolar_amplitudes {
    DIPOLAR_AMPLITUDES_AUTO = 0,     /**< Closed forms, else the recursion, else coefficients alone. */
    DIPOLAR_AMPLITUDES_CLOSED = 1,   /**< The closed forms; a process that has none is refused. */
    DIPOLAR_AMPLITUDES_NONE = 2,     /**< No amplitudes, and every dipole that flavour allows. */
    DIPOLAR_AMPLITUDES_RECURSION = 3 /**< The recursion; a process beyond its model or size is refused. */
} dipolar_amplitudes;

/** Chooses among the built-in amplitudes, in place of any provider. */
DIPOLAR_API dipolar_status dipolar_options_set_amplitudes(dipolar_options *options,
                                                          dipolar_amplitudes amplitudes,
                                                          dipolar_error *error);

/** Adds to the particles whose s-channel diagrams the built-in amplitudes leave out, as MadGraph's `$$` does.
 * Plans leave out the dipoles whose Born then vanishes. `particles` holds names or PDG codes between blanks
 * or commas: a, z, w+, w-, h or a massive quark; "w" stands for both charges. A line is in the s-channel if
 * all incoming legs are on one side of it. A quark counts only where it decays, and not where it radiates.
 * With a provider, a process that would lose diagrams is refused. */
DIPOLAR_API dipolar_status dipolar_options_exclude_s_channel(dipolar_options *options, const char *particles,
                                                             dipolar_error *error);

/** The same for lines between the two incoming legs. Quarks are refused, and either W stands for both. */
DIPOLAR_API dipolar_status dipolar_options_exclude_t_channel(dipolar_options *options, const char *particles,
                                                             dipolar_error *error);

/** If `excluded` is not 0, this is dipolar_options_exclude_s_channel for "w+ w-", which isolates t-channel
 * single-top production. With a provider it gives a caution instead of a refusal. */
DIPOLAR_API dipolar_status dipolar_options_exclude_s_channel_w(dipolar_options *options, int excluded,
                                                               dipolar_error *error);

/** This callback returns 0 to go on, or anything else to end the call in hand with DIPOLAR_ERROR_STOPPED. */
typedef int dipolar_stop_function(void *user);

/** Makes long set-ups interruptible. While a plan, operators or a run are made from these options, or a BLHA2
 * library is checked, `should_stop` is called many times a second, on the calling thread. NULL removes it.
 * `user` must outlive all that is made from the options. */
DIPOLAR_API dipolar_status dipolar_options_set_stop(dipolar_options *options,
                                                    dipolar_stop_function *should_stop, void *user,
                                                    dipolar_error *error);

/** Takes the amplitudes from the caller. The struct is copied; its `user` must outlive the plans. */
DIPOLAR_API dipolar_status dipolar_options_set_provider(dipolar_options *options,
                                                        const dipolar_provider *provider,
                                                        dipolar_error *error);

/** The same for callbacks that work in device memory: see dipolar_points. They need a cuda engine, and serve
 * batches in either memory. */
DIPOLAR_API dipolar_status dipolar_options_set_device_provider(dipolar_options *options,
                                                               const dipolar_provider *provider,
                                                               dipolar_error *error);

#endif
