// Registered fat binaries, and the kernels and variables of modules.
#include <dlfcn.h>
#include <fatbinary_section.h>

#include "runtime.h"

typedef struct Instance { // a variable on one device
    struct Instance *next;
    const Module *module;
    const char *name;
    u64 address;
} Instance;

Symbol *symbols;
static Instance *instances[MAX_DEVICES];
static u32 newest_arch;

u32 device_arch(void) { return settings.arch ?: newest_arch ?: 90; }

const Image *newest_ptx(const Fatbin *fatbin, u32 arch) {
    const Image *newest = NULL;
    const u8 *next = (const u8 *)fatbin + fatbin->header_bytes;
    for (u64 left = fatbin->bytes, bytes; left >= sizeof(Image); next += bytes, left -= bytes) {
        const Image *image = (const Image *)next;
        bytes = image->header_bytes + image->bytes;
        if (image->header_bytes < sizeof *image || image->bytes > left || bytes > left)
            break; // damaged
        bool runs = image->kind == PTX_IMAGE && (!arch || image->arch <= arch);
        if (runs && (!newest || image->arch > newest->arch))
            newest = image;
    }
    return newest;
}

void **__cudaRegisterFatBinary(const __fatBinC_Wrapper_t *wrapper) {
    LOCK();
    Module *module = permanent(sizeof *module);
    module->separable = wrapper->version == FATBINC_LINK_VERSION;
    module->ptx = newest_ptx((const Fatbin *)wrapper->data, settings.arch);
    if (module->ptx)
        newest_arch = MAX(newest_arch, module->ptx->arch);
    return (void **)module;
}

void __cudaRegisterFatBinaryEnd(void **module UNUSED) {}

void forget_symbols(const Module *module) {
    LOCK();
    for (Symbol *symbol = symbols; symbol; symbol = symbol->next)
        if (symbol->module == module)
            symbol->host = NULL;
}

void __cudaUnregisterFatBinary(Module *module) { forget_symbols(module); }

// A symbol without a counterpart on the host is known by its own address.
void add_symbol(Module *module, const void *host, const char *name, bool is_kernel) {
    LOCK();
    Symbol *symbol = zeroed(sizeof *symbol);
    *symbol = (Symbol){.next = symbols,
                       .module = module,
                       .host = host ?: symbol,
                       .name = strdup(name),
                       .is_kernel = is_kernel};
    symbols = symbol;
}

// Both calls have further arguments, which are not needed.
void __cudaRegisterFunction(Module *module, void *host, void *device UNUSED, const char *name) {
    add_symbol(module, host, name, true);
}
void __cudaRegisterVar(Module *module, void *host, void *device UNUSED, const char *name) {
    add_symbol(module, host, name, false);
}

const char *display_name(const Symbol *symbol) {
    static char *latest;
    void *library = dlopen("libstdc++.so.6", RTLD_LAZY);
    char *(*demangle)(const char *, char *, size_t *, int *) =
        library ? dlsym(library, "__cxa_demangle") : NULL;
    free(latest);
    latest = demangle && !strncmp(symbol->name, "_Z", 2) ? demangle(symbol->name, NULL, NULL, NULL) : NULL;
    return latest ?: symbol->name;
}

Symbol *find_symbol(const void *host, bool is_kernel) {
    for (Symbol *symbol = symbols; symbol; symbol = symbol->next)
        if (symbol->host && (symbol->host == host || symbol == host) && symbol->is_kernel == is_kernel)
            return symbol;
    return NULL;
}

Symbol *load_symbol(const void *host, bool is_kernel) {
    Symbol *symbol = find_symbol(host, is_kernel);
    if (symbol && !symbol->unit)
        translate(symbol);
    return symbol;
}

// Gives the addresses of the unit's variables on the current device, creating them on first use.
void bind_variables(const Symbol *symbol, u64 *addresses) {
    const Unit *unit = symbol->unit;
    bool fresh[unit->variable_count + 1];
    for (u32 i = 0; i < unit->variable_count; i++) {
        const Variable *variable = &unit->variables[i];
        Instance **list = &instances[current_device], *instance = *list;
        while (instance &&
               (instance->module != symbol->module || strcmp(instance->name, variable->name) != 0))
            instance = instance->next;
        if ((fresh[i] = !instance)) {
            instance = zeroed(sizeof *instance);
            *instance =
                (Instance){*list, symbol->module, variable->name, allocate_device(variable->bytes, VARIABLE)};
            *list = instance;
        }
        addresses[i] = instance->address;
    }
    for (u32 i = 0; i < unit->variable_count; i++) {
        if (!fresh[i])
            continue;
        const Variable *variable = &unit->variables[i];
        u8 *bytes = memset(host_view(addresses[i], variable->bytes), 0, variable->bytes);
        memcpy(bytes, variable->initial, variable->initial_bytes);
        for (u32 r = 0; r < variable->relocation_count; r++)
            *(u64 *)(bytes + variable->relocations[r].offset) += addresses[variable->relocations[r].variable];
    }
}

void forget_variables(int device, const Module *module) {
    for (Instance **link = &instances[device], *instance; (instance = *link);) {
        if (module && instance->module != module) {
            link = &instance->next;
            continue;
        }
        *link = instance->next;
        release_variable(instance->address);
        free(instance);
    }
}
