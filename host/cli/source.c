#include "source.h"

#include <string.h>
#include <unistd.h>

#include "report.h"

bool read_request(const invocation *call, request *asked) {
    const int given = call->positional_count;
    if (option_text(call, "generate")) {
        if (given != 1)
            return REJECT("--generate needs a process, and replaces the input file");
        asked->process = call->positionals[0];
        return option_count(call, "generate", 0, INT64_MAX, &asked->count) &&
               option_number(call, "sqrt-s", &asked->sqrt_s);
    }
    if (option_text(call, "sqrt-s"))
        return REJECT("--sqrt-s goes with --generate; events from a file have their own energy");
    if (given == 0 ||
        (given == 1 && strchr(call->positionals[0], '>') && access(call->positionals[0], F_OK) != 0))
        return REJECT("%s needs events: a file, - for standard input, or --generate N --sqrt-s E",
                      call->command->name);
    asked->process = given == 2 ? call->positionals[0] : NULL;
    asked->input = call->positionals[given - 1];
    return true;
}

bool has_energy_for(const request *asked, const dipolar_process *process) {
    return process->incoming == 1 || asked->sqrt_s > 0 ||
           REJECT("--generate needs a positive --sqrt-s, the collision energy in GeV");
}
