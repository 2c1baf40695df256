#ifndef DIPOLAR_CHECK_H
#define DIPOLAR_CHECK_H

#include "status.h"

#endif
