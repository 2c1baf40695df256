/* Reductions over a chunk, and the list of its flagged events. */
#include "kernels/cuda/launch.h"

#include <cub/device/device_reduce.cuh>
#include <cub/device/device_segmented_reduce.cuh>
#include <cub/device/device_select.cuh>
#include <new>
#include <thrust/copy.h>
#include <thrust/execution_policy.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/iterator/transform_iterator.h>
#include <thrust/system_error.h>
#include <thrust/transform_reduce.h>

namespace {

/* Hands out a workspace piece by piece, for the length of one algorithm. */
class workspace_allocator {
  public:
    using value_type = char;

    explicit workspace_allocator(const cuda_workspace &workspace) : rest(workspace) {}

    char *allocate(std::ptrdiff_t wanted) {
        constexpr size_t ALIGNMENT = 256;
        const size_t bytes = (static_cast<size_t>(wanted) + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
        if (bytes > rest.bytes)
            throw std::bad_alloc();
        rest.bytes -= bytes;
        rest.memory += bytes;
        return rest.memory - bytes;
    }

    void deallocate(char *, size_t) {}

  private:
    cuda_workspace rest;
};

/* Thrust throws, and C cannot catch. */
template <typename Algorithm> cudaError_t run_thrust(const cuda_workspace &workspace, Algorithm algorithm) {
    try {
        workspace_allocator allocator(workspace);
        algorithm(thrust::cuda::par(allocator).on(workspace.stream));
        return cudaSuccess;
    } catch (const thrust::system_error &failure) {
        return static_cast<cudaError_t>(failure.code().value());
    } catch (const std::bad_alloc &) {
        return cudaErrorMemoryAllocation;
    } catch (...) {
        return cudaErrorUnknown;
    }
}

struct is_flagged {
    __device__ bool operator()(uint8_t status) const { return status == EVENT_FLAGGED; }
};

struct tally {
    int32_t events[DIPOLAR_EVENT_STATUS_LIMIT];
};

struct tally_of_one {
    __host__ __device__ tally operator()(uint8_t status) const {
        tally one;
        for (int n = 0; n < DIPOLAR_EVENT_STATUS_LIMIT; n++)
            one.events[n] = n == status;
        return one;
    }
};

struct plus {
    __host__ __device__ tally operator()(tally a, const tally &b) const {
        for (int n = 0; n < DIPOLAR_EVENT_STATUS_LIMIT; n++)
            a.events[n] += b.events[n];
        return a;
    }

    __host__ __device__ block_sum operator()(const block_sum &a, const block_sum &b) const {
        return {a.real + b.real, a.sum + b.sum, a.weight + b.weight};
    }
};

struct terms_of_event {
    const uint8_t *status;
    const double *real, *sum, *weight; /* one row each, so contiguous in either layout */

    __host__ __device__ block_sum operator()(int32_t event) const {
        if (status[event] > DIPOLAR_EVENT_RESCUED)
            return {};
        return {real ? real[event] : 0, sum ? sum[event] : 0, weight ? weight[event] : 0};
    }
};

struct block_start {
    int32_t count;

    __host__ __device__ int32_t operator()(int32_t block) const {
        return block * CUDA_SUM_BLOCK < count ? block * CUDA_SUM_BLOCK : count;
    }
};

} // namespace

/* Thrust runs these two algorithms of CUB, and puts their results into the workspace as well. */
cudaError_t dp_cuda_workspace_bytes(int64_t count, size_t *bytes) {
    constexpr size_t RESULT_BYTES = 1024;
    const uint8_t *const status = nullptr;
    size_t to_count = 0, to_list = 0;
    const cudaError_t asked =
        cub::DeviceReduce::Reduce(nullptr, to_count, thrust::make_transform_iterator(status, tally_of_one()),
                                  static_cast<tally *>(nullptr), count, plus(), tally{});
    if (asked != cudaSuccess)
        return asked;
    const cudaError_t asked_again = cub::DeviceSelect::FlaggedIf(
        nullptr, to_list, thrust::counting_iterator<int32_t>(0), status, static_cast<int32_t *>(nullptr),
        static_cast<int64_t *>(nullptr), count, is_flagged());
    *bytes = std::max(to_count, to_list) + RESULT_BYTES;
    return asked_again;
}

cudaError_t dp_cuda_list_flagged(const uint8_t *status, int64_t count, int32_t *listed, int64_t *found,
                                 const cuda_workspace *workspace) {
    const thrust::counting_iterator<int32_t> events(0);
    return run_thrust(*workspace, [&](const auto &policy) {
        *found = thrust::copy_if(policy, events, events + count, status, listed, is_flagged()) - listed;
    });
}

cudaError_t dp_cuda_count_statuses(const uint8_t *status, int64_t count, int64_t *by_status,
                                   const cuda_workspace *workspace) {
    return run_thrust(*workspace, [&](const auto &policy) {
        const tally all =
            thrust::transform_reduce(policy, status, status + count, tally_of_one(), tally{}, plus());
        for (int n = 0; n < DIPOLAR_EVENT_STATUS_LIMIT; n++)
            by_status[n] += all.events[n];
    });
}

/* Thrust's own reductions choose their order by the chunk's size and the device. CUB's segmented one gives
 * each block of events to one block of threads, so the bits do not depend on the staging. */
cudaError_t dp_cuda_sum_blocks(const event_arrays *arrays, int64_t count, block_sum *sums,
                               const cuda_workspace *workspace) {
    const thrust::counting_iterator<int32_t> numbers(0);
    const field *fields = arrays->fields;
    const terms_of_event terms = {arrays->status, fields[FIELD_REAL].data, fields[FIELD_SUM].data,
                                  fields[FIELD_WEIGHT].data};
    const auto starts = thrust::make_transform_iterator(numbers, block_start{static_cast<int32_t>(count)});
    size_t bytes = workspace->bytes;
    return cub::DeviceSegmentedReduce::Reduce(workspace->memory, bytes,
                                              thrust::make_transform_iterator(numbers, terms), sums,
                                              (count + CUDA_SUM_BLOCK - 1) / CUDA_SUM_BLOCK, starts,
                                              starts + 1, plus(), block_sum{}, workspace->stream);
}
