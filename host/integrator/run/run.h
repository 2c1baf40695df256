/* The inside of dipolar_run. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_RUN_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_RUN_H

#include "host/backends/engine.h"
#include "host/base/counts.h"
#include "host/integrator/run/channel_classes.h"
#include "host/integrator/run/notes.h"
#include "host/integrator/run/state.h"
#include "host/integrator/run/statistics.h"

typedef struct slice_loops slice_loops;

/* The integral of one part, for one class of channels and over one sector of phase space. */
typedef struct run_integral {
    const channel_class *class;
    const dipolar_blha *blha; /* the source of its loop; NULL for none, or a built-in one */
    slice_loops *loops;       /* from that source, for the slice in hand; or NULL */
    integral_table *table;
    size_t table_bytes;
    int family;               /* the first integral of its part that has the same variables */
    bool can_pass;            /* a search has found an event that passes the cuts */
    uint32_t stream;          /* of its random numbers */
    double cost;              /* of a point; it affects results, so it is modelled and not measured */
    double seconds_per_point; /* in its last slice, with all ranks at work; 0 before the first */
    int64_t timed_points;     /* the size of that slice */
    dipolar_run_integral view;
} run_integral;

/* A round is done one slice at a time. This is one rank's share of a slice, which starts on a block. */
typedef struct point_range {
    const run_integral *integral;
    const vegas_grid *grid;
    double training_cap;
    replica_layout replicas;
    uint64_t first;
    int64_t count;
    double event_factor; /* from weights to those of events; 0 if none are to be delivered */
} point_range;

/* The points of a round are summed in blocks of this many, whoever takes them. No replica spans two. */
enum { BLOCK_POINTS = LATTICE_POINTS };

static inline int64_t dp_count_blocks(int64_t points) { return (points + BLOCK_POINTS - 1) / BLOCK_POINTS; }

/* Takes points through the stages, on one kind of hardware. */
typedef struct sampler {
    /* Sets the run's `workers`, `batch` and `parallel_blocks`. Even if it fails, the workers are to be
     * closed. */
    dipolar_status (*open)(dipolar_run *run, dipolar_error *error);
    /* Adds the points' sums to the run's `slice_sums`. */
    dipolar_status (*sample)(dipolar_run *run, const point_range *range, dipolar_error *error);
    void (*close)(dipolar_run *run);
} sampler;

extern const sampler dp_cpu_sampler, dp_cuda_sampler;

typedef struct result_store result_store;

struct dipolar_run {
    dipolar_engine *engine;
    dipolar_run_settings settings; /* `parts`, `initial_states` and `ranks` are never 0 here */
    dipolar_options options;
    collision beams;
    process_classes classes;
    pdf_table *pdf;
    analysis_table analysis;
    char scale_names[SCALE_COUNT][DIPOLAR_MAX_OBSERVABLE_BYTES + 16]; /* as in "mu_r = ht/2" */

    int integral_count;
    run_integral *integrals;
    int most_rows;
    bool has_loops;
    note_list notes; /* those on the settings are added before the results are created */

    run_state state;
    uint64_t fingerprints[STATE_VERSION + 1]; /* what a state of each version carries */
    exact_sum *slice_sums;                /* [sum_count + 1], of which the last holds the ranks' messages */
    int64_t batch;                        /* the points that a thread or the device takes at a time */
    int64_t parallel_blocks;              /* the blocks taken at once: one per thread, or a device's batch */
    int64_t parallel_blocks_of_all_ranks; /* known after the first slice */
    int64_t slice_points;                 /* of the slice in hand, which may wait for loops; or 0 */
    double slice_seconds;                 /* spent on it so far */
    bool has_failed;                      /* no step may follow until a state is restored */

    const sampler *sampler;
    void *workers; /* the sampler's own data */
    result_store *results;
};

/* create.c: makes the refusals of dipolar_run_create that need neither the reals nor a BLHA2 library. */
dipolar_status dp_vet_run(dipolar_engine *engine, const dipolar_run_settings *settings, dipolar_error *error);
/* Tabulates any analysis, or NULL, for the run's process. */
dipolar_status dp_tabulate_analysis(const dipolar_run *run, const dipolar_analysis *analysis,
                                    analysis_table *table, dipolar_error *error);

/* real_diagrams.c: finds the classes of the reals, if they are run, and may leave out more diagrams. */
dipolar_status dp_choose_reals(dipolar_run *run, const class_watcher *watcher, dipolar_error *error);
/* Notes what the user should know of the diagrams that are left out. */
void dp_note_removals(dipolar_run *run);

/* fingerprint.c: what a state of this version carries. */
uint64_t dp_fingerprint(const dipolar_run *run, int version);

/* integrals.c: lists the run's integrals and builds their tables. */
dipolar_status dp_plan_integrals(dipolar_run *run, dipolar_error *error);
/* Counts those of the classes that have been found so far. */
int dp_count_integrals(const dipolar_run *run);
/* Whether this part of a class has one of the run's initial states. */
bool dp_contributes(const dipolar_run *run, dipolar_part part, const channel_class *class);

/* acceptance.c: gives the integrals their first grids, and finds out which can pass the cuts. */
void dp_start_grids(dipolar_run *run);
/* Does that too, and refuses cuts that nothing passes or a scale that always vanishes. */
dipolar_status dp_check_acceptance(dipolar_run *run, dipolar_error *error);

/* setting_notes.c: adds the notes on settings that are seldom meant. */
void dp_note_settings(dipolar_run *run);
/* These are in GeV, and give 0 for a dynamic scale or without a set's coupling. */
double dp_fixed_scale(const dipolar_run *run, dipolar_scale which);
double dp_coupling_of_set(const dipolar_run *run, double scale);

/* amplitudes.c: the step between sampling and weighing, for as many points as the rows are long. */
dipolar_status dp_evaluate_amplitudes(dipolar_engine *engine, const run_integral *integral,
                                      const run_arrays *arrays, dipolar_error *error);

/* blha_order.c: refuses a library whose loops differ within the class, or depend wrongly on mu_r. */
dipolar_status dp_check_blha_loops(const dipolar_run *run, const channel_class *born, dipolar_error *error);

/* event_groups.c: passes the first `count` points to the caller. The arrays are on the host. */
dipolar_status dp_deliver_groups(const dipolar_run *run, const point_range *range, const run_arrays *arrays,
                                 int64_t count, dipolar_error *error);

/* schedule.c: refuses `events` if they are too few for `integrals`, which the run has at least. */
dipolar_status dp_check_events(const dipolar_run *run, int integrals, dipolar_error *error);
/* Sizes the rounds of the first pass. */
dipolar_status dp_start_schedule(dipolar_run *run, dipolar_error *error);
/* Goes back to the first pass. The points that are done stay. */
void dp_warm_up_again(dipolar_run *run);
/* Returns the points of each replica in an integral's round of this pass. */
int32_t dp_replica_points(const dipolar_run *run, int64_t number);
/* Accumulates the finished round, and starts the next if there is one. */
void dp_next_round(dipolar_run *run);

/* rounds.c: adds the points that are done to their integral, and leaves the rest of their round. */
void dp_accumulate_round(dipolar_run *run, int32_t replica);

/* training.c: keeps what the round under way says about the grids, which change only between passes. */
void dp_keep_for_training(dipolar_run *run, int64_t number, int64_t points);
void dp_train_grids(dipolar_run *run);

/* reliability.c: whether an integral keeps the errors from being trusted. */
bool dp_needs_more_points(const dipolar_run *run, int number);
/* These are for a finished run. The first fails if the cuts have left an integral unknown. */
dipolar_status dp_check_accepted_points(const dipolar_run *run, dipolar_error *error);
void dp_note_unreliable_errors(dipolar_run *run);
void dp_note_points_outside_grid(dipolar_run *run);

/* upgrade.c: fills a zeroed `state` of the run's size from one of version 1 or 2, if that has the right size.
 */
bool dp_lay_out_earlier_state(const dipolar_run *run, const void *earlier, size_t bytes, void *state);
/* Completes the upgrade, once that state is the run's. */
void dp_upgrade_state(dipolar_run *run, int version);

/* restore.c: restores a state of version 1, which the caller knows to be from the same settings. */
dipolar_status dp_restore_first_version(dipolar_run *run, const void *state, size_t bytes,
                                        dipolar_error *error);

/* validate_state.c: whether the run could have reached `state`, which has as many bytes as its own. */
bool dp_is_valid_state(const dipolar_run *run, const void *state);

/* results.c: the results are derived from the state whenever that has changed. */
dipolar_status dp_create_results(dipolar_run *run, dipolar_error *error);
/* Counts the notes that were added since then, before any step, among those on the settings. */
void dp_keep_notes(dipolar_run *run);
void dp_update_results(dipolar_run *run);
/* If `batch` is less than the settings ask for, the results get a note that gives the `reason`. */
void dp_set_batch(dipolar_run *run, int64_t batch, const char *reason);
void dp_destroy_results(result_store *results);

#endif
