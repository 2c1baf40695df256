#ifndef DIPOLAR_READER_H
#define DIPOLAR_READER_H

#include "status.h"

#endif
