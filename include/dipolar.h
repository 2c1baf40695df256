/* Dipolar: the dipole subtraction of Catani, Dittmaier, Seymour and Trocsanyi (hep-ph/0201036), in batches.
 *
 * Analyse a process once into a plan, choose an engine, and evaluate arrays of events:
 *
 *     dipolar_plan_parse("g g > t t~ g", NULL, &plan, &error);
 *     dipolar_engine_create(NULL, &engine, &error);
 *     dipolar_batch batch = {.size = sizeof batch, .count = n, .momenta = p, .status = s, .weight = w};
 *     dipolar_evaluate(engine, plan, &batch, &error);
 *
 * Legs count from 0, incoming first. Momenta are physical, (E, px, py, pz), in GeV. Equation numbers are the
 * paper's. The library keeps no global state, never prints and never aborts.
 *
 * A struct that the caller fills in starts with `size`: set it to the struct's sizeof and leave zero what you
 * do not use. Later releases add members at the end only, so programs need no recompiling.
 *
 * A function that returns a dipolar_status returns DIPOLAR_OK, or else fills in `error`, which may be NULL.
 * Its other pointers must not be NULL unless its comment says so. If it was to make a handle and fails, it
 * sets the handle to NULL. Strings and arrays that are passed in remain the caller's, and are not kept after
 * the call unless the comment says so. */
#ifndef DIPOLAR_H
#define DIPOLAR_H

#include "dipolar/analysis.h"
#include "dipolar/blha.h"
#include "dipolar/card.h"
#include "dipolar/channels.h"
#include "dipolar/check.h"
#include "dipolar/device.h"
#include "dipolar/engine.h"
#include "dipolar/evaluate.h"
#include "dipolar/integrals.h"
#include "dipolar/job.h"
#include "dipolar/limits.h"
#include "dipolar/operators.h"
#include "dipolar/options.h"
#include "dipolar/parameters.h"
#include "dipolar/pdf.h"
#include "dipolar/plan.h"
#include "dipolar/provider.h"
#include "dipolar/reader.h"
#include "dipolar/report.h"
#include "dipolar/run.h"
#include "dipolar/splitting.h"
#include "dipolar/status.h"
#include "dipolar/version.h"
#include "dipolar/writer.h"

#endif
