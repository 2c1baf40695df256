#include "tests/blha/support.h"

#include <stdio.h>
#include <string.h>

dipolar_blha_settings settings_for(dialect spoken, const dipolar_options *options) {
    static const char *const LIBRARIES[] = {ONLINE_LIBRARY, OFFLINE_LIBRARY, NAMELESS_LIBRARY};
    (void)toy_pdf(); /* enters the scratch folder, once */
    return (dipolar_blha_settings){.size = sizeof(dipolar_blha_settings),
                                   .options = options,
                                   .library = LIBRARIES[spoken],
                                   .contract = spoken == ONLINE ? NULL : "contract.lh",
                                   .prefix = spoken == ONLINE ? NULL : "Toy_"};
}

dipolar_blha *new_blha(dipolar_blha_settings settings, const char *fault) {
    dipolar_blha *blha = NULL;
    assert_succeeds(dipolar_blha_create(&settings, &blha, &error));
    if (fault) {
        char line[64];
        (void)snprintf(line, sizeof line, "Extra Fault %s", fault);
        assert_succeeds(dipolar_blha_add_line(blha, line, &error));
    }
    return blha;
}

void order_born(dipolar_blha *blha, const char *born, int alpha_s_power, unsigned amplitudes) {
    dipolar_operators *operators = NULL;
    assert_succeeds(dipolar_operators_parse(born, NULL, NULL, &operators, &error));
    assert_succeeds(dipolar_blha_add_born(blha, dipolar_operators_describe(operators)->borns[0],
                                          alpha_s_power, amplitudes, &error));
    dipolar_operators_destroy(operators);
}

static void answer_order(const dipolar_blha *blha) {
    assert_succeeds(dipolar_blha_write_order(blha, "order.lh", &error));
    text_buffer order = read_whole("order.lh"), contract = {0};
    int label = 0;
    char *rest = NULL;
    for (char *line = strtok_r(order.bytes, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        if (strstr(line, "->")) {
            dp_print(&contract, "%s | 2 %d %d\n", line, label, label + 1);
            label += 2;
        } else {
            dp_print(&contract, "%s | OK\n", line);
        }
    }
    write_whole("contract.lh", contract.bytes, contract.length);
    dp_text_free(&order);
    dp_text_free(&contract);
}

dipolar_status answer_and_start(dipolar_blha *blha, dipolar_error *error) {
    answer_order(blha);
    return dipolar_blha_start(blha, error);
}
