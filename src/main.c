/* The frailscan command: chooses a subcommand, and tells how it ended. */
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "commands/commands.h"
#include "flags/help.h"
#include "frailscan/version.h"
#include "setup/files.h"
#include "system/system.h"
#include "text/spelling.h"
#include "write/output.h"
#include "write/progress.h"
#include "write/text.h"

static const struct subcommand *const subcommands[] = {&scan_command,
                                                       &report_command,
                                                       &graph_command,
                                                       &simulate_command,
                                                       &power_command,
                                                       &settings_command,
                                                       NULL};

static void write_version(FILE *out, const void *unused)
{
    (void)unused;
    fprintf(out, "frailscan %s\n", frailscan_version());
}

static void write_overview(FILE *out)
{
    fputs("Usage: frailscan SUBCOMMAND [options]\n\n"
          "Finds places on a map where patients survive unusually long or briefly.\n\n",
          out);
    for (const struct subcommand *const *each = subcommands; *each != NULL; each++) {
        fprintf(out, "  %-11s%s\n", (*each)->name, (*each)->summary);
    }
    fputs("\nExample:\n"
          "  frailscan scan --data patients.csv --map districts.geojson --report page.html\n\n"
          "frailscan SUBCOMMAND --help lists its flags, with more examples.\n"
          "frailscan --version prints the version.\n",
          out);
}

/* `subject` is a subcommand, or NULL for the overview. */
static void write_help(FILE *out, const void *subject)
{
    const struct subcommand *subcommand = subject;
    if (subcommand == NULL) {
        write_overview(out);
        return;
    }
    fprintf(out, "Usage: frailscan %s %s\n\n", subcommand->name, subcommand->usage);
    write_wrapped(out, 0, "%s", subcommand->description);
    write_flag_help(out, subcommand->name);
    fprintf(out, "\nExamples:\n%s", subcommand->examples);
}

static const struct subcommand *find_subcommand(const char *name)
{
    const struct subcommand *const *each = subcommands;
    while (*each != NULL && strcmp((*each)->name, name) != 0) {
        each++;
    }
    return *each;
}

static bool refuse_subcommand(const char *name, struct failure *failure)
{
    fs_guess guess = {.typed = name};
    for (const struct subcommand *const *each = subcommands; *each != NULL; each++) {
        fs_guess_consider(&guess, (*each)->name);
    }
    if (guess.best != NULL) {
        return fail_usage(failure, "there is no subcommand %s; did you mean %s?", name, guess.best);
    }
    return fail_usage(
        failure,
        "the first word must be scan, report, graph, simulate, power or settings, not \"%s\"",
        name);
}

static bool has_word(int argc, char **argv, const char *word)
{
    bool found = false;
    for (int i = 1; i < argc; i++) {
        found = found || strcmp(argv[i], word) == 0;
    }
    return found;
}

static bool run(const struct subcommand *subcommand, int n_words, char **words,
                struct failure *failure)
{
    struct flags flags = flags_new(subcommand->name);
    struct job job = {.failure = failure};
    bool done =
        flags_parse(&flags, subcommand->takes_file, n_words, words, failure) &&
        (subcommand == &settings_command || (check_format(&flags, subcommand->formats, failure) &&
                                             job_start(&job, &flags, failure))) &&
        subcommand->run(&job);
    job_free(&job);
    flags_free(&flags);
    return done;
}

static bool dispatch(int argc, char **argv, struct failure *failure)
{
    bool is_help = strcmp(argv[1], "help") == 0;
    const struct subcommand *subcommand = find_subcommand(argv[is_help && argc > 2 ? 2 : 1]);
    if (is_help || has_word(argc, argv, "--help") || has_word(argc, argv, "-h")) {
        return write_outputs(1, &(struct output){NULL, write_help, subcommand}, failure);
    }
    if (has_word(argc, argv, "--version")) {
        return write_outputs(1, &(struct output){NULL, write_version, NULL}, failure);
    }
    return subcommand == NULL ? refuse_subcommand(argv[1], failure)
                              : run(subcommand, argc - 2, argv + 2, failure);
}

/* Jansson would otherwise answer a lack of memory with a document that has parts missing. */
static void *allocate_bytes(size_t size)
{
    return reallocate(NULL, 1, size);
}

int main(int argc, char **argv)
{
    start_process(&argc, &argv);
    if (argc < 2) {
        write_overview(stderr);
        return FAILURE_USAGE;
    }
    json_set_alloc_funcs(allocate_bytes, free);
    tidy_up_on_signals();
    atexit(remove_unfinished_outputs);

    struct failure failure = {.log = stderr};
    bool done = dispatch(argc, argv, &failure);
    if (!done) {
        fprintf(stderr, "frailscan: %s\n", failure.message);
    }
    if (!done && failure.kind == FAILURE_USAGE) {
        bool known = find_subcommand(argv[1]) != NULL;
        fprintf(stderr, "See frailscan %s%s--help.\n", known ? argv[1] : "", known ? " " : "");
    }
    failure_free(&failure);
    return done ? EXIT_SUCCESS : (int)failure.kind;
}
