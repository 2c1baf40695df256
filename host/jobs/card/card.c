/* Reading a card's text, and overriding its keys. */
#include "host/jobs/card/card.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/file.h"

static dipolar_status parse(dipolar_card *card, const char *name, const char *bytes, size_t length,
                            dipolar_error *error) {
    TRY(dp_parse_yaml(&card->document, name, true, bytes, length, DIPOLAR_MAX_CARD_VALUES, &card->root,
                      error));
    if (card->root->kind == NODE_NULL)
        dp_reset(card->root, NODE_MAP);
    return dp_read_map(card->root, NULL, error);
}

static dipolar_status create(const char *name, const char *bytes, size_t length, dipolar_card **card,
                             dipolar_error *error) {
    dipolar_card *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    const dipolar_status status = parse(made, name, bytes, length, error);
    if (status == DIPOLAR_OK)
        *card = made;
    else
        dipolar_card_destroy(made);
    return status;
}

dipolar_status dipolar_card_read(const char *path, dipolar_card **card, dipolar_error *error) {
    REQUIRE(card, error);
    *card = NULL;
    REQUIRE(path, error);
    text_buffer content = {0};
    dipolar_status status = dp_read_file(path, DIPOLAR_MAX_CARD_BYTES, &content, error);
    if (status == DIPOLAR_OK)
        status =
            create(strcmp(path, "-") == 0 ? "<stdin>" : path, content.bytes, content.length, card, error);
    dp_text_free(&content);
    return status;
}

static dipolar_status check_length(const char *text, dipolar_error *error) {
    if (strnlen(text, DIPOLAR_MAX_CARD_BYTES + 1) <= DIPOLAR_MAX_CARD_BYTES)
        return DIPOLAR_OK;
    return FAIL(error, DIPOLAR_ERROR_INPUT, "the text is longer than a card's limit of %d bytes",
                DIPOLAR_MAX_CARD_BYTES);
}

dipolar_status dipolar_card_parse(const char *text, dipolar_card **card, dipolar_error *error) {
    REQUIRE(card, error);
    *card = NULL;
    REQUIRE(text, error);
    TRY(check_length(text, error));
    return create("card", text, strlen(text), card, error);
}

void dipolar_card_destroy(dipolar_card *card) {
    if (card)
        dp_document_free(&card->document);
    free(card);
}

void dp_expand_shorthand(document *owner, node *at) {
    static const char *const SHORTHANDS[][2] = {{"alpha_cut", "all"}, {"jets", "algorithm"}};
    for (size_t i = 0; i < sizeof SHORTHANDS / sizeof *SHORTHANDS; i++) {
        if (at->text && strcmp(at->key, SHORTHANDS[i][0]) == 0) {
            const node scalar = *at;
            dp_reset(at, NODE_MAP);
            at->text = NULL;
            (void)dp_add_copy(owner, at, SHORTHANDS[i][1], &scalar);
        }
    }
}

/* Of two keys that say one thing in two ways, an override replaces whichever the file has. */
static void remove_alternative(node *root, const char *key) {
    static const char *const PAIRS[] = {"precision", "events", "sqrt_s", "beam_energies"};
    for (size_t i = 0; i < sizeof PAIRS / sizeof *PAIRS; i++) {
        node *other = dp_find(root, PAIRS[i ^ 1]);
        if (strcmp(key, PAIRS[i]) == 0 && other && other->line > 0)
            dp_remove(other);
    }
}

/* `path` holds keys between dots. */
static dipolar_status assign(dipolar_card *card, char *path, const node *value, dipolar_error *error) {
    document *owner = &card->document;
    node *map = card->root;
    for (char *dot = NULL; (dot = strchr(path, '.')); path = dot + 1) {
        *dot = '\0';
        node *inner = dp_find(map, path);
        if (!inner)
            inner = dp_add_copy(owner, map, path, &(node){.source = value->source});
        if (!inner)
            return FAIL_MEMORY(error);
        if (inner->kind == NODE_NULL)
            dp_reset(inner, NODE_MAP);
        dp_expand_shorthand(owner, inner);
        if (inner->kind != NODE_MAP)
            return FAIL_NODE(value, error, "'%.60s' has no keys of its own", path);
        map = inner;
    }
    dp_remove(dp_find(map, path));
    if (value->kind == NODE_NULL && map != card->root)
        return DIPOLAR_OK;
    if (value->kind != NODE_NULL && map == card->root)
        remove_alternative(map, path);
    return dp_add_copy(owner, map, path, value) && !owner->failed ? DIPOLAR_OK : FAIL_MEMORY(error);
}

static dipolar_status set(dipolar_card *card, document *scratch, const char *assignment,
                          dipolar_error *error) {
    char source[96];
    char path[128];
    (void)snprintf(source, sizeof source, "'%.80s'", assignment);
    const size_t length = strcspn(assignment, "=");
    (void)snprintf(path, sizeof path, "%.*s", (int)length, assignment);
    int dots = 0;
    for (const char *c = path; *c; c++)
        dots += *c == '.';
    if (length == 0 || length >= sizeof path || !assignment[length] || dots >= MOST_DEPTH - 1)
        return FAIL(error, DIPOLAR_ERROR_INPUT, "%s is not of the form KEY=VALUE", source);

    /* Only what opens a list, a map or a quotation is read as YAML, so a path may hold a '#' or a ':'. */
    const char *text = assignment + length + 1;
    node *value = &(node){.kind = NODE_PLAIN, .source = source, .text = text};
    if (!*text || strchr("[{\"'", *text) || strcmp(text, "null") == 0)
        TRY(dp_parse_yaml(scratch, source, false, text, strlen(text), DIPOLAR_MAX_CARD_VALUES, &value,
                          error));
    if (scratch->doubt.status != DIPOLAR_OK)
        card->document.doubt = scratch->doubt;
    return assign(card, path, value, error);
}

dipolar_status dipolar_card_set(dipolar_card *card, const char *assignment, dipolar_error *error) {
    REQUIRE(card, error);
    REQUIRE(assignment, error);
    TRY(check_length(assignment, error));
    document scratch = {0};
    const dipolar_status status = set(card, &scratch, assignment, error);
    dp_document_free(&scratch);
    return status;
}
