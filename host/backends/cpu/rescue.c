#include "host/backends/cpu/rescue.h"

#include "host/backends/arrays.h"
#include "kernels/targets/cpu/kernels.h"

void dp_rescue_event(const task *job, const event_arrays *arrays, int64_t event) {
    const event_arrays alone = dp_arrays_from(arrays, event);
    dp_kernels_binary128.run[job->kernel](job->table, &alone, 1);
    if (*alone.status == DIPOLAR_EVENT_OK)
        *alone.status = DIPOLAR_EVENT_RESCUED;
}
