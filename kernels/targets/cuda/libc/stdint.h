/* For NVRTC, on the 64-bit Linux that Dipolar runs on. */
#pragma once

using uint8_t = unsigned char;
using uint16_t = unsigned short;
using int32_t = int;
using uint32_t = unsigned;
using int64_t = long;
using uint64_t = unsigned long;

#define INT32_MAX 0x7fffffff
#define UINT32_MAX 0xffffffffu
