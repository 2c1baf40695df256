/* Loading a library and starting it. */
#include <ctype.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "host/amplitudes/blha/blha.h"
#include "host/base/decode.h"
#include "host/base/file.h"
#include "host/base/symbols.h"

/* The lock is the one part of a started handle that changes. */
void dp_blha_lock(const dipolar_blha *blha, fenv_t *saved) {
    (void)pthread_mutex_lock((pthread_mutex_t *)&blha->turn);
    (void)fegetenv(saved);
}

void dp_blha_unlock(const dipolar_blha *blha, const fenv_t *saved) {
    (void)fesetenv(saved);
    (void)pthread_mutex_unlock((pthread_mutex_t *)&blha->turn);
}

/* Tries the spellings that Fortran gives a name. `function` is the address of a pointer to a function. */
static bool find_symbol(const dipolar_blha *blha, const char *name, void *function) {
    enum { UNDERSCORE = 1, LOWER_CASE = 2, SPELLINGS = 4 };
    for (int spelling = 0; spelling < SPELLINGS; spelling++) {
        char symbol[2 * NAME_SIZE];
        (void)snprintf(symbol, sizeof symbol, "%s%s%s", blha->prefix ? blha->prefix : "", name,
                       spelling & UNDERSCORE ? "_" : "");
        for (char *letter = symbol; *letter && (spelling & LOWER_CASE); letter++)
            *letter = (char)tolower((unsigned char)*letter);
        if (dp_find_function(blha->loaded, symbol, function))
            return true;
    }
    return false;
}

static dipolar_status require_symbol(const dipolar_blha *blha, const char *name, void *function,
                                     dipolar_error *error) {
    if (find_symbol(blha, name, function))
        return DIPOLAR_OK;
    return FAIL(error, DIPOLAR_ERROR_PROVIDER,
                "%s has no function %s%s, in either case, with or without a final '_'; is the prefix right?",
                dp_path_tail(blha->library), blha->prefix ? blha->prefix : "", name);
}

static blha_program identify(const dipolar_blha *blha) {
    /* The accord asks for 15, 15 and 255 bytes, and GoSam writes more. */
    char name[256] = "", version[256] = "", message[1024] = "";
    void (*describe)(char *name, char *version, char *message) = NULL;
    void (*native)(void) = NULL;
    if (find_symbol(blha, "OLP_Info", &describe))
        describe(name, version, message);
    if (strncasecmp(name, "GoSam", strlen("GoSam")) == 0)
        return GOSAM;
    const bool is_named = strncasecmp(name, "OpenLoops", strlen("OpenLoops")) == 0;
    return is_named || find_symbol(blha, "ol_evaluate_sc", &native) ? OPENLOOPS : OTHER_PROGRAM;
}

static dipolar_status load(dipolar_blha *blha, dipolar_error *error) {
    blha->loaded = dlopen(blha->library, RTLD_NOW | RTLD_LOCAL);
    if (!blha->loaded)
        return FAIL(error, DIPOLAR_ERROR_INPUT, "cannot load the provider: %s", dlerror());
    entry_points *call = &blha->call;
    TRY(require_symbol(blha, "OLP_Start", &call->start, error));
    TRY(require_symbol(blha, "OLP_SetParameter", &call->set_parameter, error));
    TRY(require_symbol(blha, "OLP_EvalSubProcess2", &call->evaluate, error));
    for (int n = 0; n < blha->amplitude_count; n++)
        if (blha->amplitudes[n].type == TYPE_SPIN)
            return find_symbol(blha, "ol_evaluate_sc", &call->spin_by_vector)
                       ? DIPOLAR_OK
                       : require_symbol(blha, "OLP_Polvec", &call->polarisation, error);
    return DIPOLAR_OK;
}

/* `text` is the contract, or the order that the library is to replace by one. */
static dipolar_status start_from(dipolar_blha *blha, const char *path, text_buffer *text,
                                 dipolar_error *error) {
    TRY(dp_write_file(path, text, error));
    /* A library that answers now chooses its code by the masses. Its verdict on them counts only later. */
    if (!blha->contract)
        (void)dp_blha_offer_parameters(blha, NULL);
    int answer = 0;
    blha->call.start(path, &answer);
    if (!blha->contract) {
        dp_text_free(text);
        *text = (text_buffer){0};
        TRY(dp_read_file(path, DIPOLAR_BLHA_MAX_CONTRACT_BYTES, text, error));
        TRY(dp_blha_read_contract(blha, "the provider's contract", text, error));
    }
    if (answer != 1)
        return FAIL(error, DIPOLAR_ERROR_PROVIDER, "OLP_Start of %s failed with the status %d",
                    dp_path_tail(blha->library), answer);
    return dp_blha_offer_parameters(blha, error);
}

/* OLP_Start may overwrite its file, so it gets a copy, which no other rank shares. */
static dipolar_status start_from_copy(dipolar_blha *blha, text_buffer *text, dipolar_error *error) {
    const char *parent = getenv("TMPDIR");
    if (!parent || !*parent || strlen(parent) > LONGEST_FOLDER)
        parent = "/tmp";
    file_path folder = dp_path(parent, "dipolar-XXXXXX", "");
    if (!mkdtemp(folder.text))
        return dp_fail_on_file(error, DIPOLAR_ERROR_OUTPUT, parent, "make a folder for the contract");
    const file_path copy = dp_path(folder.text, "contract.lh", "");
    const dipolar_status status = start_from(blha, copy.text, text, error);
    (void)unlink(copy.text);
    (void)rmdir(folder.text);
    return status;
}

static dipolar_status negotiate(dipolar_blha *blha, text_buffer *text, dipolar_error *error) {
    TRY(load(blha, error));
    blha->program = identify(blha);
    dp_blha_list_parameters(blha);
    if (blha->contract) {
        TRY(dp_read_file(blha->contract, DIPOLAR_BLHA_MAX_CONTRACT_BYTES, text, error));
        dp_decode_whole(text);
        if (text->failed)
            return FAIL_MEMORY(error);
        TRY(dp_blha_read_contract(blha, dp_path_tail(blha->contract), text, error));
    } else {
        TRY(dp_blha_print_order(blha, text, error));
    }
    return start_from_copy(blha, text, error);
}

dipolar_status dp_blha_load(dipolar_blha *blha, dipolar_error *error) {
    TRY(dp_blha_check_open(blha, error));
    if (!blha->library)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "no library is named as the provider");
    if (blha->amplitude_count == 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "no amplitude has been ordered");
    blha->is_sealed = true;
    text_buffer text = {0};
    fenv_t saved;
    dp_blha_lock(blha, &saved);
    const dipolar_status status = negotiate(blha, &text, error);
    dp_blha_unlock(blha, &saved);
    dp_text_free(&text);
    TRY(status);
    blha->provider = dp_blha_make_provider(blha);
    blha->has_started = true;
    return DIPOLAR_OK;
}

const dipolar_provider *dipolar_blha_provider(const dipolar_blha *blha) {
    return blha && blha->has_started ? &blha->provider : NULL;
}
