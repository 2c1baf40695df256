// What kernels print: faults, failed assertions and printf.
#include "runtime.h"

void ptxsim_bad_access(u64 address, u32 bytes, Access access, const char *what) {
    const char *kind = access == ATOMIC ? "atomic" : access == STORE ? "store" : "load";
    if (address % bytes)
        fault(cudaErrorMisalignedAddress, "%u-byte %s at %#lx: misaligned", bytes, kind, address);
    fault(cudaErrorIllegalAddress, "%u-byte %s at %#lx: %s", bytes, kind, address, what);
}

void ptxsim_trap(const char *why) { fault(cudaErrorLaunchFailure, "%s", why); }

void ptxsim_assert(const char *condition, const char *file, u32 line) {
    fault(cudaErrorAssert, "%s:%u: assertion `%s' failed", file, line, condition);
}

int ptxsim_printf(const char *format, u64 arguments, u8 *(*at)(u64, u32, Access)) {
    int count = 0;
    while (*format) {
        if (*format != '%' || *++format == '%') {
            putchar(*format++);
            continue;
        }
        int length = (int)strspn(format, "-+ #0123456789.hlzjt") + 1;
        char specification[64], conversion = format[length - 1];
        if (!conversion || !strchr("cdiouxXpsaAeEfFgG", conversion))
            die("unsupported device printf format %%%s", format);
        (void)snprintf(specification, sizeof specification, "%%%.*s", length, format);
        format += length;
        u32 bytes = strpbrk(specification, "lzjtpsaAeEfFgG") ? 8 : 4;
        arguments = roundup(arguments, bytes);
        union {
            u64 integer;
            double real;
        } value = {0};
        memcpy(&value, at(arguments, bytes, UNCOUNTED), bytes);
        arguments += bytes;
        if (conversion == 's' && value.integer)
            printf(specification, at(value.integer, 1, UNCOUNTED));
        else if (strchr("aAeEfFgG", conversion))
            printf(specification, value.real);
        else
            printf(specification, value.integer);
        count++;
    }
    return count;
}
