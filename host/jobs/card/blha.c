/* The key for loops from an outside library. */
#include "host/jobs/card/card.h"

static dipolar_status read_settings(node *at, dipolar_blha_settings *settings, dipolar_error *error) {
    const struct {
        const char *key, **text;
    } texts[] = {{"library", &settings->library},
                 {"contract", &settings->contract},
                 {"prefix", &settings->prefix},
                 {"model", &settings->model}};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        if (dp_find(at, texts[i].key))
            TRY(dp_read_text(dp_find(at, texts[i].key), texts[i].text, error));
    if (dp_find(at, "tolerance"))
        TRY(dp_read_positive(dp_find(at, "tolerance"), &settings->tolerance, error));
    if (dp_find(at, "accuracy"))
        TRY(dp_read_positive(dp_find(at, "accuracy"), &settings->accuracy, error));
    return dp_find(at, "rescale") ? dp_read_flag(dp_find(at, "rescale"), &settings->rescale, error)
                                  : DIPOLAR_OK;
}

static dipolar_status read_lines(setup *made, node *at, dipolar_error *error) {
    TRY(dp_read_list(&made->document, at, error));
    FOR_EACH (item, at) {
        const char *line = NULL;
        TRY(dp_read_text(item, &line, error));
        TRY(dp_blame(item, dipolar_blha_add_line(made->blha, line, error), error));
    }
    return DIPOLAR_OK;
}

static dipolar_status read_parameters(setup *made, node *at, dipolar_error *error) {
    TRY(dp_read_map(at, NULL, error));
    FOR_EACH (item, at) {
        double value = 0;
        TRY(dp_read_number(item, &value, error));
        TRY(dp_blame(item, dipolar_blha_add_parameter(made->blha, item->key, value, error), error));
    }
    return DIPOLAR_OK;
}

/* Nothing is loaded yet. */
dipolar_status dp_read_blha(setup *made, node *at, dipolar_error *error) {
    static const char *const KEYS[] = {"library",    "contract",  "prefix",   "model",   "lines",
                                       "parameters", "tolerance", "accuracy", "rescale", NULL};
    TRY(dp_read_map(at, KEYS, error));
    dipolar_blha_settings settings = {.size = sizeof settings, .options = made->options};
    TRY(read_settings(at, &settings, error));
    TRY(dp_blame(at, dipolar_blha_create(&settings, &made->blha, error), error));
    if (dp_find(at, "lines"))
        TRY(read_lines(made, dp_find(at, "lines"), error));
    return dp_find(at, "parameters") ? read_parameters(made, dp_find(at, "parameters"), error) : DIPOLAR_OK;
}

dipolar_status dp_setup_start_blha(setup *made, dipolar_error *error) {
    if (!made->blha || !(made->run.parts >> DIPOLAR_PART_VIRTUAL & 1))
        return DIPOLAR_OK;
    node *library = NULL;
    TRY(dp_require(dp_find(made->settings, "blha"), "library", &library, error));
    TRY(dipolar_blha_add_run(made->blha, &made->run, error));
    made->run.blha = made->blha;
    return dipolar_blha_start(made->blha, error);
}

static dipolar_status write_order(setup *made, const dipolar_card *card, const char *path,
                                  dipolar_error *error) {
    TRY(dp_setup_read(made, card, error));
    const dipolar_blha_settings plain = {.size = sizeof plain, .options = made->options};
    if (!made->blha)
        TRY(dipolar_blha_create(&plain, &made->blha, error));
    TRY(dipolar_blha_add_run(made->blha, &made->run, error));
    return dipolar_blha_write_order(made->blha, path, error);
}

dipolar_status dipolar_card_write_order(const dipolar_card *card, const char *path, dipolar_error *error) {
    REQUIRE(card, error);
    REQUIRE(path, error);
    setup made = {0};
    const dipolar_status status = write_order(&made, card, path, error);
    dp_setup_free(&made);
    return status;
}
