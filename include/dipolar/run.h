/* Cross sections, histograms and weighted events at next-to-leading order.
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
    DIPOLAR_PART_SUM = 4        /**< In results: the sum of the parts that are run. */
} dipolar_part;

/** The partons that leave the hadrons. Quarks include antiquarks. */
typedef enum dipolar_initial_state {
    DIPOLAR_INITIAL_GG = 1, /**< With one hadron: a gluon. */
    DIPOLAR_INITIAL_QG = 2,
    DIPOLAR_INITIAL_QQ = 4 /**< With one hadron: a quark. */
} dipolar_initial_state;

enum { DIPOLAR_PARTS = 4, DIPOLAR_VARIATIONS = 7 };

/** An event or a counter-event, in the frame of the beams. Leg 0 comes from the beam that goes along +z. */
typedef struct dipolar_subevent {
    int is_counter_event;
    int legs;
    const int *flavours;   /**< [legs] PDG codes. */
    const double *masses;  /**< [legs] */
    const double *momenta; /**< [legs][4] */
    double fractions[2];   /**< Of the beams' momenta, that legs 0 and 1 carry. */
    double mu_r, mu_f;     /**< The central scales, in GeV. */
    double alpha_s;        /**< At mu_r. */
    const double *weights; /**< [variations] In pb. Those of a whole run add up to its cross section. */
} dipolar_subevent;

/** One statistical entry: a Born-like event, or those of a real event and its counter-events that pass the
 * cuts. Flavour channels with the same amplitude are summed, and one of them, drawn at random, names the
 * legs. The library owns both structs, for the time of the call; later releases may add members at the end.
 */
typedef struct dipolar_event_group {
    dipolar_part part;
    int variations;
    int count; /**< At least 1. */
    const dipolar_subevent *const *events;
} dipolar_event_group;

/** Gets the groups of this rank, in a fixed order, on the thread that calls dipolar_run_step. Returns 0, or
 * anything else to fail the step. */
typedef int dipolar_group_function(void *user, const dipolar_event_group *group);

/** Replaces `words` by their sum over all ranks, as MPI_Allreduce does in place. Returns 0 on success. */
typedef int dipolar_sum_function(void *user, int64_t *words, size_t count);

/** An outside library of amplitudes: see blha.h. */
typedef struct dipolar_blha dipolar_blha;

/** The run copies all that this points to, but for `user` and `blha`. */
typedef struct dipolar_run_settings {
    size_t size;
    /** The Born process. A beam is a lepton, `p` or `p~`; `j` is the gluon or any massless quark. */
    const char *process;
    const dipolar_options
        *options;            /**< Masses, couplings, kappa and the alpha cuts. NULL for the defaults. */
    double sqrt_s;           /**< For beams of equal energy. */
    double beam_energies[2]; /**< In place of `sqrt_s`. */
    const dipolar_pdf *pdf;  /**< For hadron beams. */
    dipolar_scheme scheme;   /**< Of its densities. */

    /** If positive, alpha_s at the central mu_r of every event. Otherwise the PDF set's; without a set, that
     * of the options. Without a set, variations of mu_r run it at two loops. */
    double alpha_s;
    /** Jets, cuts, histograms and the central scales. NULL for none, with both scales at sqrt_s. */
    const dipolar_analysis *analysis;
    int vary_scales; /**< Non-zero for the seven-point variation. */
    double smearing; /**< Spreads each entry over this fraction of its bin's width, from 0 to 1. */

    unsigned parts;          /**< Bits 1 << dipolar_part; 0 for all. */
    unsigned initial_states; /**< A sum of dipolar_initial_state; 0 for all. */

    double precision; /**< The relative error of the sum at which to stop; or 0. */
    int64_t events;   /**< The number of points after the warm-up; with a `precision`, the most. Or 0. */
    uint64_t seed;
    int64_t batch; /**< The points that a thread or a device takes at a time; 0 for the default. */

    /** Optional: an analysis of your own, or an event writer. Its weights must be final, so the number of
     * points is settled at the end of the warm-up, and `precision` is met only about. The points are then
     * independent of each other, in place of lattices, so a precision takes more of them. */
    dipolar_group_function *analyse;
    void *user;

    /** For a run that `ranks` processes share. All make the same calls and get the same results. */
    int rank, ranks;
    dipolar_sum_function *sum_over_ranks;
    void *ranks_user;

    /** Optional: the source of all loops, in place of the built-in ones. It must have started, with those of
     * dipolar_blha_add_run, and outlive the run. */
    const dipolar_blha *blha;
} dipolar_run_settings;

typedef struct dipolar_estimate {
    double value, error; /**< In pb. */
} dipolar_estimate;

typedef struct dipolar_run_histogram {
    int bins;
    /** By dipolar_part: [variations][bins + 2] integrals over the underflow, each bin and the overflow. */
    const dipolar_estimate *parts[DIPOLAR_PARTS + 1];
} dipolar_run_histogram;

/** One of the independent integrals of a run: a part, a class of flavour channels and a phase-space sector.
 */
typedef struct dipolar_run_integral {
    dipolar_part part;
    const char *name; /**< The class's first channel, "u u~ > t t~ g". */
    int channels;     /**< How many it stands for. */
    int sector;
    int64_t points;
    dipolar_estimate estimate; /**< At the central scales. */
} dipolar_run_integral;

/** The results so far. The run owns these structs; later releases may add members at the end. */
typedef struct dipolar_run_results {
    int finished;
    int warming_up;  /**< The grids are being trained, and there are no estimates yet. */
    double progress; /**< From 0 to 1; a guess, in a run to a `precision`. */

    int beams[2]; /**< PDG codes; 2212 for a proton. */
    double beam_energies[2];
    unsigned parts;       /**< Those that are run; the others are 0 below. */
    int has_loops;        /**< DIPOLAR_PART_VIRTUAL includes the one-loop amplitude. */
    const char *withheld; /**< Why the sum is not the NLO cross section; NULL if it is. */

    int variations;                         /**< 1 or DIPOLAR_VARIATIONS. The first is the central one. */
    double mu_r_factor[DIPOLAR_VARIATIONS]; /**< 1, 2, 1/2, 2, 1, 1/2, 1 */
    double mu_f_factor[DIPOLAR_VARIATIONS]; /**< 1, 2, 1/2, 1, 2, 1, 1/2 */
    dipolar_estimate totals[DIPOLAR_PARTS + 1][DIPOLAR_VARIATIONS];

    int histogram_count;
    const dipolar_run_histogram *const *histograms; /**< In the order of the analysis. */
    int integral_count;
    const dipolar_run_integral *const *integrals;

    int64_t warm_up_points;
    int64_t points[DIPOLAR_PARTS + 1]; /**< After the warm-up. */
    int64_t planned_points;            /**< What their sum is heading for; final if `analyse` is set. */
    /** Those points by dipolar_event_status. A refused one counts as zero. */
    int64_t statuses[DIPOLAR_EVENT_STATUS_LIMIT];

    const char *caution; /**< About settings that are allowed but may not be meant; or NULL. */

    int64_t batch;          /**< The points that a thread or a device takes at a time. */
    const char *batch_note; /**< Why they are fewer than the settings ask for; or NULL. */
} dipolar_run_results;

typedef struct dipolar_run dipolar_run;

/** Finds the channels and plans their integrals. The engine must outlive the run. */
DIPOLAR_API dipolar_status dipolar_run_create(dipolar_engine *engine, const dipolar_run_settings *settings,
                                              dipolar_run **run, dipolar_error *error);
DIPOLAR_API void dipolar_run_destroy(dipolar_run *run);

/** Works for about `seconds`, or until the run is finished; with 0, does the least that it can. If a step
 * fails, on any rank, it fails on all, and the run takes no more steps until a state is restored. */
DIPOLAR_API dipolar_status dipolar_run_step(dipolar_run *run, double seconds, dipolar_error *error);

/** Valid until the run is destroyed, and brought up to date by each step. */
DIPOLAR_API const dipolar_run_results *dipolar_run_result(const dipolar_run *run);

/** All that the steps so far have changed, as plain bytes that the run owns until its next step. They are the
 * same on every rank, and their number never changes. */
DIPOLAR_API const void *dipolar_run_state(const dipolar_run *run, size_t *bytes);

/** Continues from a state. One from a run with other physics, seed or goal is refused with
 * DIPOLAR_ERROR_INPUT; the engine, the batch and the ranks may differ. States of earlier releases
 * are taken too; of one of version 1 whose run used the recursion, only the size and the counts are checked.
 */
DIPOLAR_API dipolar_status dipolar_run_restore(dipolar_run *run, const void *state, size_t bytes,
                                               dipolar_error *error);

#endif
