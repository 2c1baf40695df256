/* What dipolar operators prints, as JSON or as a table. */
#include "../dipoles.h"
#include "../report.h"
#include "run.h"

enum { PDG_TOP = 6, PDG_GLUON = 21, PER_LEG = DIPOLAR_PARENTS * DIPOLAR_PIECES, CONTRACTED = -1 };

static const char *const PIECES[DIPOLAR_PIECES] = {"regular", "plus", "subtraction", "endpoint"};

/* P and K of one incoming leg of an event: for one pair, or CONTRACTED with the Born. */
typedef struct collinear {
    int leg, pair;
    const double *p, *k;                /* [parents][pieces] */
    const double *threshold_k, *x_plus; /* of all the event's thresholds */
} collinear;

static collinear collinear_of(const operator_run *run, int64_t slot, int leg, int pair) {
    const dipolar_operator_batch *batch = &run->batch;
    const bool whole = pair == CONTRACTED;
    const int64_t first =
        PER_LEG * (whole ? slot * run->born->incoming + leg : slot * run->info->incoming_pairs + pair);
    collinear terms = {
        leg,  pair, (whole ? batch->p : batch->pair_p) + first, (whole ? batch->k : batch->pair_k) + first,
        NULL, NULL};
    if (run->info->thresholds > 0) {
        terms.threshold_k = (whole ? batch->threshold_k : batch->pair_threshold_k) +
                            slot * run->info->thresholds * DIPOLAR_PIECES;
        terms.x_plus = batch->x_plus + slot * run->info->thresholds;
    }
    return terms;
}

static bool has_threshold(const operator_run *run, const collinear *terms, int threshold) {
    const int pair = run->info->threshold_pair[threshold];
    return terms->x_plus &&
           (terms->pair == CONTRACTED ? run->info->emitter[pair] == terms->leg : pair == terms->pair);
}

/* The flavours a that share an entry. Returns their number. */
static int list_parents(const operator_run *run, int leg, int parent, int codes[2 * PDG_TOP]) {
    const int entering = run->born->flavours[leg];
    codes[0] = parent == DIPOLAR_PARENT_SAME ? entering : PDG_GLUON;
    if (parent == DIPOLAR_PARENT_SAME || entering != PDG_GLUON)
        return 1;
    int count = 0;
    for (int code = -PDG_TOP; code <= PDG_TOP; code++)
        if (code != 0 && dipolar_options_mass(run->settings->physics, code) == 0)
            codes[count++] = code;
    return count;
}

static void json_pieces(json *out, const double *pieces, int first) {
    for (int piece = first; piece < DIPOLAR_PIECES; piece++)
        dp_json_number(out, PIECES[piece], pieces[piece]);
}

static void json_thresholds(json *out, const operator_run *run, const collinear *terms, int parent) {
    dp_json_begin_array(out, "thresholds");
    for (int n = 0; n < run->info->thresholds && parent == DIPOLAR_PARENT_SAME; n++) {
        if (!has_threshold(run, terms, n))
            continue;
        dp_json_begin_object(out, NULL);
        dp_json_integer(out, "flavour", run->info->threshold_flavour[n]);
        dp_json_integer(out, "gluon", run->info->spectator[run->info->threshold_pair[n]]);
        dp_json_number(out, "x_plus", terms->x_plus[n]);
        json_pieces(out, terms->threshold_k + n * DIPOLAR_PIECES, DIPOLAR_PLUS);
        dp_json_end_object(out);
    }
    dp_json_end_array(out);
}

static void json_transitions(json *out, const operator_run *run, const collinear *terms, bool is_k) {
    for (int parent = 0; parent < DIPOLAR_PARENTS; parent++) {
        int codes[2 * PDG_TOP];
        const int count = list_parents(run, terms->leg, parent, codes);
        dp_json_begin_object(out, NULL);
        dp_json_integer(out, "leg", terms->leg);
        dp_json_integers(out, "from", codes, count);
        dp_json_integer(out, "to", run->born->flavours[terms->leg]);
        json_pieces(out, (is_k ? terms->k : terms->p) + parent * DIPOLAR_PIECES, DIPOLAR_REGULAR);
        if (is_k)
            json_thresholds(out, run, terms, parent);
        dp_json_end_object(out);
    }
}

static bool is_listed(const operator_run *run, int leg, int pair) {
    return pair == CONTRACTED ? run->born->colours[leg] != 1 : run->info->emitter[pair] == leg;
}

static void json_p_and_k(json *out, const operator_run *run, int64_t slot, int pair) {
    for (int is_k = 0; is_k < 2; is_k++) {
        dp_json_begin_array(out, is_k ? "K" : "P");
        for (int leg = 0; leg < run->born->incoming; leg++) {
            if (!is_listed(run, leg, pair))
                continue;
            const collinear terms = collinear_of(run, slot, leg, pair);
            json_transitions(out, run, &terms, is_k);
        }
        dp_json_end_array(out);
    }
}

static void json_values(json *out, const operator_run *run, int64_t slot) {
    const dipolar_operator_batch *batch = &run->batch;
    const dipolar_operators_info *info = run->info;
    if (info->has_borns) {
        dp_json_number(out, "born", batch->born[slot]);
        dp_json_numbers(out, "I", batch->i + 3 * slot, 3);
        if (batch->x)
            json_p_and_k(out, run, slot, CONTRACTED);
    }
    if (info->has_one_loop)
        dp_json_numbers(out, "virtual", batch->one_loop + 3 * slot, 3);
    json_momenta(out, batch->event + slot * 4 * run->born->legs, run->born->legs);
    dp_json_begin_array(out, "pairs");
    for (int pair = 0; pair < info->pairs; pair++) {
        dp_json_begin_object(out, NULL);
        dp_json_integer(out, "j", info->emitter[pair]);
        dp_json_integer(out, "k", info->spectator[pair]);
        dp_json_numbers(out, "I", batch->pair_i + 3 * (slot * info->pairs + pair), 3);
        if (info->has_borns)
            dp_json_number(out, "correlator", batch->pair_born[slot * info->pairs + pair]);
        if (batch->x && pair < info->incoming_pairs)
            json_p_and_k(out, run, slot, pair);
        dp_json_end_object(out);
    }
    dp_json_end_array(out);
}

static void print_row(const char *title, const double *values, int count) {
    printf("  %-28s", title);
    for (int n = 0; n < count; n++)
        printf(" % .12e", values[n]);
    printf("\n");
}

static void print_transitions(const operator_run *run, const collinear *terms, const char *whose) {
    const dipolar_label entering = dipolar_particle_label(run->born->flavours[terms->leg]);
    const char *other = run->born->flavours[terms->leg] == PDG_GLUON ? "q" : "g";
    char title[96];
    for (int row = 0; row < 2 * DIPOLAR_PARENTS; row++) {
        const int is_k = row / DIPOLAR_PARENTS, parent = row % DIPOLAR_PARENTS;
        (void)snprintf(title, sizeof title, "%s %s, %s > %s", is_k ? "K" : "P", whose,
                       parent == DIPOLAR_PARENT_SAME ? entering.text : other, entering.text);
        print_row(title, (is_k ? terms->k : terms->p) + parent * DIPOLAR_PIECES, DIPOLAR_PIECES);
    }
    for (int n = 0; n < run->info->thresholds; n++) {
        if (!has_threshold(run, terms, n))
            continue;
        (void)snprintf(title, sizeof title, "  %s at x+ = %.12f",
                       dipolar_particle_label(run->info->threshold_flavour[n]).text, terms->x_plus[n]);
        print_row(title, terms->threshold_k + n * DIPOLAR_PIECES, DIPOLAR_PIECES);
    }
}

/* P and K are listed contracted if they can be, and otherwise by pair. */
static void print_p_and_k(const operator_run *run, int64_t slot) {
    const dipolar_operators_info *info = run->info;
    printf("%30s %19s %19s %19s %19s\n", "", PIECES[0], PIECES[1], PIECES[2], PIECES[3]);
    for (int n = 0; n < (info->has_borns ? run->born->incoming : info->incoming_pairs); n++) {
        const int leg = info->has_borns ? n : info->emitter[n];
        char whose[40];
        if (run->born->colours[leg] == 1)
            continue;
        if (info->has_borns)
            (void)snprintf(whose, sizeof whose, "of leg %d", leg);
        else
            (void)snprintf(whose, sizeof whose, "per T%d.T%d", leg, info->spectator[n]);
        const collinear terms = collinear_of(run, slot, leg, info->has_borns ? CONTRACTED : n);
        print_transitions(run, &terms, whose);
    }
}

static void print_values(const operator_run *run, int64_t slot) {
    const dipolar_operators_info *info = run->info;
    if (info->has_borns)
        print_row("born", run->batch.born + slot, 1);
    printf("%30s %19s %19s %19s\n", "", "1/eps^2", "1/eps", "finite");
    for (int pair = 0; pair < info->pairs; pair++) {
        char title[40];
        (void)snprintf(title, sizeof title, "I per T%d.T%d", info->emitter[pair], info->spectator[pair]);
        print_row(title, run->batch.pair_i + 3 * (slot * info->pairs + pair), 3);
    }
    if (info->has_borns)
        print_row("I", run->batch.i + 3 * slot, 3);
    if (info->has_one_loop)
        print_row("virtual", run->batch.one_loop + 3 * slot, 3);
    if (run->batch.x && info->incoming_pairs > 0)
        print_p_and_k(run, slot);
}

void print_operators(const operator_run *run, const outcome *event) {
    if (!run->settings->json) {
        print_event_heading(event);
        if (!event->reason)
            print_values(run, event->slot);
        return;
    }
    json out = json_lines(stdout);
    json_begin_event(&out, event);
    if (!event->reason)
        json_values(&out, run, event->slot);
    dp_json_end_object(&out);
}
