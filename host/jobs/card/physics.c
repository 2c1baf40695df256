/* The keys for masses, heavy flavours, diagrams and the PDF. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/jobs/card/card.h"
#include "host/model/options.h"
#include "host/model/particles.h"

static dipolar_status read_particle(const node *at, const char *name, int *code, dipolar_error *error) {
    return dp_blame(at, dipolar_particle_code(name, code, error), error);
}

/* The name under which the key `set` has this particle's mass, as it has the Z's; otherwise NULL. */
static const char *name_in_set(int code) {
    const dipolar_parameter_info *info = NULL;
    for (int parameter = 0; (info = dipolar_parameter_describe(parameter)); parameter++)
        if (info->mass_of == abs(code))
            return info->name;
    return NULL;
}

/* An override under one of a mass's two names replaces what the file gives under the other. */
static void prefer_overridden_mass(const node *mass, int code, const node *settings) {
    node *input = name_in_set(code) ? dp_find(dp_find(settings, "set"), name_in_set(code)) : NULL;
    if (input && input->line > 0 && mass->line == 0)
        dp_remove(input);
}

static void record_mass(setup *made, node *masses, int code) {
    const dipolar_label label = dipolar_particle_label(abs(code));
    if (!name_in_set(code) && !dp_find(masses, label.text))
        (void)dp_add_number(&made->document, masses, label.text, dipolar_options_mass(made->options, code));
}

/* Of the quarks, of what the card names, and of the process's massive particles. The Z and W are in `set`. */
static void record_masses(setup *made, node *at) {
    dp_reset(at, NODE_MAP);
    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++)
        record_mass(made, at, quark);
    for (int i = 0; i < made->options->mass_count; i++)
        record_mass(made, at, made->options->masses[i].code);
    for (const char *word = made->run.process; *word; word += strspn(word, " >")) {
        char name[DIPOLAR_LABEL_SIZE];
        const size_t length = strcspn(word, " >");
        (void)snprintf(name, sizeof name, "%.*s", (int)length, word);
        int code = 0;
        if (dipolar_particle_code(name, &code, NULL) == DIPOLAR_OK && dp_default_mass(code) > 0)
            record_mass(made, at, code);
        word += length;
    }
}

dipolar_status dp_read_masses(setup *made, node *at, dipolar_error *error) {
    TRY(dp_read_map(at, NULL, error));
    FOR_EACH (mass, at) {
        int code = 0;
        double value = 0;
        TRY(read_particle(mass, mass->key, &code, error));
        if (mass->kind == NODE_NULL)
            return FAIL_NODE(mass, error, "there is no mass; is there a comma in place of a decimal point?");
        TRY(dp_read_number(mass, &value, error));
        const int known = made->options->mass_count;
        TRY(dp_blame(mass, dipolar_options_set_mass(made->options, code, value, error), error));
        if (made->options->mass_count == known && mass->line > 0)
            return FAIL_NODE(mass, error, "this particle already has a mass, under another name");
        prefer_overridden_mass(mass, code, made->settings);
    }
    record_masses(made, at);
    return DIPOLAR_OK;
}

dipolar_status dp_read_split_heavy(setup *made, node *at, dipolar_error *error) {
    TRY(dp_read_list(&made->document, at, error));
    FOR_EACH (item, at) {
        const char *name = NULL;
        int code = 0;
        TRY(dp_read_text(item, &name, error));
        TRY(read_particle(item, name, &code, error));
        TRY(dp_blame(item, dipolar_options_split_heavy(made->options, code, error), error));
    }
    dp_reset(at, NODE_LIST);
    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++)
        if (made->options->split_heavy >> quark & 1)
            (void)dp_add_text(&made->document, at, NULL, dipolar_particle_name(quark));
    return DIPOLAR_OK;
}

/* An empty list is recorded as the absent key that it means. */
dipolar_status dp_read_exclusions(setup *made, node *at, dipolar_error *error) {
    const bool is_s_channel = strcmp(at->key, "no_s_channel") == 0;
    TRY(dp_read_list(&made->document, at, error));
    FOR_EACH (item, at) {
        const char *names = NULL;
        TRY(dp_read_text(item, &names, error));
        TRY(dp_blame(item,
                     is_s_channel ? dipolar_options_exclude_s_channel(made->options, names, error)
                                  : dipolar_options_exclude_t_channel(made->options, names, error),
                     error));
    }
    const uint64_t set = is_s_channel ? made->options->excluded.s_channel : made->options->excluded.t_channel;
    dp_reset(at, set ? NODE_LIST : NODE_NULL);
    for (int code = HIGGS_CODE; code >= -HIGGS_CODE; code--)
        if (set & PARTICLE_BIT(code))
            (void)dp_add_text(&made->document, at, NULL, dipolar_particle_name(code));
    return dp_blame(at, dp_check_exclusions(made->options, error), error);
}

dipolar_status dp_read_pdf(setup *made, node *at, dipolar_error *error) {
    const char *set = NULL;
    TRY(dp_read_text(at, &set, error));
    /* Its message needs all the room, for the places that were searched. */
    TRY(dipolar_pdf_load(set, made->pdf_member, &made->pdf, error));
    made->run.pdf = made->pdf;
    return DIPOLAR_OK;
}

dipolar_status dp_read_pdf_checksum(setup *made, node *at, dipolar_error *error) {
    if (!made->pdf)
        return at->kind == NODE_NULL ? DIPOLAR_OK : FAIL_NODE(at, error, "the card has no pdf");
    char found[24];
    (void)snprintf(found, sizeof found, "%016" PRIx64, dipolar_pdf_describe(made->pdf)->checksum);
    const char *expected = found;
    if (at->kind != NODE_NULL)
        TRY(dp_read_text(at, &expected, error));
    if (strcmp(expected, found) != 0)
        return FAIL_NODE(at, error, "the PDF that was loaded is another, with the checksum %s", found);
    at->kind = NODE_TEXT;
    at->text = dp_keep(&made->document, found, strlen(found));
    return DIPOLAR_OK;
}
