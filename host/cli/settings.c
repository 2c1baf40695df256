#include "settings.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>

#include "report.h"
#include "values.h"

enum { DEFAULT_SEED = 1 };

/* Here and below, the choices are in the order of their enum. */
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

static const shared_option ENGINE_FLAGS[] = {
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

const shared_option *shared_options(void) {
    static shared_option all[MAX_PHYSICS_FLAGS + sizeof ENGINE_FLAGS / sizeof *ENGINE_FLAGS];
    if (!all[0].option.name)
        memcpy(all + list_physics_flags(all), ENGINE_FLAGS, sizeof ENGINE_FLAGS);
    return all;
}

int settings_create(settings *chosen) {
    *chosen = (settings){.engine = {.size = sizeof chosen->engine}, .seed = DEFAULT_SEED};
    dipolar_error error;
    return dipolar_options_create(&chosen->physics, &error) == DIPOLAR_OK ? EXIT_OK : report_error(&error);
}

void settings_destroy(settings *chosen) { dipolar_options_destroy(chosen->physics); }

/* Missing amplitudes are bad input here. */
static int report_bad_process(const dipolar_error *error) {
    report("%s", error->message);
    return error->status == DIPOLAR_ERROR_MEMORY ? EXIT_FAILED : EXIT_BAD_INPUT;
}

static int report_caution(const char *caution) {
    if (caution)
        report("warning: %s", caution);
    return EXIT_OK;
}

int open_plan(const settings *chosen, const char *process, dipolar_plan **plan) {
    dipolar_error error;
    return dipolar_plan_parse(process, chosen->physics, plan, &error) == DIPOLAR_OK
               ? report_caution(dipolar_plan_caution(*plan))
               : report_bad_process(&error);
}

int open_operators(const settings *chosen, const char *borns, const dipolar_operator_settings *conventions,
                   dipolar_operators **operators) {
    dipolar_error error;
    return dipolar_operators_parse(borns, chosen->physics, conventions, operators, &error) == DIPOLAR_OK
               ? report_caution(dipolar_operators_describe(*operators)->caution)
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
