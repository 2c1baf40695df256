#include "settings.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "report.h"
#include "values.h"

enum { DEFAULT_SEED = 1, KEY_SIZE = 64, PDG_TOP = 6, PDG_Z = 23, PDG_W = 24 };

bool particle_set_has(const particle_set *set, int code) {
    for (int i = 0; i < set->count; i++)
        if (set->codes[i] == abs(code))
            return true;
    return false;
}

/* Returns false if the set is full. */
static bool particle_set_add(particle_set *set, int code) {
    if (particle_set_has(set, code))
        return true;
    if (set->count == MAX_LISTED_PARTICLES)
        return false;
    set->codes[set->count++] = abs(code);
    return true;
}

static bool list_particle(particle_set *set, const char *name, int code) {
    return particle_set_add(set, code) || REJECT("--%s: more than %d particles", name, MAX_LISTED_PARTICLES);
}

static bool accepted(const char *name, dipolar_status status, const dipolar_error *error) {
    return status == DIPOLAR_OK || REJECT("--%s: %s", name, error->message);
}

static bool set_parameter(settings *chosen, const char *name, dipolar_parameter parameter, const char *text) {
    double value = 0;
    dipolar_error error;
    return parse_number(name, text, &value) &&
           accepted(name, dipolar_options_set(chosen->physics, parameter, value, &error), &error);
}

/* Splits "key=value". */
static bool split_pair(const char *name, const char *text, char key[KEY_SIZE], const char **value) {
    const size_t length = strcspn(text, "=");
    if (length == 0 || length >= KEY_SIZE || !text[length])
        return REJECT("--%s: '%s' is not of the form NAME=VALUE", name, text);
    memcpy(key, text, length);
    key[length] = '\0';
    *value = text + length + 1;
    return true;
}

static bool apply_mass(settings *chosen, const char *name, const char *text) {
    char particle[KEY_SIZE];
    const char *value = NULL;
    int code = 0;
    double mass = 0;
    dipolar_error error;
    return split_pair(name, text, particle, &value) &&
           accepted(name, dipolar_particle_code(particle, &code, &error), &error) &&
           parse_number(name, value, &mass) &&
           accepted(name, dipolar_options_set_mass(chosen->physics, code, mass, &error), &error) &&
           list_particle(&chosen->given_masses, name, code);
}

static bool apply_set(settings *chosen, const char *name, const char *text) {
    static const char *const keys[] = {"alpha_em", "mz", "wz", "mw", "ww", "sin2w", NULL};
    static const dipolar_parameter parameters[] = {DIPOLAR_ALPHA_EM, DIPOLAR_MZ, DIPOLAR_WZ,
                                                   DIPOLAR_MW,       DIPOLAR_WW, DIPOLAR_SIN2W};
    char key[KEY_SIZE];
    const char *value = NULL;
    int index = 0;
    if (!split_pair(name, text, key, &value) || !parse_choice(name, key, keys, &index))
        return false;
    const dipolar_parameter parameter = parameters[index];
    if ((parameter == DIPOLAR_MZ || parameter == DIPOLAR_MW) &&
        !list_particle(&chosen->given_masses, name, parameter == DIPOLAR_MZ ? PDG_Z : PDG_W))
        return false;
    return set_parameter(chosen, name, parameter, value);
}

static bool apply_alpha_s(settings *chosen, const char *name, const char *text) {
    return set_parameter(chosen, name, DIPOLAR_ALPHA_S, text);
}

static bool apply_kappa(settings *chosen, const char *name, const char *text) {
    return set_parameter(chosen, name, DIPOLAR_KAPPA, text);
}

static bool apply_nf(settings *chosen, const char *name, const char *text) {
    return set_parameter(chosen, name, DIPOLAR_NF, text);
}

static bool apply_tolerance(settings *chosen, const char *name, const char *text) {
    return set_parameter(chosen, name, DIPOLAR_TOLERANCE, text);
}

static bool apply_alpha_cut(settings *chosen, const char *name, const char *text) {
    static const char *const kinds[] = {"ff", "fi", "if", "ii", NULL};
    static const dipolar_parameter cuts[] = {DIPOLAR_ALPHA_CUT_FF, DIPOLAR_ALPHA_CUT_FI, DIPOLAR_ALPHA_CUT_IF,
                                             DIPOLAR_ALPHA_CUT_II};
    if (!strchr(text, '=')) {
        for (int kind = 0; kinds[kind]; kind++)
            if (!set_parameter(chosen, name, cuts[kind], text))
                return false;
        return true;
    }
    char key[KEY_SIZE];
    const char *value = NULL;
    int kind = 0;
    return split_pair(name, text, key, &value) && parse_choice(name, key, kinds, &kind) &&
           set_parameter(chosen, name, cuts[kind], value);
}

static bool apply_split_heavy(settings *chosen, const char *name, const char *text) {
    int code = 0;
    dipolar_error error;
    return accepted(name, dipolar_particle_code(text, &code, &error), &error) &&
           list_particle(&chosen->split_heavy, name, code);
}

/* Here and below, the choices are in the order of their enum. */
const char *const amplitudes_names[] = {"auto", "closed", "none", "recursion", NULL};

static bool apply_amplitudes(settings *chosen, const char *name, const char *text) {
    int index = 0;
    dipolar_error error;
    if (!parse_choice(name, text, amplitudes_names, &index))
        return false;
    chosen->amplitudes = (dipolar_amplitudes)index;
    return accepted(name, dipolar_options_set_amplitudes(chosen->physics, chosen->amplitudes, &error),
                    &error);
}

static bool apply_no_s_channel_w(settings *chosen, const char *name, const char *text) {
    (void)text;
    dipolar_error error;
    return accepted(name, dipolar_options_exclude_s_channel_w(chosen->physics, 1, &error), &error);
}

static bool apply_backend(settings *chosen, const char *name, const char *text) {
    static const char *const choices[] = {"auto", "cuda", "simd", "reference", NULL};
    int index = 0;
    const bool valid = parse_choice(name, text, choices, &index);
    chosen->engine.backend = (dipolar_backend)index;
    return valid;
}

static bool apply_instructions(settings *chosen, const char *name, const char *text) {
    static const char *const choices[] = {"auto", "baseline", "avx2", "avx512", NULL};
    int index = 0;
    const bool valid = parse_choice(name, text, choices, &index);
    chosen->engine.instruction_set = (dipolar_instruction_set)index;
    return valid;
}

static bool apply_specialise(settings *chosen, const char *name, const char *text) {
    static const char *const choices[] = {"auto", "always", "never", NULL};
    int index = 0;
    const bool valid = parse_choice(name, text, choices, &index);
    chosen->engine.specialise = (dipolar_specialise)index;
    return valid;
}

static bool apply_staging_bytes(settings *chosen, const char *name, const char *text) {
    return parse_count(name, text, 1, INT64_C(1) << 53, &chosen->engine.staging_bytes);
}

static bool set_int(const char *name, const char *text, int least, int most, int *value) {
    int64_t count = 0;
    const bool valid = parse_count(name, text, least, most, &count);
    *value = (int)count;
    return valid;
}

static bool apply_threads(settings *chosen, const char *name, const char *text) {
    return set_int(name, text, 1, DIPOLAR_MAX_THREADS, &chosen->engine.threads);
}

static bool apply_device(settings *chosen, const char *name, const char *text) {
    return set_int(name, text, 0, INT_MAX, &chosen->engine.device);
}

static bool apply_seed(settings *chosen, const char *name, const char *text) {
    return parse_unsigned(name, text, &chosen->seed);
}

static bool apply_json(settings *chosen, const char *name, const char *text) {
    (void)name;
    (void)text;
    chosen->json = true;
    return true;
}

const shared_option shared_options[] = {
    {{"mass", "NAME=GEV", "a mass, by name or PDG code (t=173, b=4.7, lighter quarks 0)"}, apply_mass, true},
    {{"set", "NAME=X", "alpha_em, mz, wz, mw, ww or sin2w"}, apply_set, true},
    {{"alpha-s", "X", "the strong coupling (0.118)"}, apply_alpha_s, false},
    {{"kappa", "X", "the free parameter of the gluon splittings (2/3)"}, apply_kappa, false},
    {{"alpha-cut", "[KIND=]X", "the alpha cut of every kind, or of ff, fi, if or ii (1)"},
     apply_alpha_cut,
     true},
    {{"nf", "N", "light flavours (the number of massless quarks)"}, apply_nf, false},
    {{"split-heavy", "b,t", "massive quarks that get g -> Q Qbar dipoles (none)"}, apply_split_heavy, true},
    {{"amplitudes", "NAME", "auto, closed, recursion or none (auto)"}, apply_amplitudes, false},
    {{"no-s-channel-w", NULL, "leave out the diagrams with a W in the s-channel"},
     apply_no_s_channel_w,
     false},
    {{"tolerance", "X", "relative errors up to this in an event are repaired (1e-6)"},
     apply_tolerance,
     false},
    {{"backend", "NAME", "auto, cuda, simd or reference (auto)"}, apply_backend, false},
    {{"instructions", "NAME", "for simd: auto, baseline, avx2 or avx512 (auto)"}, apply_instructions, false},
    {{"threads", "N", "CPU threads (OMP_NUM_THREADS, or all)"}, apply_threads, false},
    {{"device", "N", "for cuda: the device's number (0)"}, apply_device, false},
    {{"specialise", "WHEN", "for cuda: compile kernels for the plan: auto, always or never (auto)"},
     apply_specialise,
     false},
    {{"staging-bytes", "N", "for cuda: a cap on its buffers (what fills the device)"},
     apply_staging_bytes,
     false},
    {{"seed", "N", "the seed of generated events (1)"}, apply_seed, false},
    {{"json", NULL, "print JSON"}, apply_json, false},
    {{NULL, NULL, NULL}, NULL, false},
};

int settings_create(settings *chosen) {
    *chosen = (settings){.engine = {.size = sizeof chosen->engine}, .seed = DEFAULT_SEED};
    dipolar_error error;
    return dipolar_options_create(&chosen->physics, &error) == DIPOLAR_OK ? EXIT_OK : report_error(&error);
}

void settings_destroy(settings *chosen) { dipolar_options_destroy(chosen->physics); }

bool settings_complete(settings *chosen) {
    for (int i = 0; i < chosen->split_heavy.count; i++) {
        dipolar_error error;
        const int code = chosen->split_heavy.codes[i];
        if (!accepted("split-heavy", dipolar_options_split_heavy(chosen->physics, code, &error), &error))
            return false;
    }
    return true;
}

static int count_lighter_quarks(const dipolar_options *physics, int quark) {
    const double mass = dipolar_options_mass(physics, quark);
    int count = 0;
    for (int other = 1; other <= PDG_TOP; other++) {
        const double other_mass = dipolar_options_mass(physics, other);
        count += other_mass < mass || (other_mass == mass && other < quark);
    }
    return count;
}

void report_flavours_counted_twice(const settings *chosen) {
    const int light = (int)dipolar_options_get(chosen->physics, DIPOLAR_NF);
    for (int quark = 1; quark <= PDG_TOP; quark++) {
        const double mass = dipolar_options_mass(chosen->physics, quark);
        if (mass == 0 || !particle_set_has(&chosen->split_heavy, quark) ||
            count_lighter_quarks(chosen->physics, quark) >= light)
            continue;
        const char *name = dipolar_particle_name(quark);
        report("warning: I, P and K count %s twice, as one of the light flavours of --nf %d and with the "
               "mass %g "
               "for --split-heavy; lower --nf, or use --mass %s=0",
               name, light, mass, name);
    }
}

/* Missing amplitudes are bad input here. */
static int report_bad_process(const dipolar_error *error) {
    report("%s", error->message);
    return error->status == DIPOLAR_ERROR_MEMORY ? EXIT_FAILED : EXIT_BAD_INPUT;
}

int open_plan(const settings *chosen, const char *process, dipolar_plan **plan) {
    dipolar_error error;
    return dipolar_plan_parse(process, chosen->physics, plan, &error) == DIPOLAR_OK
               ? EXIT_OK
               : report_bad_process(&error);
}

int open_operators(const settings *chosen, const char *borns, const dipolar_operator_settings *conventions,
                   dipolar_operators **operators) {
    dipolar_error error;
    return dipolar_operators_parse(borns, chosen->physics, conventions, operators, &error) == DIPOLAR_OK
               ? EXIT_OK
               : report_bad_process(&error);
}

static const char *plural(int count) { return count == 1 ? "" : "s"; }

void report_fallback(const dipolar_engine_info *info) {
    if (info->fallback)
        report("using the %s back end (%s, %d thread%s), not cuda: %s", info->name, info->hardware,
               info->threads, plural(info->threads), info->fallback);
}

void report_note(const dipolar_engine_info *info) {
    if (info && info->note)
        report("note: %s", info->note);
}

void close_engine(dipolar_engine *engine) {
    report_note(dipolar_engine_describe(engine));
    dipolar_engine_destroy(engine);
}

int open_engine(const settings *chosen, dipolar_engine **engine) {
    dipolar_error error;
    if (dipolar_engine_create(&chosen->engine, engine, &error) != DIPOLAR_OK)
        return report_error(&error);
    report_fallback(dipolar_engine_describe(*engine));
    return EXIT_OK;
}

dipolar_engine *open_specialising_twin(const settings *chosen) {
    dipolar_engine_settings insisting = chosen->engine;
    insisting.specialise = DIPOLAR_SPECIALISE_ALWAYS;
    dipolar_engine *engine = NULL;
    dipolar_error error;
    if (dipolar_engine_create(&insisting, &engine, &error) != DIPOLAR_OK)
        report("note: only the general kernels are used, since %s", error.message);
    return engine;
}

/* Some commands say so before their first batch. */
static dipolar_engine_info as_announced(const settings *chosen, const dipolar_engine *engine) {
    dipolar_engine_info info = *dipolar_engine_describe(engine);
    info.specialised +=
        info.backend == DIPOLAR_BACKEND_CUDA && chosen->engine.specialise == DIPOLAR_SPECIALISE_ALWAYS;
    return info;
}

void json_engine(json *out, const settings *chosen, const dipolar_engine *engine) {
    const dipolar_engine_info *info = dipolar_engine_describe(engine);
    dp_json_string(out, "backend", info->name);
    dp_json_string(out, "hardware", info->hardware);
    dp_json_bool(out, "simulated", info->simulated);
    dp_json_bool(out, "specialised", as_announced(chosen, engine).specialised > 0);
    dp_json_integer(out, "threads", info->threads);
    dp_json_unsigned(out, "seed", chosen->seed);
}

void print_engine_info(const dipolar_engine_info *info, uint64_t seed) {
    printf("%-10s %s (%s%s%s), %d thread%s, seed %" PRIu64 "\n", "back end", info->name, info->hardware,
           info->simulated ? ", simulated" : "", info->specialised ? ", specialised" : "", info->threads,
           plural(info->threads), seed);
}

void print_engine(const settings *chosen, const dipolar_engine *engine) {
    const dipolar_engine_info info = as_announced(chosen, engine);
    print_engine_info(&info, chosen->seed);
}
