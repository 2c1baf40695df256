/* Why a run's process cannot be calculated, in terms of what the user typed, and with the likely fix. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_REFUSALS_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_REFUSALS_H

#include "host/integrator/run/channels.h"

/* Each of these fails. */

/* The pattern does not have two beams and a fitting number of outgoing particles. */
dipolar_status dp_refuse_leg_count(const collision *beams, dipolar_error *error);

/* This incoming particle cannot be a beam. */
dipolar_status dp_refuse_beam(const collision *beams, int code, dipolar_error *error);

/* None of the `candidates`, of which there may be none, has an amplitude. `cause` is the first one's. */
dipolar_status dp_refuse_without_borns(const collision *beams, const channel_set *candidates,
                                       const dipolar_error *cause, dipolar_error *error);

/* A real channel could not be planned. */
dipolar_status dp_refuse_real(const collision *beams, const dipolar_error *cause, dipolar_error *error);

/* A real channel is singular towards a Born that the pattern leaves out. */
dipolar_status dp_refuse_missing_born(const collision *beams, const char *real, const char *born,
                                      dipolar_error *error);

/* Passes on a refusal of one Born channel. */
dipolar_status dp_refuse_born(const collision *beams, const dipolar_error *cause, dipolar_error *error);

#endif
