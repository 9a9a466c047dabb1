/* frailscan settings: the library's catalogue. */
#include "commands/commands.h"

#include <stdlib.h>

#include "write/output.h"

static void write_catalogue(FILE *out, const void *unused)
{
    (void)unused;
    char *text = catalogue_text();
    fprintf(out, "%s\n", text);
    free(text);
}

static bool run_settings(struct job *job)
{
    return write_outputs(1, &(struct output){NULL, write_catalogue, NULL}, job->failure);
}

const struct subcommand settings_command = {
    .name = "settings",
    .summary = "list every setting, as JSON",
    .usage = "",
    .description = "Lists the settings that the command, C, Python, R and Julia share: each one's "
                   "name, type, default and help, the models that take it, and what it needs and "
                   "excludes. A flag has the same name, with a dash for each _.",
    .examples = "    frailscan settings > settings.json\n",
    .run = run_settings,
};
