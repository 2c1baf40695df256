/* From the integrals' sums to estimates. The integrals are independent, so their variances add. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "host/base/error.h"
#include "host/integrator/run/run.h"

struct result_store {
    dipolar_run_results view;
    dipolar_run_histogram histograms[MAX_HISTOGRAMS];
    const dipolar_run_histogram *histogram_list[MAX_HISTOGRAMS];
    const dipolar_run_integral **integral_list;
    dipolar_estimate *estimates; /* [part or sum][total, then each histogram][variation][bin] */
    dipolar_error withheld, batch_note;
    int notes_on_settings;
};

static int estimates_per_part(const dipolar_run *run) {
    return run->results->view.variations * ALL_BINS(&run->analysis);
}

static const char *reason_to_withhold(dipolar_run *run) {
    dipolar_error *reason = &run->results->withheld;
    unsigned needed = (1u << DIPOLAR_PARTS) - 1;
    if (dp_count_hadrons(&run->beams) == 0)
        needed &= ~(1u << DIPOLAR_PART_COLLINEAR);
    if ((run->settings.parts & needed) != needed)
        return "only some of the parts were run";
    for (int n = 0; n < run->integral_count; n++) {
        const run_integral *integral = &run->integrals[n];
        if (integral->view.part != DIPOLAR_PART_VIRTUAL || integral->blha ||
            dp_class_has_loop(integral->class))
            continue;
        dp_describe(
            reason, DIPOLAR_ERROR_UNAVAILABLE,
            "there is no one-loop amplitude for '%s', so the virtual part is the finite part of I alone",
            integral->view.name);
        return reason->message;
    }
    return NULL;
}

void dp_set_batch(dipolar_run *run, int64_t batch, const char *reason) {
    result_store *results = run->results;
    run->batch = results->view.batch = batch;
    if (batch >= run->settings.batch)
        return;
    dp_describe(&results->batch_note, DIPOLAR_OK, "batch is %" PRId64 ", not %" PRId64 ": %s", batch,
                run->settings.batch, reason);
    results->view.batch_note = results->batch_note.message;
}

static void describe_coupling(dipolar_run *run) {
    const double mz = 91.1876; /* at which the sets quote theirs */
    dipolar_run_results *view = &run->results->view;
    const double mu_r = dp_fixed_scale(run, DIPOLAR_MU_R);
    view->alpha_s = run->integrals[0].table->fixed_alpha_s[SCALE_CENTRAL];
    if (view->alpha_s > 0)
        return;
    view->alpha_s_mz = dp_coupling_of_set(run, mz);
    view->alpha_s = mu_r > 0 ? fmax(dp_coupling_of_set(run, mu_r), 0) : 0;
}

static void describe_run(dipolar_run *run) {
    dipolar_run_results *view = &run->results->view;
    for (int beam = 0; beam < 2; beam++) {
        view->beams[beam] = run->beams.beams[beam];
        view->beam_energies[beam] = run->beams.given_energy[beam];
        view->beam_masses[beam] = run->beams.mass[beam];
    }
    view->sqrt_s = run->beams.sqrt_s;
    describe_coupling(run);
    view->parts = run->settings.parts;
    view->has_loops = run->has_loops;
    view->withheld = reason_to_withhold(run);
    run->results->notes_on_settings = run->notes.count;
    view->notes = run->notes.texts;
    view->caution = run->notes.count > 0 ? run->notes.texts[0] : NULL;
    view->variations = run->integrals[0].table->variations;
    for (int variation = 0; variation < VARIATIONS; variation++) {
        view->mu_r_factor[variation] = SCALE_FACTOR(MU_R_CHOICE(variation));
        view->mu_f_factor[variation] = SCALE_FACTOR(MU_F_CHOICE(variation));
    }
}

dipolar_status dp_create_results(dipolar_run *run, dipolar_error *error) {
    result_store *store = run->results = calloc(1, sizeof *store);
    if (!store)
        return FAIL_MEMORY(error);
    describe_run(run);
    const int per_part = estimates_per_part(run);
    store->estimates = calloc((size_t)(DIPOLAR_PARTS + 1) * (size_t)per_part, sizeof *store->estimates);
    store->integral_list = calloc((size_t)run->integral_count, sizeof(const dipolar_run_integral *));
    if (!store->estimates || !store->integral_list)
        return FAIL_MEMORY(error);

    for (int n = 0; n < run->integral_count; n++)
        store->integral_list[n] = &run->integrals[n].view;
    for (int n = 0; n < run->analysis.histogram_count; n++) {
        store->histogram_list[n] = &store->histograms[n];
        store->histograms[n].bins = run->analysis.histograms[n].bins;
        for (int part = 0; part <= DIPOLAR_PART_SUM; part++)
            store->histograms[n].parts[part] =
                store->estimates + part * per_part + store->view.variations * FIRST_BIN(&run->analysis, n);
    }
    store->view.integral_count = run->integral_count;
    store->view.integrals = store->integral_list;
    store->view.histogram_count = run->analysis.histogram_count;
    store->view.histograms = store->histogram_list;
    dp_update_results(run);
    return DIPOLAR_OK;
}

void dp_keep_notes(dipolar_run *run) {
    run->results->view.note_count = run->results->notes_on_settings = run->notes.count;
}

void dp_destroy_results(result_store *results) {
    if (!results)
        return;
    free(results->estimates);
    free(results->integral_list);
    free(results);
}

const dipolar_run_results *dipolar_run_result(const dipolar_run *run) {
    return run ? &run->results->view : NULL;
}

/* An integral's sums so far, with the round under way. */
typedef struct partial_sums {
    const double *finished;
    int64_t finished_points;
    const exact_sum *under_way;
    round_size done; /* of that round; empty in the warm-up, or if the round is another integral's */
} partial_sums;

/* The `error` of the result holds the variance, until all integrals have been added. */
static dipolar_estimate estimate_at(const partial_sums *sums, int place) {
    weight_sum sum = dp_weight_sum_at(sums->finished, place);
    if (sums->done.points > 0)
        sum = dp_add_round(sum, sums->finished_points, &sums->under_way[place], sums->done);
    const double points = fmax((double)(sums->finished_points + sums->done.points), 1);
    return (dipolar_estimate){sum.value / points, sum.variance / square(points)};
}

static void add_bins(const dipolar_run *run, const partial_sums *sums, dipolar_part part, int first,
                     int bins) {
    const int variations = run->results->view.variations, per_part = estimates_per_part(run);
    for (int variation = 0; variation < variations; variation++)
        for (int bin = 0; bin < bins; bin++) {
            const dipolar_estimate term =
                estimate_at(sums, WEIGHT_SUMS(variations, first + bin) + 2 * variation);
            dipolar_estimate *place = run->results->estimates + variations * first + variation * bins + bin;
            place[part * per_part].value += term.value;
            place[part * per_part].error += term.error;
            place[DIPOLAR_PART_SUM * per_part].value += term.value;
            place[DIPOLAR_PART_SUM * per_part].error += term.error;
        }
}

static void add_integral(dipolar_run *run, int number) {
    dipolar_run_results *view = &run->results->view;
    const run_position *position = run->state.position;
    const integral_state *state = &run->state.integrals[number];
    const int64_t done = position->integral == number ? position->done : 0;
    const int64_t counted = dp_is_warming_up(&run->state) ? 0 : done;
    const partial_sums sums = {dp_sums_of(&run->state, number),
                               state->points,
                               run->state.round,
                               {counted, dp_replica_points(run, number)}};

    dipolar_run_integral *own = &run->integrals[number].view;
    own->points = state->points + counted;
    own->estimate = estimate_at(&sums, SUMS_OF_WEIGHTS);
    own->estimate.error = sqrt(own->estimate.error);
    add_bins(run, &sums, own->part, 0, 1);
    for (int n = 0; n < run->analysis.histogram_count; n++)
        add_bins(run, &sums, own->part, FIRST_BIN(&run->analysis, n), run->analysis.histograms[n].bins + 2);

    view->warming_up |= own->points == 0;
    view->warm_up_points += state->warm_up_points + done - counted;
    view->points[own->part] += own->points;
    view->points[DIPOLAR_PART_SUM] += own->points;
    view->planned_points += view->finished ? own->points : state->planned;
    for (int status = 0; status < DIPOLAR_EVENT_STATUS_LIMIT; status++)
        view->statuses[status] +=
            (int64_t)(sums.finished[status] + (counted ? round_sum(&sums.under_way[status]) : 0));
}

static double progress_of(const dipolar_run *run) {
    double done = 0, planned = 0;
    for (int n = 0; n < run->integral_count; n++) {
        done += run->integrals[n].cost * (double)run->integrals[n].view.points;
        planned += run->integrals[n].cost * (double)run->state.integrals[n].planned;
    }
    return run->results->view.finished ? 1 : planned > 0 ? done / planned : 0;
}

void dp_update_results(dipolar_run *run) {
    dipolar_run_results *view = &run->results->view;
    dipolar_estimate *estimates = run->results->estimates;
    const int per_part = estimates_per_part(run), count = (DIPOLAR_PARTS + 1) * per_part;
    view->finished = run->state.position->integral == run->integral_count;
    view->warming_up = 0;
    view->warm_up_points = view->planned_points = 0;
    memset(view->points, 0, sizeof view->points);
    memset(view->statuses, 0, sizeof view->statuses);
    memset(estimates, 0, (size_t)count * sizeof *estimates);

    for (int number = 0; number < run->integral_count; number++)
        add_integral(run, number);
    for (int n = 0; n < count; n++)
        estimates[n].error = sqrt(estimates[n].error);
    for (int part = 0; part <= DIPOLAR_PART_SUM; part++)
        memcpy(view->totals[part], estimates + part * per_part, (size_t)view->variations * sizeof *estimates);
    view->progress = progress_of(run);
    run->notes.count = run->results->notes_on_settings;
    if (view->finished) {
        dp_note_points_outside_grid(run);
        dp_note_unreliable_errors(run);
    }
    view->note_count = run->notes.count;
}
