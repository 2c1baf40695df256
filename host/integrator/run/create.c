/* From a caller's settings to a run that is ready for its first step. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "host/base/error.h"
#include "host/integrator/analysis/analysis.h"
#include "host/integrator/pdf/pdf.h"
#include "host/integrator/run/blha_loops.h"
#include "host/integrator/run/poles/poles.h"
#include "host/integrator/run/refusals.h"
#include "host/integrator/run/run.h"
#include "host/subtraction/dipoles/plan.h"

enum { ALL_PARTS = (1 << DIPOLAR_PARTS) - 1, ALL_INITIAL_STATES = 7, CACHE_LINE = 64, MOST_RANKS = 1 << 16 };
#define MOST_EVENTS ((int64_t)1 << 53)

static dipolar_status check_goal(const dipolar_run_settings *settings, dipolar_error *error) {
    if (!(settings->precision == 0 || (settings->precision >= 1e-9 && settings->precision <= 1)))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "precision is %g; it must be from 1e-9 to 1",
                    settings->precision);
    if (settings->events < 0 || settings->events > MOST_EVENTS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "events is %" PRId64 "; it must be from 1 to %" PRId64,
                    settings->events, MOST_EVENTS);
    if (settings->precision == 0 && settings->events == 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a run needs a precision or a number of events");
    if (settings->batch < 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "batch is %" PRId64 "; it cannot be negative",
                    settings->batch);
    if (settings->rank < 0 || settings->rank >= settings->ranks || settings->ranks > MOST_RANKS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there is no rank %d of %d, with at most %d",
                    settings->rank, settings->ranks, MOST_RANKS);
    if (settings->ranks > 1 && !settings->sum_over_ranks)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a run on %d ranks needs `sum_over_ranks`",
                    settings->ranks);
    return DIPOLAR_OK;
}

static dipolar_status check_physics(const dipolar_run_settings *settings, dipolar_error *error) {
    if (!settings->process)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a run needs a process");
    if (!(settings->alpha_s >= 0 && isfinite(settings->alpha_s)))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "alpha_s is %g; it must be positive", settings->alpha_s);
    if (!(settings->smearing >= 0 && settings->smearing <= 1))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "smearing is %g; it must be from 0 to 1",
                    settings->smearing);
    if (settings->parts > ALL_PARTS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "parts is %#x, but there are only %d", settings->parts,
                    DIPOLAR_PARTS);
    if (settings->initial_states > ALL_INITIAL_STATES)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "initial_states is %#x, but there are only 3",
                    settings->initial_states);
    if ((unsigned)settings->scheme > DIPOLAR_DIS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there is no scheme number %d", (int)settings->scheme);
    return DIPOLAR_OK;
}

static dipolar_status adopt_settings(dipolar_run *run, const dipolar_run_settings *given,
                                     dipolar_error *error) {
    dipolar_run_settings *settings = &run->settings;
    TRY(dp_adopt_struct(settings, sizeof *settings, given, "dipolar_run_settings", error));
    if (settings->options)
        run->options = *settings->options;
    settings->options = &run->options;
    settings->parts = settings->parts ? settings->parts : ALL_PARTS;
    settings->initial_states = settings->initial_states ? settings->initial_states : ALL_INITIAL_STATES;
    settings->blha = settings->parts >> DIPOLAR_PART_VIRTUAL & 1 ? settings->blha : NULL;
    settings->ranks = settings->ranks ? settings->ranks : 1;
    TRY(check_goal(settings, error));
    return check_physics(settings, error);
}

/* The run keeps a copy of the set's table, so that the caller may free the set. */
static dipolar_status adopt_pdf(dipolar_run *run, dipolar_error *error) {
    if (!run->settings.pdf)
        return dp_count_hadrons(&run->beams)
                   ? FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a hadron beam needs a pdf")
                   : DIPOLAR_OK;
    const dipolar_pdf_info *info = dipolar_pdf_describe(run->settings.pdf);
    if (!info->has_alpha_s && run->settings.alpha_s == 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the PDF set %s has no alpha_s; set one", info->name);
    if (info->particle != PROTON_CODE)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the PDF set %s is for particle %d, not the proton",
                    info->name, info->particle);
    const pdf_table *table = dp_pdf_table(run->settings.pdf);
    run->pdf = aligned_alloc(CACHE_LINE, ((size_t)table->bytes / CACHE_LINE + 1) * CACHE_LINE);
    if (!run->pdf)
        return FAIL_MEMORY(error);
    memcpy(run->pdf, table, (size_t)table->bytes);
    return DIPOLAR_OK;
}

dipolar_status dp_tabulate_analysis(const dipolar_run *run, const dipolar_analysis *analysis,
                                    analysis_table *table, dipolar_error *error) {
    const collision *beams = &run->beams;
    analysed_process process = {.legs = beams->pattern.legs,
                                .beam_energies = {beams->energy[0], beams->energy[1]},
                                .options = &run->options};
    for (int leg = 0; leg < process.legs; leg++) {
        const int code = beams->pattern.codes[leg];
        process.flavours[leg] = leg < 2 ? beams->beams[leg] : code == JET_CODE ? GLUON_CODE : code;
    }
    return dp_analysis_tabulate(analysis, &process, table, error);
}

static dipolar_status check_borns(dipolar_run *run, dipolar_error *error) {
    TRY(dp_check_born_poles(run, error));
    run->has_loops = run->settings.parts >> DIPOLAR_PART_VIRTUAL & 1;
    for (const channel_class *born = run->classes.borns; born; born = born->next) {
        if (run->settings.blha)
            TRY(dp_check_blha_loops(run, born, error));
        else
            run->has_loops = run->has_loops && dp_class_has_loop(born);
    }
    return DIPOLAR_OK;
}

static dipolar_status make_state(dipolar_run *run, dipolar_error *error) {
    run_state *state = &run->state;
    for (int n = 0; n < run->integral_count; n++)
        if (run->integrals[n].table->dimensions > state->dimensions)
            state->dimensions = run->integrals[n].table->dimensions;
    state->sum_count = CELL_SUMS(run->integrals[0].table, &run->analysis) + state->dimensions * VEGAS_CELLS;
    TRY(dp_allocate_state(state, run->integral_count, error));
    for (int version = 1; version <= STATE_VERSION; version++)
        run->fingerprints[version] = dp_fingerprint(run, version);
    state->position->fingerprint = run->fingerprints[STATE_VERSION];
    run->slice_sums = calloc((size_t)state->sum_count + 1, sizeof *run->slice_sums);
    return run->slice_sums ? dp_start_schedule(run, error) : FAIL_MEMORY(error);
}

static dipolar_status check_events_so_far(const void *run, dipolar_error *error) {
    return dp_check_events(run, dp_count_integrals(run), error);
}

/* The cheaper a refusal is, the earlier it comes. */
static dipolar_status prepare_borns(dipolar_run *run, const dipolar_run_settings *settings,
                                    dipolar_error *error) {
    TRY(adopt_settings(run, settings, error));
    TRY(dp_read_collision(&run->settings, &run->beams, error));
    run->options.excluded = dp_join_exclusions(run->options.excluded, run->beams.typed.excluded);
    TRY(adopt_pdf(run, error));
    TRY(dp_tabulate_analysis(run, run->settings.analysis, &run->analysis, error));
    TRY(dp_find_borns(&run->beams, &run->settings, &(class_watcher){check_events_so_far, run}, &run->classes,
                      error));
    dipolar_error cause;
    if (check_borns(run, &cause) != DIPOLAR_OK)
        return dp_refuse_born(&run->beams, &cause, error);
    return check_events_so_far(run, error);
}

dipolar_status dp_vet_run(dipolar_engine *engine, const dipolar_run_settings *settings,
                          dipolar_error *error) {
    dipolar_run *trial = calloc(1, sizeof *trial);
    if (!trial)
        return FAIL_MEMORY(error);
    trial->engine = engine;
    const dipolar_status status = prepare_borns(trial, settings, error);
    dipolar_run_destroy(trial);
    return status;
}

static dipolar_status prepare(dipolar_run *run, const dipolar_run_settings *settings, dipolar_error *error) {
    TRY(prepare_borns(run, settings, error));
    TRY(dp_choose_reals(run, &(class_watcher){check_events_so_far, run}, error));
    TRY(dp_check_real_poles(run, error));
    dp_note_removals(run);
    TRY(dp_plan_integrals(run, error));
    TRY(make_state(run, error));
    TRY(dp_check_acceptance(run, error));
    dp_note_settings(run);
    TRY(dp_create_results(run, error));
    /* The caller may free these now. */
    run->settings.process = NULL;
    run->settings.pdf = NULL;
    run->settings.analysis = NULL;
    run->sampler = &dp_cpu_sampler;
#ifdef DIPOLAR_HAS_CUDA
    if (run->engine->info.backend == DIPOLAR_BACKEND_CUDA)
        run->sampler = &dp_cuda_sampler;
#endif
    return run->sampler->open(run, error);
}

dipolar_status dipolar_run_create(dipolar_engine *engine, const dipolar_run_settings *settings,
                                  dipolar_run **run, dipolar_error *error) {
    REQUIRE(run, error);
    *run = NULL;
    REQUIRE(engine, error);
    REQUIRE(settings, error);
    dipolar_run *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->engine = engine;
    const dipolar_status status = prepare(made, settings, error);
    if (status == DIPOLAR_OK)
        *run = made;
    else
        dipolar_run_destroy(made);
    return status;
}

void dipolar_run_destroy(dipolar_run *run) {
    if (!run)
        return;
    if (run->workers)
        run->sampler->close(run);
    dp_destroy_results(run->results);
    for (int n = 0; n < run->integral_count; n++) {
        free(run->integrals[n].table);
        dp_forget_loops(&run->integrals[n]);
    }
    free(run->integrals);
    dp_free_classes(&run->classes);
    free(run->slice_sums);
    free(run->state.position);
    free(run->pdf);
    free(run);
}
