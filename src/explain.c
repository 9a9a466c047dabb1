#include "explain.h"

#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "flags/table.h"
#include "flags/values.h"
#include "text/print.h"

static const struct {
    const char *library, *command;
} phrases[] = {
    {"max_fraction", "--max-fraction"},
    {"max_units", "--max-units"},
    {"max_radius", "--max-radius"},
    {"min_events", "--min-events"},
    {"memory_limit", "--memory-limit"},
    {"max_k is", "MAX is"},
    {"min_k is", "MIN is"},
    {"lower the tolerance", "lower --snap"},
    {"fewer replicates", "fewer --replicates"},
    {"but replicates is", "but --replicates is"},
    {"fewer intervals", "fewer --intervals"},
    {"fewer data sets", "fewer --data-sets"},
    {"shift all times, say by", "shift all times, say with --shift"},
    {"a smaller basis", "a smaller --basis-size"},
    {"use the Cox model", "use --model cox"},
    {"or the map's ids", "or choose the map's ids with --map-id"},
    {"try the Cox model", "try --model cox"},
};

/* Each of these writes what stands for the start of `*text` and moves past it, or returns false. */

static bool reword_phrase(fs_text *out, const char **text)
{
    for (size_t i = 0; i < sizeof phrases / sizeof *phrases; i++) {
        size_t length = strlen(phrases[i].library);
        if (strncmp(*text, phrases[i].library, length) == 0) {
            fs_put(out, phrases[i].command);
            *text += length;
            return true;
        }
    }
    return false;
}

/* "unit 6 has", or "the holes of unit 6 are" */
static bool reword_unit(fs_text *out, const char **text, const struct map *map)
{
    if (strncmp(*text, "unit ", strlen("unit ")) != 0) {
        return false;
    }
    const char *rest = *text + strlen("unit ");
    int64_t unit = 0;
    if (!take_integer(&rest, map->ids.count - 1, &unit) ||
        (strncmp(rest, " has", strlen(" has")) != 0 &&
         strncmp(rest, " are", strlen(" are")) != 0)) {
        return false;
    }
    fs_print(out, "unit \"%s\"", map->ids.names[unit]);
    *text = rest;
    return true;
}

/* "time[12] is": the line that comes with the message says more than the index. */
static bool drop_index(const char **text)
{
    const char *rest = *text;
    int64_t index = 0;
    bool found = take_character(&rest, '[') && take_integer(&rest, INT64_MAX, &index) &&
                 take_character(&rest, ']') && *rest == ' ';
    *text = found ? rest : *text;
    return found;
}

/* The flag of the library's setting that fills the first `length` bytes of `name`, or NULL. */
static const char *flag_of_setting(const char *name, size_t length)
{
    for (int flag = 0; flag < N_FLAGS; flag++) {
        const char *ours = flag_table[flag].name;
        size_t i = 0;
        while (i < length && ours[i] == (name[i] == '_' ? '-' : name[i])) {
            i++;
        }
        if (i == length && ours[i] == '\0') {
            return ours;
        }
    }
    return NULL;
}

/* Whether `term` is `noun`, a number below `count`, and the closing backquote. */
static bool is_numbered(const char *term, const char *noun, int64_t count, int64_t *number)
{
    if (count == 0 || strncmp(term, noun, strlen(noun)) != 0) {
        return false;
    }
    term += strlen(noun);
    return take_integer(&term, count - 1, number) && *term == '`';
}

/* `max_units`, `decimal=comma` or `unit 6` */
static bool reword_term(fs_text *out, const char **text, const struct map *map)
{
    const char *term = *text + 1;
    const char *end = **text == '`' ? strchr(term, '`') : NULL;
    if (end == NULL) {
        return false;
    }
    size_t length = strcspn(term, "=`");
    const char *flag = flag_of_setting(term, length);
    int64_t number = 0;
    if (is_numbered(term, "unit ", map->ids.count, &number)) {
        fs_print(out, "unit \"%s\"", map->ids.names[number]);
    } else if (is_numbered(term, "id ", map->ids.count, &number)) {
        fs_put(out, map->ids.names[number]);
    } else if (flag == NULL) {
        return false;
    } else if (term[length] == '=') {
        fs_print(out, "--%s ", flag);
        fs_put_bytes(out, term + length + 1, (size_t)(end - term - length - 1));
    } else {
        fs_print(out, "--%s", flag);
    }
    *text = end + 1;
    return true;
}

static bool reword_row(fs_text *out, const char **text, const struct origin *origin)
{
    int64_t row = 0;
    if (origin == NULL || !is_numbered(*text, "`row ", origin->n_rows, &row)) {
        return false;
    }
    fs_print(out, "%s %d", origin->noun, origin->line[row]);
    *text = strchr(*text + 1, '`') + 1;
    return true;
}

/* `origin` may be NULL. The caller frees the result. */
static char *reword(const char *message, const struct origin *origin, const struct map *map)
{
    char *reworded = allocate(FAILURE_MESSAGE_SIZE, 1);
    fs_text *out =
        &(fs_text){.bytes = reworded, .capacity = FAILURE_MESSAGE_SIZE, .is_fixed = true};
    if (origin != NULL) {
        fs_print(out, "%s%s ", origin->file, strstr(message, "`row ") == message ? "," : ":");
    }
    for (const char *text = message; *text != '\0';) {
        if (!reword_row(out, &text, origin) && !reword_term(out, &text, map) &&
            !reword_phrase(out, &text) && !reword_unit(out, &text, map) && !drop_index(&text)) {
            fs_put_bytes(out, text++, 1);
        }
    }
    return reworded;
}

static bool reword_failure(struct failure *failure, const struct origin *origin,
                           const struct map *map)
{
    char *reworded = reword(failure->message, origin, map);
    failure_set(failure, failure->kind, "%s", reworded);
    free(reworded);
    return false;
}

static void relay(frailscan_context *ctx, const struct origin *origin, const struct map *map,
                  struct failure *failure)
{
    for (int64_t i = 0; i < frailscan_context_warning_count(ctx); i++) {
        char *reworded = reword(frailscan_context_warning(ctx, i), origin, map);
        failure_warn(failure, "%s", reworded);
        free(reworded);
    }
    frailscan_context_clear_warnings(ctx);
}

bool explain(struct failure *failure, const struct map *map)
{
    return reword_failure(failure, NULL, map);
}

void relay_warnings(frailscan_context *ctx, const struct map *map, struct failure *failure)
{
    relay(ctx, NULL, map, failure);
}

bool check_status_in_table(frailscan_context *ctx, frailscan_status status,
                           const struct origin *origin, const struct map *map,
                           struct failure *failure)
{
    relay(ctx, origin, map, failure);
    return check_status(ctx, status, failure) ||
           reword_failure(failure, status == FRAILSCAN_BAD_DATA ? origin : NULL, map);
}
