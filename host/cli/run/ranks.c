#include "ranks.h"

#include <stdlib.h>

#include "../report.h"

#ifdef DIPOLAR_HAS_MPI
#include <mpi.h>

static int sum_over_ranks(void *user, int64_t *words, size_t count) {
    enum { MOST = 1 << 20 };
    (void)user;
    for (size_t done = 0; done < count; done += MOST) {
        const int piece = count - done < MOST ? (int)(count - done) : MOST;
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): in MPI_IN_PLACE. */
        if (MPI_Allreduce(MPI_IN_PLACE, words + done, piece, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD) !=
            MPI_SUCCESS)
            return 1;
    }
    return 0;
}

/* MPI's default is to end all ranks on an error, so the results of its calls need no check. */
static bool start_mpi(dipolar_job_settings *settings) {
    int provided = 0;
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &settings->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &settings->ranks);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_rank(machine, &settings->local_rank);
    MPI_Comm_free(&machine);
    settings->sum_over_ranks = sum_over_ranks;
    if (settings->ranks > 1)
        return true;
    MPI_Finalize();
    return REJECT("this launcher belongs to another MPI than the one that Dipolar was built with");
}

void leave_ranks(const dipolar_job_settings *settings) {
    if (settings->ranks > 1)
        MPI_Finalize();
}

#else

static bool start_mpi(dipolar_job_settings *settings) {
    (void)settings;
    return REJECT(
        "this build has no MPI, so every rank would repeat the same run; build with -DDIPOLAR_MPI=ON, "
        "or give separate jobs their own seeds and use dipolar merge");
}

void leave_ranks(const dipolar_job_settings *settings) { (void)settings; }

#endif

static bool exceeds_one(const char *variable) {
    const char *value = getenv(variable);
    return value && strtol(value, NULL, 10) > 1;
}

bool join_ranks(dipolar_job_settings *settings) {
    settings->ranks = 1;
    return exceeds_one("OMPI_COMM_WORLD_SIZE") || exceeds_one("PMI_SIZE") ? start_mpi(settings) : true;
}

int count_ranks(const dipolar_job_settings *settings, bool condition) {
    int64_t count = condition;
    if (settings->ranks > 1)
        (void)settings->sum_over_ranks(NULL, &count, 1);
    return (int)count;
}
