/* The PDG codes that the library tests for. */
#ifndef DIPOLAR_HOST_MODEL_CODES_H
#define DIPOLAR_HOST_MODEL_CODES_H

enum { STRANGE_CODE = 3, CHARM_CODE = 4, BOTTOM_CODE = 5, TOP_CODE = 6, QUARK_FLAVOURS = 6 };

/* The leptons run from the first of these to the last. */
enum { ELECTRON_CODE = 11, TAU_CODE = 15, TAU_NEUTRINO_CODE = 16 };

enum { GLUON_CODE = 21, PHOTON_CODE = 22, Z_CODE = 23, W_CODE = 24, HIGGS_CODE = 25 };

/* The last two are the j and the p of a run. */
enum { FIRST_HADRON_CODE = 100, JET_CODE = 93, PROTON_CODE = 2212 };

#endif
