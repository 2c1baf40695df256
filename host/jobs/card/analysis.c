/* The keys for scales, jets, cuts and histograms. */
#include <math.h>
#include <string.h>
#include <strings.h>

#include "host/jobs/card/card.h"

dipolar_status dp_read_scale(setup *made, node *at, dipolar_error *error) {
    const dipolar_scale which = strcmp(at->key, "mu_r") == 0 ? DIPOLAR_MU_R : DIPOLAR_MU_F;
    const char *formula = NULL;
    TRY(dp_read_text(at, &formula, error));
    const size_t length = strlen(formula);
    if (strspn(formula, "0123456789,.") == length)
        TRY(dp_check_comma(at, error));
    if (dp_scan_number(formula, length, &at->number))
        at->kind = NODE_NUMBER;
    if (at->kind == NODE_NUMBER && strchr(formula, ',')) {
        char *with_points = dp_allocate(&made->document, length + 1);
        if (!with_points)
            return FAIL_MEMORY(error);
        for (size_t i = 0; i < length; i++)
            with_points[i] = (char)(formula[i] == ',' ? '.' : formula[i]);
        formula = with_points;
    }
    return dp_blame(at, dipolar_analysis_set_scale(made->analysis, which, formula, error), error);
}

static dipolar_status read_optional(const node *map, const char *key, double *value, dipolar_error *error) {
    node *member = dp_find(map, key);
    return member ? dp_read_positive(member, value, error) : DIPOLAR_OK;
}

dipolar_status dp_read_jets(setup *made, node *at, dipolar_error *error) {
    static const char *const KEYS[] = {"algorithm",    "radius",     "y_cut", "pt_min",
                                       "rapidity_max", "with_heavy", NULL};
    static const char *const ALGORITHMS[] = {"anti-kt", "durham", NULL};
    dp_expand_shorthand(&made->document, at);
    TRY(dp_read_map(at, KEYS, error));
    node *algorithm = NULL;
    int index = 0;
    TRY(dp_require(at, "algorithm", &algorithm, error));
    TRY(dp_read_choice(algorithm, ALGORITHMS, &index, error));

    dipolar_jet_settings jets = {.size = sizeof jets,
                                 .algorithm = index == 0 ? DIPOLAR_JETS_ANTI_KT : DIPOLAR_JETS_DURHAM};
    TRY(read_optional(at, "radius", &jets.radius, error));
    TRY(read_optional(at, "y_cut", &jets.y_cut, error));
    TRY(read_optional(at, "pt_min", &jets.pt_min, error));
    TRY(read_optional(at, "rapidity_max", &jets.rapidity_max, error));
    if (dp_find(at, "with_heavy"))
        TRY(dp_read_flag(dp_find(at, "with_heavy"), &jets.with_heavy, error));
    return dp_blame(at, dipolar_analysis_set_jets(made->analysis, &jets, error), error);
}

/* A cut as written: two or three terms, with a relation between each and the next. */
typedef struct comparison {
    int terms;
    struct {
        const char *text;
        size_t length;
    } term[3];
    char sign[2]; /* '<', '>' or '=' */
    bool is_strict[2];
} comparison;

static bool split_comparison(const char *text, comparison *parsed) {
    for (int i = 0; i < 3; i++) {
        text += strspn(text, " \t");
        size_t length = strcspn(text, "<>=");
        const char *relation = text + length;
        while (length > 0 && strchr(" \t", text[length - 1]))
            length--;
        parsed->term[i].text = text;
        parsed->term[i].length = length;
        parsed->terms = i + 1;
        if (!*relation || i == 2)
            return i > 0 && !*relation;
        parsed->sign[i] = *relation;
        parsed->is_strict[i] = *relation != '=' && relation[1] != '=';
        text = relation + 1 + (relation[1] == '=');
    }
    return false;
}

/* Narrows `range` by the number in `term`, which stands beside the observable's term `subject`. */
static bool apply_bound(const comparison *cut, int term, int subject, bool is_discrete, double range[2]) {
    const int relation = term < subject ? term : subject;
    const char sign = cut->sign[relation];
    const bool is_lower = (sign == '<') == (term < subject);
    double bound = 0;
    if (!dp_scan_number(cut->term[term].text, cut->term[term].length, &bound) || isfinite(range[!is_lower]))
        return false;
    if (is_discrete && cut->is_strict[relation])
        bound = is_lower ? floor(bound) + 1 : ceil(bound) - 1;
    range[!is_lower] = bound;
    if (sign == '=')
        range[is_lower] = bound;
    return sign != '=' || cut->terms == 2;
}

static dipolar_status read_cut(setup *made, node *at, dipolar_error *error) {
    static const char FORMS[] = "a cut is written as 'pt(t) > 50', '60 < m(e+ e-) < 120' or 'njets = 2'";
    const char *text = NULL;
    comparison cut = {0};
    if (dp_read_text(at, &text, NULL) != DIPOLAR_OK)
        return FAIL_NODE(at, error, "%s", FORMS);
    bool valid = split_comparison(text, &cut);
    double number = 0;
    const int subject = valid && dp_scan_number(cut.term[0].text, cut.term[0].length, &number);
    const char *observable = dp_keep(&made->document, cut.term[subject].text, cut.term[subject].length);
    if (!observable)
        return FAIL_MEMORY(error);
    double range[2] = {-INFINITY, INFINITY};
    valid = valid && (cut.terms == 2 || subject == 1);
    for (int term = 0; valid && term < cut.terms; term++)
        valid =
            term == subject || apply_bound(&cut, term, subject, strcasecmp(observable, "njets") == 0, range);
    /* In a list on one line, a decimal comma splits the cut and leaves its decimals. */
    const bool blames_comma = strchr(text, ',') || !text[strspn(text, "0123456789")];
    if (!valid)
        return FAIL_NODE(at, error, "'%.80s' is not understood; %s%s", text, FORMS,
                         blames_comma ? ", with decimal points and no commas" : "");
    return dp_blame(at, dipolar_analysis_add_cut(made->analysis, observable, range[0], range[1], error),
                    error);
}

dipolar_status dp_read_cuts(setup *made, node *at, dipolar_error *error) {
    TRY(dp_read_list(&made->document, at, error));
    FOR_EACH (cut, at)
        TRY(read_cut(made, cut, error));
    return DIPOLAR_OK;
}

bool dp_is_histogram_name(const char *name) {
    const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-");
    return length > 0 && length <= 64 && !name[length] && name[0] != '-';
}

typedef struct binning {
    int bins;
    double *edges;
} binning;

static dipolar_status read_edges(setup *made, node *edges, binning *made_bins, dipolar_error *error) {
    if (dp_find(edges->parent, "bins") || dp_find(edges->parent, "range"))
        return FAIL_NODE(edges, error, "give either these, or bins and range");
    const int count = edges->kind == NODE_LIST ? (int)edges->count : 0;
    *made_bins = (binning){count - 1, dp_allocate(&made->document, (size_t)count * sizeof(double))};
    return made_bins->edges ? dp_read_numbers(edges, count, made_bins->edges, error) : FAIL_MEMORY(error);
}

static dipolar_status read_range(setup *made, const node *at, bool is_log, binning *made_bins,
                                 dipolar_error *error) {
    node *count = NULL;
    node *range = NULL;
    int bins = 0;
    double ends[2] = {0};
    TRY(dp_require(at, "bins", &count, error));
    TRY(dp_require(at, "range", &range, error));
    TRY(dp_read_int(count, 1, DIPOLAR_MAX_BINS, &bins, error));
    TRY(dp_read_numbers(range, 2, ends, error));
    if (is_log && !(ends[0] > 0))
        return FAIL_NODE(range, error, "with log, it must begin above 0");
    double *edges = dp_allocate(&made->document, (size_t)(bins + 1) * sizeof *edges);
    if (!edges)
        return FAIL_MEMORY(error);
    edges[0] = ends[0];
    for (int i = 1; i < bins; i++)
        edges[i] = is_log ? ends[0] * pow(ends[1] / ends[0], (double)i / bins)
                          : (ends[0] * (bins - i) + ends[1] * i) / bins;
    edges[bins] = ends[1];
    *made_bins = (binning){bins, edges};
    return DIPOLAR_OK;
}

static dipolar_status check_name(const node *at, dipolar_error *error) {
    if (!dp_is_histogram_name(at->key))
        return FAIL_NODE(at, error,
                         "a name has up to 64 letters, digits, '_' and '-', since it names a file");
    for (const node *earlier = at->parent->first; earlier != at; earlier = earlier->next)
        if (strcasecmp(earlier->key, at->key) == 0)
            return FAIL_NODE(at, error, "the name differs from '%s' in case alone", earlier->key);
    return DIPOLAR_OK;
}

static dipolar_status read_histogram(setup *made, node *at, dipolar_error *error) {
    static const char *const KEYS[] = {"observable", "bins", "range", "edges", "log", "label", NULL};
    TRY(check_name(at, error));
    TRY(dp_read_map(at, KEYS, error));
    node *member = NULL;
    const char *observable = NULL;
    const char *label = NULL;
    int is_log = 0;
    TRY(dp_require(at, "observable", &member, error));
    TRY(dp_read_text(member, &observable, error));
    if ((member = dp_find(at, "label")))
        TRY(dp_read_text(member, &label, error));
    if ((member = dp_find(at, "log")))
        TRY(dp_read_flag(member, &is_log, error));
    binning axis = {0};
    member = dp_find(at, "edges");
    TRY(member ? read_edges(made, member, &axis, error) : read_range(made, at, is_log, &axis, error));
    return dp_blame(
        at, dipolar_analysis_add_histogram(made->analysis, observable, axis.bins, axis.edges, error), error);
}

dipolar_status dp_read_histograms(setup *made, node *at, dipolar_error *error) {
    TRY(dp_read_map(at, NULL, error));
    FOR_EACH (histogram, at)
        TRY(read_histogram(made, histogram, error));
    return DIPOLAR_OK;
}
