/* Reading a contract: the lines of the order, each with "| answer". */
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "host/amplitudes/blha/blha.h"

/* A contract on other terms gives other numbers. */
static const struct {
    const char *key, *value, *equivalent;
} TERMS[] = {{"InterfaceVersion", "BLHA2", "BLHA2"},
             {"CorrectionType", "QCD", "QCD"},
             {"IRregularisation", "CDR", "tHV"}};
enum { TERM_COUNT = sizeof TERMS / sizeof *TERMS };

/* OpenLoops says "Process not found" for all of these. */
static const char OPENLOOPS_ADVICE[] = "; install its process library ('openloops libinstall'), which must "
                                       "suit the model, the masses and the power of alpha_s";

static const char BLANKS[] = " \t\r";

typedef struct contract_reader {
    dipolar_blha *blha;
    const char *source;
    int line;
    amplitude_type type; /* TYPE_VANISHING for one that Dipolar never orders */
    int alpha_s_power;
    bool has_term[TERM_COUNT];
} contract_reader;

#define FAIL_LINE(self, error, status, format, ...) \
    FAIL(error, status, "%s:%d: " format, (self)->source, (self)->line, __VA_ARGS__)

static char *trim(char *text) {
    text += strspn(text, BLANKS);
    for (size_t end = strlen(text); end > 0 && strchr(BLANKS, text[end - 1]); end--)
        text[end - 1] = '\0';
    return text;
}

/* Ends `text` after its first word, and returns the rest. */
static char *split_word(char *text) {
    char *rest = text + strcspn(text, BLANKS);
    if (*rest)
        *rest++ = '\0';
    return trim(rest);
}

/* Returns how many there are, or -1 if the text is anything but at most `most` integers. */
static int read_integers(const char *text, int most, int *values) {
    int count = 0;
    while (*(text += strspn(text, BLANKS))) {
        char *end = NULL;
        errno = 0;
        const long value = strtol(text, &end, 10);
        if (count == most || end == text || errno || value < INT_MIN || value > INT_MAX ||
            (*end && !strchr(BLANKS, *end)))
            return -1;
        values[count++] = (int)value;
        text = end;
    }
    return count;
}

static dipolar_status read_setting(contract_reader *self, char *key, const char *answer,
                                   dipolar_error *error) {
    if (strcasecmp(answer, "OK") != 0)
        return FAIL_LINE(self, error, DIPOLAR_ERROR_PROVIDER, "the provider refused '%.100s': %.160s", key,
                         answer);
    char *value = split_word(key);
    for (int n = 0; n < TERM_COUNT; n++) {
        if (strcasecmp(key, TERMS[n].key) != 0)
            continue;
        if (strcasecmp(value, TERMS[n].value) != 0 && strcasecmp(value, TERMS[n].equivalent) != 0)
            return FAIL_LINE(self, error, DIPOLAR_ERROR_INPUT, "%s is '%.60s', but must be %s", TERMS[n].key,
                             value, TERMS[n].value);
        self->has_term[n] = true;
    }
    if (strcasecmp(key, "AmplitudeType") == 0) {
        self->type = TYPE_LOOP;
        while (self->type < TYPE_VANISHING &&
               strcasecmp(value, dp_blha_type_name(self->blha, self->type)) != 0)
            self->type++;
    } else if (strcasecmp(key, "CouplingPower") == 0) {
        const char *power = split_word(value);
        if (strcasecmp(value, "QCD") == 0 && read_integers(power, 1, &self->alpha_s_power) != 1)
            return FAIL_LINE(self, error, DIPOLAR_ERROR_INPUT, "'%.60s' is no power of a coupling", power);
    }
    return DIPOLAR_OK;
}

static bool read_flavours(char *text, flavour_list *flavours) {
    char *arrow = strstr(text, "->");
    *arrow = '\0';
    flavours->incoming = read_integers(text, 2, flavours->codes);
    *arrow = '-';
    if (flavours->incoming < 1)
        return false;
    const int outgoing =
        read_integers(arrow + 2, MAX_LEGS - flavours->incoming, flavours->codes + flavours->incoming);
    flavours->legs = flavours->incoming + outgoing;
    return outgoing > 0;
}

static dipolar_status read_process(contract_reader *self, char *text, const char *answer,
                                   dipolar_error *error) {
    flavour_list flavours = {0};
    if (!read_flavours(text, &flavours))
        return FAIL_LINE(self, error, DIPOLAR_ERROR_INPUT, "'%.100s' is no process of at most %d PDG codes",
                         text, MAX_LEGS);
    ordered_amplitude *ordered =
        self->type == TYPE_VANISHING
            ? NULL
            : dp_blha_find(self->blha, self->type, flavours.legs, flavours.incoming, flavours.codes);
    if (!ordered || ordered->alpha_s_power != self->alpha_s_power)
        return DIPOLAR_OK; /* A contract may serve other runs too. */

    owned_process process;
    dp_process_init(&process, &flavours, &self->blha->options);
    if (!isdigit((unsigned char)*answer) || strcmp(answer, "0") == 0)
        return FAIL_LINE(self, error, DIPOLAR_ERROR_PROVIDER,
                         "the provider refused the %s of '%s' (%.100s): %.160s%s",
                         dp_blha_type_name(self->blha, self->type), process.name, text, answer,
                         self->blha->program == OPENLOOPS ? OPENLOOPS_ADVICE : "");
    int numbers[1 + DIPOLAR_BLHA_MAX_LABELS];
    const int labels = read_integers(answer, 1 + DIPOLAR_BLHA_MAX_LABELS, numbers) - 1;
    if (labels < 1 || labels != numbers[0])
        return FAIL_LINE(self, error, DIPOLAR_ERROR_INPUT,
                         "'%.60s' is not a count, of at most %d, and as many labels", answer,
                         DIPOLAR_BLHA_MAX_LABELS);
    if (ordered->labels)
        return FAIL_LINE(self, error, DIPOLAR_ERROR_INPUT, "'%s' is answered a second time", process.name);
    ordered->labels = malloc((size_t)labels * sizeof *ordered->labels);
    if (!ordered->labels)
        return FAIL_MEMORY(error);
    memcpy(ordered->labels, numbers + 1, (size_t)labels * sizeof *ordered->labels);
    ordered->label_count = labels;
    return DIPOLAR_OK;
}

static dipolar_status read_line(contract_reader *self, const char *bytes, size_t length,
                                dipolar_error *error) {
    char line[DIPOLAR_BLHA_MAX_LINE_BYTES + 1];
    if (length >= sizeof line)
        return FAIL_LINE(self, error, DIPOLAR_ERROR_INPUT, "the line is longer than %d bytes",
                         DIPOLAR_BLHA_MAX_LINE_BYTES);
    for (size_t n = 0; n < length; n++)
        if (iscntrl((unsigned char)bytes[n]) && bytes[n] != '\t' && bytes[n] != '\r')
            return FAIL_LINE(self, error, DIPOLAR_ERROR_INPUT, "the byte 0x%02x is not text", bytes[n]);
    memcpy(line, bytes, length);
    line[length] = '\0';
    line[strcspn(line, "#")] = '\0';
    char *bar = strchr(line, '|');
    if (bar)
        *bar = '\0';
    char *request = trim(line);
    if (!bar && !*request)
        return DIPOLAR_OK;
    if (!bar)
        return FAIL_LINE(self, error, DIPOLAR_ERROR_INPUT, "'%.100s' has no answer%s", request,
                         self->blha->contract ? "; is this the order, and not the contract?"
                                              : "; a provider that answers offline needs its contract named");
    const char *answer = trim(bar + 1);
    return strstr(request, "->") ? read_process(self, request, answer, error)
                                 : read_setting(self, request, answer, error);
}

static dipolar_status check_complete(const contract_reader *self, dipolar_error *error) {
    for (int n = 0; n < TERM_COUNT; n++)
        if (!self->has_term[n])
            return FAIL(error, DIPOLAR_ERROR_INPUT, "%s: the line '%s %s' is missing", self->source,
                        TERMS[n].key, TERMS[n].value);
    for (int n = 0; n < self->blha->amplitude_count; n++) {
        const ordered_amplitude *ordered = &self->blha->amplitudes[n];
        if (ordered->labels || ordered->type == TYPE_VANISHING)
            continue;
        owned_process process;
        dp_process_init(&process, &ordered->flavours, &self->blha->options);
        return FAIL(error, DIPOLAR_ERROR_INPUT,
                    "%s: there is no %s of '%s' with CouplingPower QCD %d; it answers another order",
                    self->source, dp_blha_type_name(self->blha, ordered->type), process.name,
                    ordered->alpha_s_power);
    }
    return DIPOLAR_OK;
}

dipolar_status dp_blha_read_contract(dipolar_blha *blha, const char *source, const text_buffer *contract,
                                     dipolar_error *error) {
    contract_reader self = {.blha = blha, .source = source, .type = TYPE_LOOP, .alpha_s_power = -1};
    for (size_t start = 0; start < contract->length;) {
        const char *line = contract->bytes + start, *end = memchr(line, '\n', contract->length - start);
        const size_t length = end ? (size_t)(end - line) : contract->length - start;
        self.line++;
        TRY(read_line(&self, line, length, error));
        start += length + 1;
    }
    return check_complete(&self, error);
}
