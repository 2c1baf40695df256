/* What libFuzzer calls. The argument --target=NAME chooses the target. */
#include "tests/fuzz/fuzz.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *argument;
    fuzz_target *run;
} TARGETS[] = {
    {"--target=card", fuzz_card},         {"--target=checkpoint", fuzz_checkpoint},
    {"--target=contract", fuzz_contract}, {"--target=hepmc2", fuzz_events},
    {"--target=hepmc3", fuzz_events},     {"--target=lhe", fuzz_events},
    {"--target=npy", fuzz_events},        {"--target=text", fuzz_events},
    {"--target=notation", fuzz_notation}, {"--target=override", fuzz_override},
    {"--target=pdf_grid", fuzz_pdf_grid}, {"--target=pdf_info", fuzz_pdf_info},
    {"--target=process", fuzz_process},   {"--target=result", fuzz_result},
};

const char TOY_INFO[] = "AlphaS_Type: ipol\nAlphaS_Qs: [1, 1e4]\nAlphaS_Vals: [0.4, 0.07]\n";
const char TOY_MEMBER[] = "Format: lhagrid1\n---\n1e-6 1\n1 1e4\n-5 -4 -3 -2 -1 1 2 3 4 5 21\n"
                          "1 1 1 2 2 3 4 1 1 1 9\n2 2 2 3 3 4 5 2 2 2 20\n"
                          "0 0 0 0 0 0 0 0 0 0 0\n0 0 0 0 0 0 0 0 0 0 0\n---\n";

static fuzz_target *chosen;
static dipolar_engine *engine;

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    for (int n = 1; n < *count; n++)
        for (size_t target = 0; target < COUNT_OF(TARGETS); target++)
            if (strcmp((*arguments)[n], TARGETS[target].argument) == 0)
                chosen = TARGETS[target].run;
    assert_int_equal(setenv("CMOCKA_TEST_ABORT", "1", 1), 0);
    if (!chosen)
        FAIL_TEST("name a target, as in %s", TARGETS[0].argument);
    const dipolar_engine_settings settings = {
        .size = sizeof settings, .backend = DIPOLAR_BACKEND_SIMD, .threads = 1};
    assert_succeeds(dipolar_engine_create(&settings, &engine, &error));
    enter_scratch_folder();
    write_toy(TOY_INFO, TOY_MEMBER);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    char *input = allocate((int64_t)size + 1, 1);
    chosen(memcpy(input, bytes, size), size);
    free(input);
    return 0;
}

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed) {
    uint64_t state = seed;
    if (choose_below(&state, 2) == 0)
        return LLVMFuzzerMutate(bytes, size, room);
    return (chosen == fuzz_checkpoint ? mutate_edits : mutate_text)((mutant){(char *)bytes, size, room},
                                                                    &state);
}

bool is_accepted(dipolar_status status, const dipolar_error *error) {
    if (status == DIPOLAR_OK)
        return true;
    if (error->status != status || status == DIPOLAR_ERROR_MEMORY || !*error->message ||
        strchr(error->message, '\n'))
        FAIL_TEST("the status %d came with %d, '%s'", (int)status, (int)error->status, error->message);
    return false;
}

char *take_line(char **rest) {
    char *line = *rest;
    if (!*line)
        return NULL;
    *rest += strcspn(line, "\n");
    if (**rest)
        *(*rest)++ = '\0';
    return line;
}

dipolar_engine *fuzz_engine(void) { return engine; }

void check_results(const dipolar_run_results *results) {
    assert_true(results->progress >= 0 && results->progress <= 1);
    assert_true(results->warm_up_points >= 0 && results->planned_points >= 0);
    for (int part = 0; part <= DIPOLAR_PART_SUM; part++) {
        assert_true(results->points[part] >= 0);
        for (int variation = 0; variation < results->variations; variation++) {
            const dipolar_estimate total = results->totals[part][variation];
            assert_true(isfinite(total.value) && isfinite(total.error) && total.error >= 0);
        }
    }
    for (int status = 0; status < DIPOLAR_EVENT_STATUS_LIMIT; status++)
        assert_true(results->statuses[status] >= 0);
}

void try_run(const dipolar_run_settings *settings) {
    /* So few events make the rounds short. */
    dipolar_run_settings brief = *settings;
    brief.events = brief.events > 0 && brief.events < 256 ? brief.events : 256;
    dipolar_run *run = NULL;
    dipolar_error error = {0};
    if (!is_accepted(dipolar_run_create(engine, &brief, &run, &error), &error))
        return;
    for (int step = 0; step < 8 && is_accepted(dipolar_run_step(run, 0, &error), &error); step++)
        check_results(dipolar_run_result(run));
    dipolar_run_destroy(run);
}
