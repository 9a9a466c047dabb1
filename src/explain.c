#include "explain.h"

#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "flags/values.h"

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
    {"fewer threads", "fewer --threads"},
    {"fewer replicates", "fewer --replicates"},
    {"but replicates is", "but --replicates is"},
    {"fewer intervals", "fewer --intervals"},
    {"fewer data sets", "fewer --data-sets"},
    {"shift all times, say by", "shift all times, say with --shift"},
    {"a smaller basis", "a smaller --basis-size"},
    {"use the Cox model", "use --model cox"},
    {"try the Cox model", "try --model cox"},
};

/* Each of these writes what stands for the start of `*text` and moves past it, or returns false. */

static bool reword_phrase(FILE *out, const char **text)
{
    for (size_t i = 0; i < sizeof phrases / sizeof *phrases; i++) {
        size_t length = strlen(phrases[i].library);
        if (strncmp(*text, phrases[i].library, length) == 0) {
            fputs(phrases[i].command, out);
            *text += length;
            return true;
        }
    }
    return false;
}

/* "unit 6 has", or "the holes of unit 6 are" */
static bool reword_unit(FILE *out, const char **text, const struct map *map)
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
    fprintf(out, "unit \"%s\"", map->ids.names[unit]);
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

bool explain(struct failure *failure, const struct map *map)
{
    char *reworded = allocate(FAILURE_MESSAGE_SIZE, 1);
    FILE *out = fmemopen(reworded, FAILURE_MESSAGE_SIZE - 1, "w");
    if (out != NULL) {
        for (const char *text = failure->message; *text != '\0';) {
            if (!reword_phrase(out, &text) && !reword_unit(out, &text, map) && !drop_index(&text)) {
                fputc(*text++, out);
            }
        }
        fclose(out);
        failure_set(failure, failure->kind, "%s", reworded);
    }
    free(reworded);
    return false;
}
