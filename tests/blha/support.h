/* Handles on the provider of olp.c. */
#ifndef DIPOLAR_TESTS_BLHA_SUPPORT_H
#define DIPOLAR_TESTS_BLHA_SUPPORT_H

#include "tests/run/support.h"

typedef enum dialect { ONLINE, OFFLINE, NAMELESS, DIALECTS } dialect;

/* The offline provider's contract is "contract.lh", in a scratch folder. */
dipolar_blha_settings settings_for(dialect spoken, const dipolar_options *options);

/* `fault` may be NULL. */
dipolar_blha *new_blha(dipolar_blha_settings settings, const char *fault);

void order_born(dipolar_blha *blha, const char *born, int alpha_s_power, unsigned amplitudes);

/* Writes the order, answers it as the offline provider's generator would, and starts. */
dipolar_status answer_and_start(dipolar_blha *blha, dipolar_error *error);

#endif
