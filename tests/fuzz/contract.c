/* The answer to a fixed order. No library is loaded. */
#include <string.h>

#include "host/amplitudes/blha/blha.h"
#include "tests/fuzz/fuzz.h"

static dipolar_blha *order(void) {
    static const int GLUONS[] = {21, 21, 6, -6}, QUARKS[] = {2, -2, 6, -6};
    const dipolar_process gluons = {.legs = 4, .incoming = 2, .flavours = GLUONS};
    const dipolar_process quarks = {.legs = 4, .incoming = 2, .flavours = QUARKS};
    dipolar_options *options = NULL;
    assert_succeeds(dipolar_options_create(&options, &error));
    const dipolar_blha_settings settings = {.size = sizeof settings, .options = options};
    dipolar_blha *blha = NULL;
    assert_succeeds(dipolar_blha_create(&settings, &blha, &error));
    assert_succeeds(dipolar_blha_add_born(blha, &gluons, 2, DIPOLAR_BLHA_LOOP | DIPOLAR_BLHA_SPIN, &error));
    assert_succeeds(dipolar_blha_add_born(blha, &quarks, 2, DIPOLAR_BLHA_LOOP, &error));
    dipolar_options_destroy(options);
    return blha;
}

/* The same lines, indented and ended as on DOS, give the same labels. */
static void check_other_spelling(const dipolar_blha *first, const char *input, size_t size) {
    text_buffer contract = {0};
    for (size_t n = 0; n < size; n++)
        if (input[n] == '\n')
            dp_print(&contract, "\r\n\t");
        else
            dp_append(&contract, input + n, 1);
    dipolar_blha *second = order();
    assert_succeeds(dp_blha_read_contract(second, "contract", &contract, &error));
    for (int n = 0; n < first->amplitude_count; n++) {
        const ordered_amplitude *ours = &first->amplitudes[n], *theirs = &second->amplitudes[n];
        assert_in_range(ours->label_count, 1, DIPOLAR_BLHA_MAX_LABELS);
        assert_int_equal(ours->label_count, theirs->label_count);
        assert_memory_equal(ours->labels, theirs->labels, (size_t)ours->label_count * sizeof *ours->labels);
    }
    dipolar_blha_destroy(second);
    dp_text_free(&contract);
}

void fuzz_contract(const char *input, size_t size) {
    dipolar_blha *blha = order();
    const text_buffer contract = {.bytes = (char *)input, .length = size};
    dipolar_error error = {0};
    if (!is_accepted(dp_blha_read_contract(blha, "contract", &contract, &error), &error))
        assert_ptr_equal(strstr(error.message, "contract:"), error.message);
    else if (size + 2 <= DIPOLAR_BLHA_MAX_LINE_BYTES)
        check_other_spelling(blha, input, size);
    dipolar_blha_destroy(blha);
}
