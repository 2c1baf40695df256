/* Cards and their overrides, as far as the first steps of their runs. No job is made, so nothing is written
 * and no BLHA library is started. */
#include <stdlib.h>
#include <string.h>

#include "host/jobs/card/card.h"
#include "host/model/process_text.h"
#include "tests/fuzz/fuzz.h"

/* The recorded settings are a card too, of the same run. Resuming and merging rely on it. */
static void check_recorded_settings(const setup *first) {
    text_buffer json = {0};
    dp_print_json(&json, first->settings, 0);
    dipolar_card *card = NULL;
    setup second = {0};
    assert_succeeds(dipolar_card_parse(json.bytes, &card, &error));
    assert_succeeds(dp_setup_read(&second, card, &error));
    const char *key = dp_differing_key(first->settings, second.settings, ROLE_LOOKS);
    if (key)
        FAIL_TEST("'%s' changes when %s is read", key, json.bytes);
    dp_setup_free(&second);
    dipolar_card_destroy(card);
    dp_text_free(&json);
}

/* The amplitudes of more legs take seconds to plan. */
static bool is_quick(const char *process) {
    typed_process typed = {0};
    return dp_read_process(process, AS_RUN, &typed, NULL) != DIPOLAR_OK || typed.flavours.legs <= 4;
}

static void use(dipolar_card *card) {
    const node *pdf = dp_find(card->root, "pdf");
    if (pdf && pdf->text)
        assert_succeeds(dipolar_card_set(card, "pdf=./toy", &error));
    setup made = {0};
    dipolar_error error = {0};
    if (is_accepted(dp_setup_read(&made, card, &error), &error)) {
        check_recorded_settings(&made);
        if (is_quick(made.run.process))
            try_run(&made.run);
    }
    dp_setup_free(&made);
}

void fuzz_card(const char *input, size_t size) {
    write_whole("card.yaml", input, size);
    dipolar_card *card = NULL;
    dipolar_error error = {0};
    if (is_accepted(dipolar_card_read("card.yaml", &card, &error), &error))
        use(card);
    else
        assert_ptr_equal(strstr(error.message, "card.yaml:"), error.message);
    dipolar_card_destroy(card);
}

/* Each line is an override. */
void fuzz_override(const char *input, size_t size) {
    (void)size;
    dipolar_card *card = NULL;
    assert_succeeds(dipolar_card_parse("process: e+ e- > t t~\nsqrt_s: 500\nparts: born\nalpha_cut: 0.5\n"
                                       "histograms: {h: {observable: pt(t), bins: 2, range: [0, 200]}}",
                                       &card, &error));
    char *lines = strdup(input), *rest = lines;
    dipolar_error error = {0};
    bool has_changed = false;
    for (const char *line; (line = take_line(&rest));)
        has_changed |= is_accepted(dipolar_card_set(card, line, &error), &error);
    if (has_changed)
        use(card);
    free(lines);
    dipolar_card_destroy(card);
}
