#ifndef DIPOLAR_SPLITTING_H
#define DIPOLAR_SPLITTING_H

#include "status.h"

#endif
