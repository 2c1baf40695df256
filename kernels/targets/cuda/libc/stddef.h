/* For NVRTC, which has size_t built in. */
#pragma once

#define NULL nullptr
