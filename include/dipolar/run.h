/* A run gives cross sections, histograms and weighted events at next-to-leading order.
 *
 *     dipolar_run_settings settings = {.size = sizeof settings, .process = "e+ e- > t t~", .sqrt_s = 500,
 *                                      .precision = 1e-3};
 *     dipolar_run_create(engine, &settings, &run, &error);
 *     while (!dipolar_run_result(run)->finished)
 *         dipolar_run_step(run, 0.25, &error);
 *
 * Threads, batch size, ranks, the length of the steps and interruptions change no bit of a result. */
#ifndef DIPOLAR_RUN_H
#define DIPOLAR_RUN_H

#include "analysis.h"
#include "engine.h"
#include "operators.h"
#include "options.h"
#include "pdf.h"
#include "status.h"

typedef enum dipolar_part {
    DIPOLAR_PART_BORN = 0,
    DIPOLAR_PART_VIRTUAL = 1, /**< V + I; the finite part of I alone where there is no one-loop amplitude. */
    DIPOLAR_PART_COLLINEAR = 2, /**< P + K */
    DIPOLAR_PART_REAL = 3,      /**< R less its dipoles. */
    DIPOLAR_PART_SUM = 4        /**< In results, this is the sum of the parts that are run. */
} dipolar_part;

/** The initial state is the partons that leave the hadrons. Quarks include antiquarks. */
typedef enum dipolar_initial_state {
    DIPOLAR_INITIAL_GG = 1, /**< With one hadron, this is a gluon. */
    DIPOLAR_INITIAL_QG = 2,
    DIPOLAR_INITIAL_QQ = 4 /**< With one hadron, this is a quark. */
} dipolar_initial_state;

enum { DIPOLAR_PARTS = 4, DIPOLAR_VARIATIONS = 7 };

/** A subevent is an event or a counter-event, in the frame of the beams. Leg 0 comes from the beam that goes
 * along +z. */
typedef struct dipolar_subevent {
    int is_counter_event;
    int legs;
    const int *flavours;   /**< [legs] PDG codes. */
    const double *masses;  /**< [legs] */
    const double *momenta; /**< [legs][4] */
    double fractions[2];   /**< The fractions of the beams' momenta that legs 0 and 1 carry. */
    double mu_r, mu_f;     /**< The central scales, in GeV. */
    double alpha_s;        /**< The coupling at mu_r. */
    /** [variations] They are in pb, and those of a whole run add up to its cross section. */
    const double *weights;
} dipolar_subevent;

/** A group is one statistical entry: a Born-like event, or those of a real event and its counter-events that
 * pass the cuts. Flavour channels with the same amplitude are summed, and one of them, drawn at random, names
 * the legs. The library owns the group and its subevents, which last as long as the callback; later releases
 * may add members at their ends. */
typedef struct dipolar_event_group {
    dipolar_part part;
    int variations;
    int count; /**< It is at least 1. */
    const dipolar_subevent *const *events;
} dipolar_event_group;

/** This callback gets the groups of this rank, in a fixed order, on the thread that calls dipolar_run_step.
 * It returns 0, or anything else to fail the step. */
typedef int dipolar_group_function(void *user, const dipolar_event_group *group);

/** This callback replaces the `count` `words` by their sums over all ranks, as MPI_Allreduce does in place.
 * It returns 0 on success. */
typedef int dipolar_sum_function(void *user, int64_t *words, size_t count);

/** This handle stands for an outside library of amplitudes, as blha.h describes. */
typedef struct dipolar_blha dipolar_blha;

/** The run copies all that this points to, except for `user`, `ranks_user` and `blha`. */
typedef struct dipolar_run_settings {
    size_t size;
    /** The Born process. A beam is a lepton, `p` or `p~`; `j` is the gluon or any massless quark. */
    const char *process;
    /** The masses, couplings, kappa and alpha cuts, or NULL for the defaults. */
    const dipolar_options *options;
    double sqrt_s;           /**< The collision energy in GeV, for beams of equal energy. */
    double beam_energies[2]; /**< Give either these or `sqrt_s`. A hadron at rest has 0, or its mass. */
    const dipolar_pdf *pdf;  /**< The parton densities, which hadron beams need. */
    dipolar_scheme scheme;   /**< The factorisation scheme of those densities. */

    /** If this is positive, it is alpha_s at the central mu_r of every event. Otherwise alpha_s is the PDF
     * set's, or without a set that of the options. Without a set, variations of mu_r run it at two loops. */
    double alpha_s;
    /** The jets, cuts, histograms and central scales. NULL stands for none, with both scales at sqrt_s. */
    const dipolar_analysis *analysis;
    int vary_scales; /**< If this is not 0, the run makes the seven-point variation. */
    double smearing; /**< Each entry is spread over this fraction of its bin's width, from 0 to 1. */

    unsigned parts;          /**< A sum of the bits 1 << dipolar_part. 0 stands for all parts. */
    unsigned initial_states; /**< A sum of dipolar_initial_state. 0 stands for all of them. */

    double precision; /**< The relative error of the sum at which to stop, or 0 for no such goal. */
    /** The number of points after the warm-up, or 0 for no such goal. With a `precision` it is the most that
     * are taken. */
    int64_t events;
    uint64_t seed;
    int64_t batch; /**< The points that a thread or a device takes at a time. 0 stands for the default. */

    /** An analysis of your own or an event writer, or NULL. Its weights must be final, so the number of
     * points is settled at the end of the warm-up, and `precision` is met only approximately. The points are
     * then independent of each other instead of lying on lattices, so a precision takes more of them. */
    dipolar_group_function *analyse;
    void *user;

    /** These four are for a run that `ranks` processes share. All of them make the same calls and get the
     * same results. */
    int rank, ranks;
    dipolar_sum_function *sum_over_ranks;
    void *ranks_user;

    /** The source of all loops, or NULL for the built-in ones. It must have started with the loops of
     * dipolar_blha_add_run, and must outlive the run. */
    const dipolar_blha *blha;
} dipolar_run_settings;

typedef struct dipolar_estimate {
    double value, error; /**< Both are in pb. */
} dipolar_estimate;

typedef struct dipolar_run_histogram {
    int bins;
    /** For each dipolar_part, these are the [variations][bins + 2] integrals over the underflow, each bin and
     * the overflow. */
    const dipolar_estimate *parts[DIPOLAR_PARTS + 1];
} dipolar_run_histogram;

/** A run has an independent integral for each part, class of flavour channels and phase-space sector. */
typedef struct dipolar_run_integral {
    dipolar_part part;
    const char *name; /**< The class's first channel, "u u~ > t t~ g". */
    int channels;     /**< The number of channels in the class. */
    int sector;
    int64_t points;
    dipolar_estimate estimate; /**< The integral at the central scales. */
} dipolar_run_integral;

/** These are the results so far. The run owns this struct and those that it points to; later releases may add
 * members at their ends. */
typedef struct dipolar_run_results {
    int finished;
    int warming_up;  /**< The grids are being trained, and there are no estimates yet. */
    double progress; /**< It goes from 0 to 1, and is a guess in a run to a `precision`. */

    int beams[2]; /**< PDG codes; 2212 for a proton. */
    double beam_energies[2];
    unsigned parts;       /**< The bits of the parts that are run. The results of the others are 0. */
    int has_loops;        /**< DIPOLAR_PART_VIRTUAL includes the one-loop amplitude. */
    const char *withheld; /**< The reason why the sum is not the NLO cross section, or NULL if it is. */

    int variations;                         /**< 1 or DIPOLAR_VARIATIONS. The first is the central one. */
    double mu_r_factor[DIPOLAR_VARIATIONS]; /**< 1, 2, 1/2, 2, 1, 1/2, 1 */
    double mu_f_factor[DIPOLAR_VARIATIONS]; /**< 1, 2, 1/2, 1, 2, 1, 1/2 */
    dipolar_estimate totals[DIPOLAR_PARTS + 1][DIPOLAR_VARIATIONS];

    int histogram_count;
    const dipolar_run_histogram *const *histograms; /**< They are in the order of the analysis. */
    int integral_count;
    const dipolar_run_integral *const *integrals;

    int64_t warm_up_points;
    int64_t points[DIPOLAR_PARTS + 1]; /**< The points after the warm-up, by dipolar_part. */
    /** The sum of points that the run is heading for. It is final if `analyse` is set. */
    int64_t planned_points;
    /** The points after the warm-up, by dipolar_event_status. A refused point counts as zero. */
    int64_t statuses[DIPOLAR_EVENT_STATUS_LIMIT];

    const char *caution; /**< The first of the `notes` on the settings, or NULL. */

    int64_t batch;          /**< The points that a thread or a device takes at a time. */
    const char *batch_note; /**< The reason why `batch` is less than the settings ask for, or NULL. */

    /** These are warnings of one line each, which a program should show with the numbers. Those on settings
     * that are allowed but may not be meant are there from the start. Those on the results follow them once
     * the run is finished. */
    int note_count;
    const char *const *notes;

    double sqrt_s;         /**< The collision energy in GeV. */
    double beam_masses[2]; /**< A hadron's mass where the kinematics take it into account, and otherwise 0. */
    double alpha_s;        /**< The coupling at the central mu_r, or 0 if that differs between events. */
    double alpha_s_mz;     /**< If the coupling is the PDF set's, its value at the Z mass; otherwise 0. */
} dipolar_run_results;

typedef struct dipolar_run dipolar_run;

/** Finds the channels of the process in `settings`, plans their integrals, and stores a new run in `*run`.
 * The `engine` remains the caller's, and must outlive the run. The caller frees the run with
 * dipolar_run_destroy. */
DIPOLAR_API dipolar_status dipolar_run_create(dipolar_engine *engine, const dipolar_run_settings *settings,
                                              dipolar_run **run, dipolar_error *error);

/** Frees a run with its results and its state, but not its engine. It does nothing for NULL. */
DIPOLAR_API void dipolar_run_destroy(dipolar_run *run);

/** Works for about `seconds`, or until the run is finished. With 0 it does the least that it can, and with
 * infinity it finishes the run. If a step fails on any rank, it fails on all, and the run takes no more steps
 * until a state is restored. With a slow BLHA2 library a step may only fetch loops, which the run keeps in
 * memory: the results and the state move on once a block of points has all of its loops. */
DIPOLAR_API dipolar_status dipolar_run_step(dipolar_run *run, double seconds, dipolar_error *error);

/** Returns the results so far, or NULL if `run` is NULL. The run owns them, and each step brings them up to
 * date until the run is destroyed. */
DIPOLAR_API const dipolar_run_results *dipolar_run_result(const dipolar_run *run);

/** Returns all that the steps so far have changed, as plain bytes for dipolar_run_restore, and stores their
 * number in `*bytes` unless `bytes` is NULL. The run owns them, and its next step changes them. They are the
 * same on every rank, and their number never changes. If `run` is NULL, the result is NULL and the number
 * 0. */
DIPOLAR_API const void *dipolar_run_state(const dipolar_run *run, size_t *bytes);

/** Continues from a copy of the `bytes` bytes at `state`, which dipolar_run_state gave. A state from a run
 * with other physics, seed or goal is refused with DIPOLAR_ERROR_INPUT; the engine, the batch and the ranks
 * may differ. States of earlier releases are taken too. One of version 1 whose run used the recursion cannot
 * be verified, and is refused; a job's checkpoint of that version has its card, and still resumes. */
DIPOLAR_API dipolar_status dipolar_run_restore(dipolar_run *run, const void *state, size_t bytes,
                                               dipolar_error *error);

#endif
