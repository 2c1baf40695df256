/* How the tests' provider takes parameters, and the model that follows from them. */
#ifndef DIPOLAR_TESTS_OLP_PARAMETERS_H
#define DIPOLAR_TESTS_OLP_PARAMETERS_H

#include "olp_physics.h"

/* Like OpenLoops 2.1.2, it starts in the G_mu scheme with complex masses. It answers 1 to alpha and sw2 even
 * where it does not follow them, and 2 to an unknown name. */
int olp_set_online(const char *name, double value);
olp_model olp_online_model(void);
/* The scale of regularisation, which only the parameter mu moves. */
double olp_online_scale(void);

/* Like GoSam 3.0.3, it has no parameter for the masses that `zero` names, does not derive Nf from the masses,
 * and answers -1 to sw2 and 0 to an unknown name. With NAMELESS it does derive Nf. */
int olp_set_offline(const char *zero, const char *name, double value);
olp_model olp_offline_model(void);

#endif
