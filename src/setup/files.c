#include "setup/files.h"

#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "read/data/data.h"
#include "read/words.h"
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
    return dot == NULL ? path + strlen(path) : dot + 1;
}

/* A shapefile is several files. */
static bool is_part_of(struct identity output, const char *input)
{
    static const char *const parts[] = {"shp", "shx", "dbf", "prj", "cpg",
                                        "SHP", "SHX", "DBF", "PRJ", "CPG"};
    bool is_shapefile = false, is_part = false;
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        char *path = format_string("%.*s%s", (int)(extension(input) - input), input, parts[i]);
        is_shapefile = is_shapefile || strcmp(extension(input), parts[i]) == 0;
        is_part = is_part || is_same(output, identify(path, stdin));
        free(path);
    }
    return is_same(output, identify(input, stdin)) || (is_shapefile && is_part);
}

bool is_same_input(const char *a, const char *b)
{
    return is_part_of(identify(a, stdin), b);
}

/* Adds the files that a flag has us read. */
static void list_inputs(const struct flag *flag, struct ids *paths)
{
    for (int i = 0; i < flag->count; i++) {
        const char *text = flag->texts[i];
        if (strcmp(flag->name, "life_table") == 0) {
            split_paths(text, paths);
        } else if (flag_is(flag, "units") && text[0] == '@') {
            ids_add(paths, text + 1);
        } else if (flag_is(flag, "input|table|tables") ||
                   (fs_find_choice("population|controls", flag->name) >= 0 &&
                    looks_like_path(text))) {
            ids_add(paths, text);
        }
    }
}

static bool check_spares_inputs(const struct flags *flags, const struct flag *output,
                                struct failure *failure)
{
    struct identity identity = identify(flags_text(flags, output->name), stdout);
    bool ok = identity.status.type != PLAIN_FILE || flags->operand == NULL ||
              !is_part_of(identity, flags->operand) ||
              fail_usage(failure, "the output would overwrite %s: choose another --%s",
                         flags->operand, output->spelt);
    for (const struct flag *flag = flags->all; flag < flags->all + flags->count; flag++) {
        struct ids paths = {0};
        list_inputs(flag, &paths);
        for (int32_t i = 0; ok && identity.status.type == PLAIN_FILE && i < paths.count; i++) {
            ok = !is_part_of(identity, paths.names[i]) ||
                 fail_usage(failure, "the output would overwrite --%s %s: choose another --%s",
                            flag->spelt, paths.names[i], output->spelt);
        }
        ids_free(&paths);
    }
    return ok;
}

static bool is_written(const struct flag *flag)
{
    return flag_is(flag, "output") && (flag->count > 0 || strcmp(flag->name, "output") == 0);
}

static bool check_apart_from_earlier(const struct flags *flags, const struct flag *output,
                                     struct failure *failure)
{
    struct identity identity = identify(flags_text(flags, output->name), stdout);
    for (const struct flag *flag = flags->all; identity.status.type != DEVICE && flag < output;
         flag++) {
        if (is_written(flag) &&
            is_same(identity, identify(flags_text(flags, flag->name), stdout))) {
            return fail_usage(failure, "--%s and --%s lead to the same place: give each its own",
                              output->spelt, flag->spelt);
        }
    }
    return true;
}

static bool check_standard_input(const struct flags *flags, struct failure *failure)
{
    int readers = 0;
    for (const struct flag *flag = flags->all; flag < flags->all + flags->count; flag++) {
        struct ids paths = {0};
        list_inputs(flag, &paths);
        readers += ids_find(&paths, "-") >= 0;
        ids_free(&paths);
    }
    return readers <= 1 || fail_usage(failure, "only one file can come from standard input");
}

bool check_format(const struct flags *flags, const char *formats, struct failure *failure)
{
    const char *format = flags_text(flags, "format"), *path = flags_text(flags, "output");
    /* The format does not follow the name, and a table in result.json would be a surprise. */
    if (format == NULL && path != NULL && fs_find_choice(formats, extension(path)) > 0) {
        failure_warn(failure, "%s will hold a plain table: did you mean to add --format %s?", path,
                     extension(path));
    }
    return format == NULL || fs_find_choice(formats, format) >= 0 ||
           fail_usage(failure, "--format takes %s, not \"%s\"",
                      fs_list_choices(formats, UINT64_MAX).text, format);
}

bool check_files(const struct flags *flags, struct failure *failure)
{
    for (const struct flag *flag = flags->all; flag < flags->all + flags->count; flag++) {
        if (is_written(flag) && !(check_spares_inputs(flags, flag, failure) &&
                                  check_apart_from_earlier(flags, flag, failure) &&
                                  check_writable(flags_text(flags, flag->name), failure))) {
            return false;
        }
    }
    return check_standard_input(flags, failure);
}
