/* For NVRTC, which has the functions built in. */
#pragma once

#define INFINITY __longlong_as_double(0x7ff0000000000000)
#define NAN __longlong_as_double(0x7ff8000000000000)
