/* The handle, what is added to it, and the order file that says so. */
#include <ctype.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "host/amplitudes/blha/blha.h"
#include "host/base/file.h"

/* Libraries read lines into buffers of about 255 bytes, and add their answer. */
enum { LONGEST_LINE = 200 };

dipolar_status dp_blha_check_text(const char *what, const char *text, size_t longest, dipolar_error *error) {
    const size_t length = strnlen(text, longest + 1);
    if (length == 0 || length > longest)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%s must have 1 to %zu bytes", what, longest);
    bool is_plain = !strpbrk(text, "|#") && !strstr(text, "->");
    for (size_t n = 0; n < length; n++)
        is_plain = is_plain && !iscntrl((unsigned char)text[n]);
    if (!is_plain)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%s cannot hold a control character, '|', '#' or '->'",
                    what);
    return DIPOLAR_OK;
}

static dipolar_status keep(const char *what, const char *text, size_t longest, char **copy,
                           dipolar_error *error) {
    if (!text)
        return DIPOLAR_OK;
    if (!*text || strnlen(text, longest + 1) > longest)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%s must have 1 to %zu bytes", what, longest);
    *copy = strdup(text);
    return *copy ? DIPOLAR_OK : FAIL_MEMORY(error);
}

static dipolar_status adopt(dipolar_blha *blha, const dipolar_blha_settings *given, dipolar_error *error) {
    dipolar_blha_settings settings;
    TRY(dp_adopt_struct(&settings, sizeof settings, given, "dipolar_blha_settings", error));
    if (!(settings.tolerance >= 0 && settings.tolerance <= 0.1))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the tolerance is %g; it must be from 0 to 0.1",
                    settings.tolerance);
    if (!(settings.accuracy >= 0))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the accuracy is %g; it must be positive",
                    settings.accuracy);
    if (settings.options)
        blha->options = *settings.options;
    blha->tolerance = settings.tolerance > 0 ? settings.tolerance : 1e-6;
    blha->accuracy = settings.accuracy > 0 ? settings.accuracy : 0.1;
    blha->rescales = settings.rescale != 0;
    TRY(keep("the library's path", settings.library, LONGEST_FOLDER, &blha->library, error));
    TRY(keep("the contract's path", settings.contract, LONGEST_FOLDER, &blha->contract, error));
    TRY(keep("the prefix", settings.prefix, NAME_SIZE - 1, &blha->prefix, error));
    const char *model = settings.model ? settings.model : "SMdiag";
    TRY(dp_blha_check_text("the model", model, LONGEST_LINE, error));
    blha->is_standard_model = strcasecmp(model, "SMdiag") == 0 || strcasecmp(model, "SM") == 0;
    dp_print(&blha->head, "Model %s\n", model);
    return blha->head.failed ? FAIL_MEMORY(error) : DIPOLAR_OK;
}

dipolar_status dipolar_blha_create(const dipolar_blha_settings *settings, dipolar_blha **blha,
                                   dipolar_error *error) {
    REQUIRE(blha, error);
    *blha = NULL;
    REQUIRE(settings, error);
    dipolar_blha *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->turn = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    const dipolar_status status = adopt(made, settings, error);
    if (status == DIPOLAR_OK)
        *blha = made;
    else
        dipolar_blha_destroy(made);
    return status;
}

void dipolar_blha_destroy(dipolar_blha *blha) {
    if (!blha)
        return;
    if (blha->loaded) {
        fenv_t saved;
        dp_blha_lock(blha, &saved);
        (void)dlclose(blha->loaded);
        dp_blha_unlock(blha, &saved);
    }
    for (int n = 0; n < blha->amplitude_count; n++)
        free(blha->amplitudes[n].labels);
    free(blha->amplitudes);
    dp_text_free(&blha->head);
    free(blha->library);
    free(blha->contract);
    free(blha->prefix);
    (void)pthread_mutex_destroy(&blha->turn);
    free(blha);
}

dipolar_status dp_blha_check_open(const dipolar_blha *blha, dipolar_error *error) {
    if (!blha)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the BLHA handle is NULL");
    if (blha->is_sealed)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "dipolar_blha_start has been called already");
    return DIPOLAR_OK;
}

dipolar_status dipolar_blha_add_line(dipolar_blha *blha, const char *line, dipolar_error *error) {
    TRY(dp_blha_check_open(blha, error));
    REQUIRE(line, error);
    TRY(dp_blha_check_text("a line of the order", line, LONGEST_LINE, error));
    if (blha->line_count == DIPOLAR_BLHA_MAX_EXTRAS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "an order takes at most %d extra lines",
                    DIPOLAR_BLHA_MAX_EXTRAS);
    blha->line_count++;
    dp_print(&blha->head, "%s\n", line);
    return blha->head.failed ? FAIL_MEMORY(error) : DIPOLAR_OK;
}

ordered_amplitude *dp_blha_find(const dipolar_blha *blha, amplitude_type type, int legs, int incoming,
                                const int *flavours) {
    for (int n = 0; n < blha->amplitude_count; n++) {
        ordered_amplitude *known = &blha->amplitudes[n];
        if (known->type == type && known->flavours.legs == legs && known->flavours.incoming == incoming &&
            memcmp(known->flavours.codes, flavours, (size_t)legs * sizeof *flavours) == 0)
            return known;
    }
    return NULL;
}

dipolar_status dp_blha_add(dipolar_blha *blha, amplitude_type type, const flavour_list *flavours,
                           int alpha_s_power, dipolar_error *error) {
    owned_process process;
    dp_process_init(&process, flavours, &blha->options);
    if (type != TYPE_VANISHING)
        TRY(dp_process_check(&process.view, error));
    if (alpha_s_power < 0 || alpha_s_power > MAX_LEGS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "'%s' cannot be of order alpha_s^%d", process.name,
                    alpha_s_power);
    const ordered_amplitude *known =
        dp_blha_find(blha, type, flavours->legs, flavours->incoming, flavours->codes);
    if (known && known->alpha_s_power != alpha_s_power)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "'%s' is already ordered with alpha_s^%d", process.name,
                    known->alpha_s_power);
    if (known)
        return DIPOLAR_OK;
    if (blha->amplitude_count == DIPOLAR_BLHA_MAX_AMPLITUDES)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "an order takes at most %d amplitudes",
                    DIPOLAR_BLHA_MAX_AMPLITUDES);
    ordered_amplitude *grown = realloc(blha->amplitudes, ((size_t)blha->amplitude_count + 1) * sizeof *grown);
    if (!grown)
        return FAIL_MEMORY(error);
    blha->amplitudes = grown;
    grown[blha->amplitude_count++] =
        (ordered_amplitude){.type = type, .alpha_s_power = alpha_s_power, .flavours = *flavours, .sign = 1};
    return DIPOLAR_OK;
}

dipolar_status dipolar_blha_add_born(dipolar_blha *blha, const dipolar_process *born, int alpha_s_power,
                                     unsigned amplitudes, dipolar_error *error) {
    TRY(dp_blha_check_open(blha, error));
    REQUIRE(born, error);
    REQUIRE(born->flavours, error);
    if (amplitudes == 0 || amplitudes > (DIPOLAR_BLHA_LOOP | DIPOLAR_BLHA_CORRELATORS | DIPOLAR_BLHA_SPIN))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%#x is no sum of dipolar_blha_amplitude", amplitudes);
    flavour_list flavours;
    TRY(dp_flavours_from_codes(born->legs, born->incoming, born->flavours, &flavours, error));
    if (amplitudes & DIPOLAR_BLHA_LOOP)
        TRY(dp_blha_add(blha, TYPE_LOOP, &flavours, alpha_s_power, error));
    if (amplitudes & (DIPOLAR_BLHA_CORRELATORS | DIPOLAR_BLHA_SPIN)) {
        TRY(dp_blha_add(blha, TYPE_TREE, &flavours, alpha_s_power, error));
        TRY(dp_blha_add(blha, TYPE_COLOUR, &flavours, alpha_s_power, error));
    }
    for (int leg = 0; leg < flavours.legs && (amplitudes & DIPOLAR_BLHA_SPIN); leg++)
        if (flavours.codes[leg] == GLUON_CODE)
            return dp_blha_add(blha, TYPE_SPIN, &flavours, alpha_s_power, error);
    return DIPOLAR_OK;
}

const char *dp_blha_type_name(const dipolar_blha *blha, amplitude_type type) {
    static const char *const NAMES[] = {"Loop", "Tree", "ccTree", "scTree", ""};
    return type == TYPE_SPIN && blha->call.spin_by_vector ? "scTree_polvect" : NAMES[type];
}

/* GoSam ignores MassiveParticles, and reads its configuration from lines that are comments to all others. The
 * line replaces the user's `zero`, which in another model may name couplings too. */
static void print_first_line(const dipolar_blha *blha, text_buffer *order) {
    dp_print(order, "%s", blha->is_standard_model ? "#@zero " : "# Massless: ");
    dp_blha_print_massless(blha, order);
}

dipolar_status dp_blha_print_order(const dipolar_blha *blha, text_buffer *order, dipolar_error *error) {
    if (blha->amplitude_count == 0 || blha->head.failed)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "no amplitude has been ordered");
    print_first_line(blha, order);
    dp_print(order, "\nInterfaceVersion BLHA2\nCorrectionType QCD\n");
    dp_print(order, "IRregularisation CDR\n%s", blha->head.bytes);
    for (amplitude_type type = TYPE_LOOP; type < TYPE_VANISHING; type++) {
        int power = -1;
        for (int n = 0; n < blha->amplitude_count; n++) {
            const ordered_amplitude *line = &blha->amplitudes[n];
            if (line->type != type)
                continue;
            if (line->alpha_s_power != power)
                dp_print(order, "\nAmplitudeType %s\nCouplingPower QCD %d\n", dp_blha_type_name(blha, type),
                         line->alpha_s_power);
            power = line->alpha_s_power;
            for (int leg = 0; leg < line->flavours.legs; leg++)
                dp_print(order, "%s%d%c", leg == line->flavours.incoming ? "-> " : "",
                         line->flavours.codes[leg], leg + 1 < line->flavours.legs ? ' ' : '\n');
        }
    }
    return order->failed ? FAIL_MEMORY(error) : DIPOLAR_OK;
}

dipolar_status dipolar_blha_write_order(const dipolar_blha *blha, const char *path, dipolar_error *error) {
    REQUIRE(blha, error);
    REQUIRE(path, error);
    if (!*path || strnlen(path, LONGEST_FOLDER + 1) > LONGEST_FOLDER)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the order's path must have 1 to %d bytes",
                    LONGEST_FOLDER);
    text_buffer order = {0};
    dipolar_status status = dp_blha_print_order(blha, &order, error);
    if (status == DIPOLAR_OK)
        status = dp_write_file(path, &order, error);
    dp_text_free(&order);
    return status;
}
