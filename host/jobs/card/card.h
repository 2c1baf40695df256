/* The inside of dipolar_card, and the setup that a card describes. */
#ifndef DIPOLAR_HOST_JOBS_CARD_CARD_H
#define DIPOLAR_HOST_JOBS_CARD_CARD_H

#include "dipolar.h"
#include "host/base/document/values.h"

struct dipolar_card {
    document document;
    node *root;
};

/* Start from {0}, and free it even after a failure. */
typedef struct setup {
    dipolar_stop_function *should_stop; /* This and its user may be set before the card is read. */
    void *stop_user;
    document document;
    node *settings; /* The card with every key, its defaults filled in and its spelling made uniform. */
    dipolar_options *options;
    dipolar_pdf *pdf;
    dipolar_analysis *analysis;
    dipolar_blha *blha;
    dipolar_run_settings run;
    dipolar_engine_settings engine;
    int pdf_member;
    const char *output;
    const char *event_file;
    dipolar_writer_settings writer;
    double checkpoint_seconds;
} setup;

dipolar_status dp_setup_read(setup *made, const dipolar_card *card, dipolar_error *error);
void dp_setup_free(setup *made);

/* What a key bears on. */
typedef enum key_role {
    ROLE_PHYSICS, /* What is calculated. */
    ROLE_SAMPLE,  /* Which points are drawn and kept. */
    ROLE_MACHINE, /* Where and how fast. */
    ROLE_LOOKS    /* Names and formats. */
} key_role;

/* ROLE_PHYSICS for a key that only a later release knows. */
key_role dp_key_role(const char *key);

/* The first key up to the role `last` in which two settings differ; NULL if there is none. A key or a
 * parameter that one of them lacks, being older, counts as at its default. */
const char *dp_differing_key(const node *a, const node *b, key_role last);

/* A scalar under `alpha_cut` or `jets` stands for a map of one key. Makes it that map. */
void dp_expand_shorthand(document *owner, node *at);

extern const char *const dp_part_names[DIPOLAR_PARTS + 1];

/* Whether a name is fit for a file and for a YODA path. */
bool dp_is_histogram_name(const char *name);

/* A key's reader also gets a null node, unless the key is optional or has a default. */
typedef dipolar_status key_reader(setup *made, node *at, dipolar_error *error);

/* foreign_keys.c: refuses a key of the card's top level that stands elsewhere here, or has another name. */
dipolar_status dp_refuse_foreign_keys(const node *root, dipolar_error *error);

/* parameters.c */
key_reader dp_read_parameter, dp_read_alpha_s, dp_read_electroweak, dp_read_alpha_cut;
/* Whether a setting is a parameter of this group, which may be NULL, and has its default value. */
bool dp_is_default_parameter(const char *group, const node *setting);

/* physics.c */
key_reader dp_read_masses, dp_read_split_heavy, dp_read_exclusions, dp_read_pdf, dp_read_pdf_checksum;

/* blha.c */
key_reader dp_read_blha;
/* If the run takes its loops from outside: orders them, and starts the library. */
dipolar_status dp_setup_start_blha(setup *made, dipolar_error *error);

/* analysis.c */
key_reader dp_read_scale, dp_read_jets, dp_read_cuts, dp_read_histograms;

#endif
