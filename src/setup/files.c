#include "setup/files.h"

#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "flags/values.h"
#include "read/data/at_risk.h"
#include "read/data/life_table.h"
#include "system/system.h"
#include "write/output.h"

/* What a path leads to, whatever links and spellings lie between. */
struct identity {
    struct file_status status;
    const char *new_name; /* if the file does not exist yet; `status` is then its folder's */
};

/* NULL and "-" stand for `stream`. */
static struct identity identify(const char *path, FILE *stream)
{
    bool is_stream = path == NULL || strcmp(path, "-") == 0;
    struct identity identity = {is_stream ? stream_status(stream) : path_status(path), ""};
    if (!is_stream && identity.status.type == NO_FILE) {
        identity.new_name = file_name(path);
        char *folder = format_string("%.*s.", (int)(identity.new_name - path), path);
        identity.status = path_status(folder);
        free(folder);
    }
    return identity;
}

static bool is_same(struct identity a, struct identity b)
{
    return a.status.type != NO_FILE && a.status.type == b.status.type &&
           a.status.volume == b.status.volume && a.status.number == b.status.number &&
           is_same_name(a.new_name, b.new_name);
}

static const char *extension(const char *path)
{
    const char *dot = strrchr(file_name(path), '.');
    return dot == NULL ? "" : dot + 1;
}

/* A shapefile is several files. */
static bool is_part_of(struct identity output, const char *input)
{
    static const char parts[] = "shp|shx|dbf|prj|cpg|SHP|SHX|DBF|PRJ|CPG";
    bool found = is_same(output, identify(input, stdin));
    bool is_shapefile = find_choice(parts, extension(input)) >= 0;
    char *part = NULL;
    for (int i = 0; is_shapefile && !found && (part = copy_choice(parts, i)) != NULL; i++) {
        char *path = format_string("%.*s%s", (int)(extension(input) - input), input, part);
        found = is_same(output, identify(path, stdin));
        free(path);
        free(part);
    }
    return found;
}

bool is_same_input(const char *a, const char *b)
{
    return is_part_of(identify(a, stdin), b);
}

/* The file that value `i` of a flag has us read, or NULL. */
static const char *input_path(const struct flags *flags, enum flag flag, int i)
{
    const char *text = flags->values[flag].texts[i];
    if (flag_table[flag].type == UNITS) {
        return text[0] == '@' ? text + 1 : NULL;
    }
    if (flag == FLAG_POPULATION || flag == FLAG_CONTROLS) {
        return looks_like_path(text) ? text : NULL;
    }
    return flag == FLAG_LIFE_TABLE || flag_table[flag].type == INPUT ||
                   flag_table[flag].type == INPUTS
               ? text
               : NULL;
}

static bool is_in_life_table(struct identity output, const char *paths)
{
    struct ids files = {0};
    split_paths(paths, &files);
    bool found = false;
    for (int32_t i = 0; i < files.count; i++) {
        found = found || is_part_of(output, files.names[i]);
    }
    ids_free(&files);
    return found;
}

static bool check_spares_inputs(const struct flags *flags, enum flag output,
                                struct failure *failure)
{
    struct identity identity = identify(flags_text(flags, output), stdout);
    for (enum flag flag = 0; identity.status.type == PLAIN_FILE && flag < N_FLAGS; flag++) {
        for (int i = 0; i < flags->values[flag].count; i++) {
            const char *input = input_path(flags, flag, i);
            if (input != NULL &&
                (flag == FLAG_LIFE_TABLE ? is_in_life_table : is_part_of)(identity, input)) {
                return fail_usage(failure,
                                  "the output would overwrite --%s %s: choose another --%s",
                                  flag_table[flag].name, input, flag_table[output].name);
            }
        }
    }
    return true;
}

static bool check_apart_from_main_output(const struct flags *flags, enum flag flag,
                                         struct failure *failure)
{
    struct identity identity = identify(flags_text(flags, flag), stdout);
    if (flag == FLAG_OUTPUT || identity.status.type == DEVICE ||
        !is_same(identity, identify(flags_text(flags, FLAG_OUTPUT), stdout))) {
        return true;
    }
    return fail_usage(failure, "--%s and --output lead to the same place: give each its own",
                      flag_table[flag].name);
}

static bool check_standard_input(const struct flags *flags, struct failure *failure)
{
    int readers = 0;
    for (enum flag flag = 0; flag < N_FLAGS; flag++) {
        for (int i = 0; i < flags->values[flag].count; i++) {
            const char *input = input_path(flags, flag, i);
            readers += input != NULL && strcmp(input, "-") == 0;
        }
    }
    return readers <= 1 || fail_usage(failure, "only one file can come from standard input");
}

/* The format does not follow the name, and a table in result.json would be a surprise. */
static void warn_of_extension(const struct flags *flags, struct failure *failure)
{
    const char *path = flags_text(flags, FLAG_OUTPUT);
    for (enum flag flag = FLAG_SCAN_FORMAT; path != NULL && flag <= FLAG_POWER_FORMAT; flag++) {
        if (flags_has(flags, flag) && !flags_given(flags, flag) &&
            find_choice(flag_table[flag].placeholder, extension(path)) > 0) {
            failure_warn(failure, "%s will hold a plain table: did you mean to add --format %s?",
                         path, extension(path));
        }
    }
}

bool check_files(const struct flags *flags, struct failure *failure)
{
    for (enum flag flag = 0; flag < N_FLAGS; flag++) {
        bool is_written =
            flag == FLAG_OUTPUT || (flag_table[flag].type == OUTPUT && flags_has(flags, flag));
        if (is_written && !(check_spares_inputs(flags, flag, failure) &&
                            check_apart_from_main_output(flags, flag, failure) &&
                            check_writable(flags_text(flags, flag), failure))) {
            return false;
        }
    }
    warn_of_extension(flags, failure);
    return check_standard_input(flags, failure);
}
