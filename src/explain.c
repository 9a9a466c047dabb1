#include "explain.h"

#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "text/markup.h"

static bool is_a_name(const char *name, size_t length)
{
    return strspn(name, "abcdefghijklmnopqrstuvwxyz_") == length;
}

char *reword(const char *message, const struct map *map)
{
    char *reworded = allocate(FAILURE_MESSAGE_SIZE, 1);
    fs_reword(&(fs_text){.bytes = reworded, .capacity = FAILURE_MESSAGE_SIZE, .is_fixed = true},
              message,
              &(fs_audience){is_a_name, map != NULL ? map->ids.count : 0,
                             .ids = map != NULL ? map->ids.names : NULL});
    return reworded;
}

bool explain(struct failure *failure, const struct map *map)
{
    char *reworded = reword(failure->message, map);
    failure_set(failure, failure->kind, "%s", reworded);
    free(reworded);
    return false;
}

void relay_warnings(frailscan_context *ctx, const struct map *map, struct failure *failure)
{
    for (int64_t i = 0; i < frailscan_context_warning_count(ctx); i++) {
        char *reworded = reword(frailscan_context_warning(ctx, i), map);
        failure_warn(failure, "%s", reworded);
        free(reworded);
    }
    frailscan_context_clear_warnings(ctx);
}
