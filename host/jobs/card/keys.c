/* The keys of a card, and the readers of the simple ones. */
#include <limits.h>
#include <string.h>

#include "host/jobs/card/card.h"

const char *const dp_part_names[DIPOLAR_PARTS + 1] = {"born", "virtual", "collinear", "real", NULL};

static dipolar_status read_process(setup *made, node *at, dipolar_error *error) {
    if (at->kind == NODE_NULL)
        return FAIL_NODE(at, error, "a card needs one, as in 'process: e+ e- > t t~'");
    const char *rest = NULL;
    TRY(dp_read_text(at, &rest, error));
    char *tidy = dp_allocate(&made->document, strlen(rest) + 1);
    if (!tidy)
        return FAIL_MEMORY(error);
    made->run.process = at->text = tidy;
    static const char BLANKS[] = " \t\r\n";
    for (rest += strspn(rest, BLANKS); *rest;) {
        const size_t blanks = strspn(rest, BLANKS);
        rest += blanks;
        if (blanks > 0 && *rest)
            *tidy++ = ' ';
        if (*rest)
            *tidy++ = *rest++;
    }
    return DIPOLAR_OK;
}

static dipolar_status read_beam_energies(setup *made, node *at, dipolar_error *error) {
    TRY(dp_read_list(&made->document, at, error));
    return dp_read_numbers(at, 2, made->run.beam_energies, error);
}

static dipolar_status read_sqrt_s(setup *made, node *at, dipolar_error *error) {
    const bool has_energies = dp_find(made->settings, "beam_energies")->kind != NODE_NULL;
    if (at->kind == NODE_NULL)
        return has_energies ? DIPOLAR_OK : FAIL_NODE(at, error, "a card needs it, or beam_energies, in GeV");
    if (has_energies)
        return FAIL_NODE(at, error, "give either this or beam_energies, not both");
    return dp_read_positive(at, &made->run.sqrt_s, error);
}

/* Bit i stands for choice i. The list is rewritten in that order. */
static dipolar_status read_set(setup *made, node *at, const char *const *choices, unsigned *bits,
                               dipolar_error *error) {
    TRY(dp_read_list(&made->document, at, error));
    if (at->count == 0)
        return FAIL_NODE(at, error, "the list is empty");
    FOR_EACH (item, at) {
        int index = 0;
        TRY(dp_read_choice(item, choices, &index, error));
        *bits |= 1U << index;
    }
    dp_reset(at, NODE_LIST);
    for (int i = 0; choices[i]; i++)
        if (*bits >> i & 1)
            (void)dp_add_text(&made->document, at, NULL, choices[i]);
    return DIPOLAR_OK;
}

static dipolar_status read_parts(setup *made, node *at, dipolar_error *error) {
    return read_set(made, at, dp_part_names, &made->run.parts, error);
}

static dipolar_status read_initial_states(setup *made, node *at, dipolar_error *error) {
    static const char *const STATES[] = {"gg", "qg", "qq", NULL};
    return read_set(made, at, STATES, &made->run.initial_states, error);
}

static dipolar_status read_pdf_member(setup *made, node *at, dipolar_error *error) {
    return dp_read_int(at, 0, 9999, &made->pdf_member, error);
}

static dipolar_status read_scale_variation(setup *made, node *at, dipolar_error *error) {
    return dp_read_flag(at, &made->run.vary_scales, error);
}

static dipolar_status read_between(node *at, double least, double most, double *value, dipolar_error *error) {
    TRY(dp_read_number(at, value, error));
    if (*value < least || *value > most)
        return FAIL_NODE(at, error, "'%.60s' is not from %g to %g", at->text, least, most);
    return DIPOLAR_OK;
}

static dipolar_status read_smearing(setup *made, node *at, dipolar_error *error) {
    return read_between(at, 0, 1, &made->run.smearing, error);
}

static dipolar_status read_int64(node *at, uint64_t least, int64_t *value, dipolar_error *error) {
    uint64_t count = 0;
    TRY(dp_read_count(at, least, UINT64_C(1) << 53, &count, error));
    *value = (int64_t)count;
    return DIPOLAR_OK;
}

static dipolar_status read_events(setup *made, node *at, dipolar_error *error) {
    return read_int64(at, 1, &made->run.events, error);
}

static dipolar_status read_precision(setup *made, node *at, dipolar_error *error) {
    if (at->kind == NODE_NULL && made->run.events > 0)
        return DIPOLAR_OK;
    if (at->kind == NODE_NULL) {
        at->kind = NODE_PLAIN;
        at->text = "1e-3";
    }
    return read_between(at, 1e-9, 1, &made->run.precision, error);
}

static dipolar_status read_seed(setup *made, node *at, dipolar_error *error) {
    return dp_read_count(at, 0, UINT64_MAX, &made->run.seed, error);
}

static dipolar_status read_batch(setup *made, node *at, dipolar_error *error) {
    return read_int64(at, 1, &made->run.batch, error);
}

/* Here and below, the choices are in the order of their enum. */
static dipolar_status read_backend(setup *made, node *at, dipolar_error *error) {
    static const char *const CHOICES[] = {"auto", "cuda", "simd", "reference", NULL};
    int index = 0;
    TRY(dp_read_choice(at, CHOICES, &index, error));
    made->engine.backend = (dipolar_backend)index;
    return DIPOLAR_OK;
}

static dipolar_status read_instructions(setup *made, node *at, dipolar_error *error) {
    static const char *const CHOICES[] = {"auto", "baseline", "avx2", "avx512", NULL};
    int index = 0;
    TRY(dp_read_choice(at, CHOICES, &index, error));
    made->engine.instruction_set = (dipolar_instruction_set)index;
    return DIPOLAR_OK;
}

static dipolar_status read_scheme(setup *made, node *at, dipolar_error *error) {
    static const char *const CHOICES[] = {"msbar", "dis", NULL};
    int index = 0;
    TRY(dp_read_choice(at, CHOICES, &index, error));
    made->run.scheme = (dipolar_scheme)index;
    return DIPOLAR_OK;
}

static dipolar_status read_threads(setup *made, node *at, dipolar_error *error) {
    return dp_read_int(at, 1, DIPOLAR_MAX_THREADS, &made->engine.threads, error);
}

static dipolar_status read_device(setup *made, node *at, dipolar_error *error) {
    return dp_read_int(at, 0, INT_MAX, &made->engine.device, error);
}

static dipolar_status read_specialise(setup *made, node *at, dipolar_error *error) {
    static const char *const CHOICES[] = {"auto", "always", "never", NULL};
    int index = 0;
    TRY(dp_read_choice(at, CHOICES, &index, error));
    made->engine.specialise = (dipolar_specialise)index;
    return DIPOLAR_OK;
}

static dipolar_status read_staging_bytes(setup *made, node *at, dipolar_error *error) {
    return read_int64(at, 1, &made->engine.staging_bytes, error);
}

static dipolar_status read_output(setup *made, node *at, dipolar_error *error) {
    return dp_read_text(at, &made->output, error);
}

static dipolar_status read_event_file(setup *made, node *at, dipolar_error *error) {
    static const char *const ENDINGS[] = {".hepmc", ".hepmc.gz", ".hepmc3", ".hepmc3.gz", ".lhe", ".lhe.gz"};
    enum { LONGEST = 128 };
    TRY(dp_read_text(at, &made->event_file, error));
    if (!made->output)
        return FAIL_NODE(at, error, "the file goes in the output folder, so the card needs the key 'output'");
    const size_t length = strlen(made->event_file);
    if (strchr(made->event_file, '/') || length > LONGEST)
        return FAIL_NODE(at, error, "give a name of at most %d bytes, without a folder", LONGEST);
    for (size_t i = 0; i < sizeof ENDINGS / sizeof *ENDINGS; i++) {
        const size_t tail = strlen(ENDINGS[i]);
        if (length > tail && strcmp(made->event_file + length - tail, ENDINGS[i]) == 0) {
            made->writer.format = strstr(ENDINGS[i], "lhe") ? DIPOLAR_FORMAT_LHE : DIPOLAR_FORMAT_HEPMC3;
            made->writer.gzip = strstr(ENDINGS[i], "gz") != NULL;
            return DIPOLAR_OK;
        }
    }
    return FAIL_NODE(at, error, "the name must end in .hepmc, .hepmc3 or .lhe, with or without .gz");
}

static dipolar_status read_checkpoint_seconds(setup *made, node *at, dipolar_error *error) {
    return read_between(at, 0, 1e9, &made->checkpoint_seconds, error);
}

/* The next two are for the report, which takes them from the settings. */
static dipolar_status read_title(setup *made, node *at, dipolar_error *error) {
    (void)made;
    const char *title = NULL;
    return dp_read_text(at, &title, error);
}

static dipolar_status read_yoda(setup *made, node *at, dipolar_error *error) {
    static const char *const CHOICES[] = {"v3", "v2", NULL};
    (void)made;
    int index = 0;
    return dp_read_choice(at, CHOICES, &index, error);
}

static const char OPTIONAL[] = "";

typedef struct card_key {
    const char *name;
    key_role role;
    key_reader *read;
    const char *standard; /* In YAML; or OPTIONAL; or NULL to leave it to the reader. */
} card_key;

/* In the order in which they are read and recorded. A new key needs a `standard`, for the files that lack it.
 * The row without a name stands for each parameter of the model that is in no group and has no row here. */
static const card_key KEYS[] = {
    {"process", ROLE_PHYSICS, read_process, NULL},
    {"beam_energies", ROLE_PHYSICS, read_beam_energies, OPTIONAL},
    {"sqrt_s", ROLE_PHYSICS, read_sqrt_s, NULL},
    {"masses", ROLE_PHYSICS, dp_read_masses, "{}"},
    {"set", ROLE_PHYSICS, dp_read_electroweak, "{}"},
    {"pdf_member", ROLE_PHYSICS, read_pdf_member, "0"},
    {"pdf", ROLE_LOOKS, dp_read_pdf, OPTIONAL},
    {"pdf_checksum", ROLE_PHYSICS, dp_read_pdf_checksum, NULL},
    {"scheme", ROLE_PHYSICS, read_scheme, "msbar"},
    {"alpha_s", ROLE_PHYSICS, dp_read_alpha_s, NULL},
    {"mu_r", ROLE_PHYSICS, dp_read_scale, OPTIONAL},
    {"mu_f", ROLE_PHYSICS, dp_read_scale, OPTIONAL},
    {"scale_variation", ROLE_PHYSICS, read_scale_variation, "false"},
    {"parts", ROLE_PHYSICS, read_parts, "[born, virtual, collinear, real]"},
    {"initial_states", ROLE_PHYSICS, read_initial_states, OPTIONAL},
    {NULL, ROLE_PHYSICS, dp_read_parameter, NULL},
    {"alpha_cut", ROLE_PHYSICS, dp_read_alpha_cut, "{}"},
    {"split_heavy", ROLE_PHYSICS, dp_read_split_heavy, "[]"},
    {"no_s_channel", ROLE_PHYSICS, dp_read_exclusions, OPTIONAL},
    {"no_t_channel", ROLE_PHYSICS, dp_read_exclusions, OPTIONAL},
    {"blha", ROLE_PHYSICS, dp_read_blha, OPTIONAL},
    {"jets", ROLE_PHYSICS, dp_read_jets, OPTIONAL},
    {"cuts", ROLE_PHYSICS, dp_read_cuts, "[]"},
    {"histograms", ROLE_PHYSICS, dp_read_histograms, "{}"},
    {"smearing", ROLE_PHYSICS, read_smearing, "0"},
    {"events", ROLE_SAMPLE, read_events, OPTIONAL},
    {"precision", ROLE_SAMPLE, read_precision, NULL},
    {"seed", ROLE_SAMPLE, read_seed, "1"},
    {"backend", ROLE_MACHINE, read_backend, "auto"},
    {"instructions", ROLE_MACHINE, read_instructions, "auto"},
    {"threads", ROLE_MACHINE, read_threads, OPTIONAL},
    {"device", ROLE_MACHINE, read_device, "0"},
    {"specialise", ROLE_MACHINE, read_specialise, "auto"},
    {"staging_bytes", ROLE_MACHINE, read_staging_bytes, OPTIONAL},
    {"batch", ROLE_MACHINE, read_batch, OPTIONAL},
    {"output", ROLE_MACHINE, read_output, OPTIONAL},
    {"checkpoint_seconds", ROLE_MACHINE, read_checkpoint_seconds, "30"},
    {"event_file", ROLE_SAMPLE, read_event_file, OPTIONAL},
    {"title", ROLE_LOOKS, read_title, OPTIONAL},
    {"yoda", ROLE_LOOKS, read_yoda, "v3"},
};
enum { KEY_ROWS = sizeof KEYS / sizeof *KEYS, MOST_CARD_KEYS = KEY_ROWS + DIPOLAR_MAX_PARAMETERS };

/* NULL for a key that has no row of its own. */
static const card_key *find_key(const char *name) {
    for (const card_key *key = KEYS; key < KEYS + KEY_ROWS; key++)
        if (key->name && strcmp(key->name, name) == 0)
            return key;
    return NULL;
}

/* Every key with its name, and then an entry without one. */
static void list_keys(card_key keys[MOST_CARD_KEYS]) {
    for (const card_key *key = KEYS; key < KEYS + KEY_ROWS; key++) {
        if (key->name)
            *keys++ = *key;
        const dipolar_parameter_info *info = NULL;
        for (int parameter = 0; !key->name && (info = dipolar_parameter_describe(parameter)); parameter++)
            if (!info->group && !find_key(info->name))
                *keys++ = (card_key){info->name, key->role, key->read, key->standard};
    }
    *keys = (card_key){0};
}

key_role dp_key_role(const char *key) { return find_key(key) ? find_key(key)->role : ROLE_PHYSICS; }

/* A null node for a key without a default. */
static dipolar_status parse_default(document *owner, const card_key *key, node **value,
                                    dipolar_error *error) {
    const char *text = key && key->standard ? key->standard : "";
    return dp_parse_yaml(owner, "the default", false, text, strlen(text), MOST_KEYS, value, error);
}

static bool is_default(const node *setting) {
    const card_key *key = find_key(setting->key);
    if (!key && dp_is_default_parameter(NULL, setting))
        return true;
    document scratch = {0};
    node *standard = NULL;
    const bool same =
        parse_default(&scratch, key, &standard, NULL) == DIPOLAR_OK && dp_same(setting, standard);
    dp_document_free(&scratch);
    return same;
}

/* Whether `other` has all that `setting` has, apart from parameters at their defaults. */
static bool is_matched(const node *setting, const node *other) {
    if (!other)
        return is_default(setting);
    if (setting->kind != NODE_MAP || other->kind != NODE_MAP)
        return dp_same(setting, other);
    FOR_EACH (member, setting) {
        const node *match = dp_find(other, member->key);
        if (match ? !dp_same(member, match) : !dp_is_default_parameter(setting->key, member))
            return false;
    }
    return true;
}

static const char *differing_among(const node *ours, const node *theirs, key_role last) {
    FOR_EACH (setting, ours)
        if (dp_key_role(setting->key) <= last && !is_matched(setting, dp_find(theirs, setting->key)))
            return setting->key;
    return NULL;
}

const char *dp_differing_key(const node *a, const node *b, key_role last) {
    const char *key = differing_among(a, b, last);
    return key ? key : differing_among(b, a, last);
}

static dipolar_status gather_settings(setup *made, const card_key *keys, const node *root,
                                      dipolar_error *error) {
    const char *names[MOST_CARD_KEYS] = {0};
    for (int i = 0; keys[i].name; i++)
        names[i] = keys[i].name;
    TRY(dp_refuse_foreign_keys(root, error));
    TRY(dp_read_map(root, names, error));

    made->settings =
        dp_add_copy(&made->document, NULL, NULL, &(node){.kind = NODE_MAP, .source = root->source});
    for (const card_key *key = keys; key->name; key++) {
        node *given = dp_find(root, key->name);
        if (!given || given->kind == NODE_NULL) {
            TRY(parse_default(&made->document, key, &given, error));
            given->source = NULL;
        }
        (void)dp_add_copy(&made->document, made->settings, key->name, given);
    }
    return made->document.failed ? FAIL_MEMORY(error) : DIPOLAR_OK;
}

dipolar_status dp_setup_read(setup *made, const dipolar_card *card, dipolar_error *error) {
    card_key keys[MOST_CARD_KEYS];
    list_keys(keys);
    TRY(gather_settings(made, keys, card->root, error));
    TRY(dipolar_options_create(&made->options, error));
    TRY(dipolar_options_set_stop(made->options, made->should_stop, made->stop_user, error));
    TRY(dipolar_analysis_create(&made->analysis, error));
    made->run = (dipolar_run_settings){
        .size = sizeof made->run, .options = made->options, .analysis = made->analysis};
    made->engine.size = sizeof made->engine;
    made->writer.size = sizeof made->writer;
    for (const card_key *key = keys; key->name; key++) {
        node *setting = dp_find(made->settings, key->name);
        if (setting->kind != NODE_NULL || key->standard != OPTIONAL)
            TRY(key->read(made, setting, error));
        if (made->document.failed)
            return FAIL_MEMORY(error);
    }
    return DIPOLAR_OK;
}

void dp_setup_free(setup *made) {
    dipolar_analysis_destroy(made->analysis);
    dipolar_blha_destroy(made->blha);
    dipolar_pdf_destroy(made->pdf);
    dipolar_options_destroy(made->options);
    dp_document_free(&made->document);
}
