/* A generator that lives on the GPU: h -> g g g as in higgs_to_gluons.c, with the events, the amplitudes and
 * the weights in device memory. All batches go into one stream, and the host waits once, at the end. */
#include <cstdio>
#include <cuda_runtime.h>
#include <dipolar.h>

constexpr double PI = 3.141592653589793, C_A = 3, HIGGS_MASS = 125;
constexpr int BLOCK = 128, BATCHES = 4, EVENTS = 50000;

static unsigned blocks_for(int64_t count) { return (count + BLOCK - 1) / BLOCK; }
static __device__ int64_t point() { return int64_t{blockIdx.x} * BLOCK + threadIdx.x; }

/* Of this thread's point, in arrays of the shape [4][count]. */
static __device__ double dot(const double *p, const double *q, int64_t count) {
    const int64_t e = point(), x = e + count, y = x + count, z = y + count;
    return p[e] * q[e] - p[x] * q[x] - p[y] * q[y] - p[z] * q[z];
}

static __global__ void correlate(const double *v, double *colour, double *spin, int64_t count) {
    if (point() >= count)
        return;
    colour[point()] = -C_A;
    spin[point()] = -C_A * -dot(v, v, count) / 2;
}

static __global__ void square_real(const double *momenta, const double *alpha_s, double *squared,
                                   int64_t count) {
    if (point() >= count)
        return;
    const double *g1 = momenta + 4 * count, *g2 = g1 + 4 * count, *g3 = g2 + 4 * count;
    const double s = 2 * dot(g1, g2, count), t = 2 * dot(g1, g3, count), u = 2 * dot(g2, g3, count),
                 m2 = s + t + u;
    const auto fourth = [](double x) { return x * x * x * x; };
    const double helicities = (fourth(m2) + fourth(s) + fourth(t) + fourth(u)) / (m2 * m2 * s * t * u);
    squared[point()] = 8 * PI * alpha_s[point()] * C_A * helicities * 2 / 6; /* 2!/3! for identical gluons */
}

/* A refused event has a NaN, which then shows in the result. */
static __global__ void accumulate(const double *weights, double *total, int64_t count) {
    if (point() < count)
        atomicAdd(total, weights[point()]);
}

static int born(void *, const dipolar_born_request *request) {
    const dipolar_points *points = request->points;
    correlate<<<blocks_for(points->count), BLOCK, 0, static_cast<cudaStream_t>(points->stream)>>>(
        request->vector, request->colour, request->spin, points->count);
    return cudaGetLastError();
}

static int real(void *, const dipolar_points *points, double *squared) {
    square_real<<<blocks_for(points->count), BLOCK, 0, static_cast<cudaStream_t>(points->stream)>>>(
        points->momenta, points->alpha_s, squared, points->count);
    return cudaGetLastError();
}

/* Enqueues the batches. `memory` has room for the total and then for a batch's weights. */
static dipolar_status enqueue(dipolar_engine *engine, const dipolar_plan *plan, cudaStream_t stream,
                              double *memory, dipolar_error *error) {
    dipolar_generator generator = {};
    generator.size = sizeof generator;
    generator.seed = 1;
    dipolar_batch batch = {};
    batch.size = sizeof batch;
    batch.count = EVENTS;
    batch.generator = &generator; /* or your own momenta, with input_memory = DIPOLAR_DEVICE */
    batch.output_memory = DIPOLAR_DEVICE;
    batch.weight = memory + 1;
    dipolar_status status = dipolar_engine_use_stream(engine, stream, error);
    for (int n = 0; n < BATCHES && status == DIPOLAR_OK; n++, generator.first_event += EVENTS) {
        status = dipolar_evaluate(engine, plan, &batch, error);
        accumulate<<<blocks_for(EVENTS), BLOCK, 0, stream>>>(batch.weight, memory, EVENTS);
    }
    return status;
}

static bool integrate(dipolar_engine *engine, const dipolar_plan *plan, double *total, dipolar_error *error) {
    cudaStream_t stream = cudaStreamPerThread;
    double *memory = nullptr;
    const bool has_worked =
        cudaMalloc(&memory, (1 + EVENTS) * sizeof(double)) == cudaSuccess &&
        cudaMemsetAsync(memory, 0, sizeof(double), stream) == cudaSuccess &&
        enqueue(engine, plan, stream, memory, error) == DIPOLAR_OK &&
        cudaMemcpyAsync(total, memory, sizeof(double), cudaMemcpyDeviceToHost, stream) == cudaSuccess &&
        cudaStreamSynchronize(stream) == cudaSuccess;
    if (!has_worked && error->status == DIPOLAR_OK)
        snprintf(error->message, sizeof error->message, "%s", cudaGetErrorString(cudaGetLastError()));
    cudaFree(memory);
    return has_worked;
}

int main() {
    const dipolar_provider provider = {sizeof provider, nullptr, born, real, nullptr};
    dipolar_engine_settings settings = {};
    settings.size = sizeof settings;
    settings.backend = DIPOLAR_BACKEND_CUDA;

    dipolar_options *options = nullptr;
    dipolar_plan *plan = nullptr;
    dipolar_engine *engine = nullptr;
    dipolar_error error = {};
    double total = 0;
    const bool failed = dipolar_options_create(&options, &error) ||
                        dipolar_options_set_device_provider(options, &provider, &error) ||
                        dipolar_plan_parse("h > g g g", options, &plan, &error) ||
                        dipolar_engine_create(&settings, &engine, &error) ||
                        !integrate(engine, plan, &total, &error);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    } else {
        const double volume_ratio = HIGGS_MASS * HIGGS_MASS / (32 * PI * PI); /* of three and two particles */
        const double integral = volume_ratio * total / (BATCHES * EVENTS);
        printf("real - dipoles = (alpha_s / 2 pi) %.3f, expected %.3f\n",
               integral * 2 * PI / dipolar_options_get(options, DIPOLAR_ALPHA_S), 19.0 / 6);
    }
    dipolar_engine_destroy(engine);
    dipolar_plan_destroy(plan);
    dipolar_options_destroy(options);
    return failed;
}
