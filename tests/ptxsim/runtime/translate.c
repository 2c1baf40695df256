// Asks the translator about a module when first needed, and caches its answers.
#include <dlfcn.h>
#include <errno.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "runtime.h"

static u64 hash(u64 value, const void *data,
                size_t bytes) { // FNV-1a, which continues from a value other than 0
    value = value ?: 0xcbf29ce484222325;
    for (size_t i = 0; i < bytes; i++)
        value = (value ^ ((const u8 *)data)[i]) * 0x100000001b3;
    return value;
}

static void run_translator(const Image *image, char *output, char **task) {
    char *command[16] = {PYTHON, "-BES", TRANSLATOR, output};
    for (char **word = command + 4; *task;)
        *word++ = *task++;
    FILE *input = tmpfile();
    if (!input || !fwrite(image, image->header_bytes + image->bytes, 1, input) || fseek(input, 0, SEEK_SET))
        die("cannot write a temporary file: %s", strerror(errno));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
    pid_t child;
    int error = posix_spawn(&child, PYTHON, &actions, NULL, command, environ);
    if (error)
        die("cannot run %s: %s", PYTHON, strerror(error));
    TEMP_FAILURE_RETRY(waitpid(child, NULL, 0));
    posix_spawn_file_actions_destroy(&actions);
    (void)fclose(input);
}

// The path of the file with the answer, or NULL if the translator fails.
static const char *ask(Module *module, char **task) {
    static char path[sizeof CACHE + 64];
    if (!module->hash)
        module->hash = hash(0, module->ptx, module->ptx->header_bytes + module->ptx->bytes);
    u64 question = 0;
    for (char **word = task; *word; word++)
        question = hash(question, *word, strlen(*word) + 1);
    (void)sprintf(path, "%s/%016lx-%016lx.%s", CACHE, module->hash, question, task[0]);
    if (access(path, R_OK))
        run_translator(module->ptx, path, task);
    return access(path, R_OK) ? NULL : path;
}

// For the tasks that run ptxas. The first line of their answer is its objection, or empty if there is none.
static FILE *ask_ptxas(Module *module, char *task, char *name, char **objection) {
    static char line[1024];
    char arch[16], max_registers[16];
    (void)sprintf(arch, "%u", device_arch());
    (void)sprintf(max_registers, "%u", module->max_registers);
    const char *path = ask(module, (char *[]){task, PTXAS, arch, max_registers, name, NULL});
    FILE *answer = path ? fopen(path, "r") : NULL;
    if (!answer || !fgets(line, sizeof line, answer))
        die("no answer from %s", PTXAS);
    *objection = strtok_r(line, "\n", &(char *){NULL});
    return answer;
}

void translate(Symbol *symbol) {
    Module *module = symbol->module;
    if (module->separable)
        die("%s was built with relocatable device code (-rdc), which is unsupported", display_name(symbol));
    if (!module->ptx)
        die("no PTX for %s that a device of compute capability %.1f can run; build for a virtual "
            "architecture",
            display_name(symbol), device_arch() / 10.0);
    char *counted = !settings.stats ? "nothing" : settings.warp_stats ? "warps" : "threads";
    const char *path = ask(module, (char *[]){"unit", symbol->name, counted, NULL});
    if (!path)
        die("cannot translate %s", display_name(symbol));
    void *library = dlopen(path, RTLD_NOW);
    if (!library || !(symbol->unit = dlsym(library, "unit")))
        die("%s", dlerror());
    symbol->arch = module->ptx->arch;
    for (int device = 0; device < MAX_DEVICES; device++)
        symbol->dynamic_limit[device] = DEFAULT_SHARED - (int)symbol->unit->shared_bytes;
}

cudaError_t assemble(Symbol *kernel) {
    if (kernel->registers)
        return cudaSuccess;
    char *objection;
    FILE *answer = ask_ptxas(kernel->module, "resources", kernel->name, &objection);
    // NOLINTNEXTLINE(cert-err34-c): the translator wrote these numbers
    if (!objection && fscanf(answer, "%u %u", &kernel->registers, &kernel->local_bytes) != 2)
        die("no answer from %s", PTXAS);
    (void)fclose(answer);
    return objection ? refuse(cudaErrorInvalidPtx, "%s; in %s", objection, display_name(kernel))
                     : cudaSuccess;
}

const char *list_symbols(Module *library, u32 *arch) {
    char *objection, kind[16], *name;
    FILE *answer = ask_ptxas(library, "symbols", NULL, &objection);
    // NOLINTNEXTLINE(cert-err34-c): the translator wrote these numbers
    if (!objection && fscanf(answer, "%u", arch) != 1)
        die("no answer from %s", PTXAS);
    for (; !objection && fscanf(answer, "%15s %ms", kind, &name) == 2; free(name))
        add_symbol(library, NULL, name, !strcmp(kind, "kernel"));
    (void)fclose(answer);
    return objection;
}
