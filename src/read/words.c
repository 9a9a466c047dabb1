#include "read/words.h"

#include "alloc.h"

#include <stdlib.h>
#include <string.h>

void split_known(const char *list, fs_knows_fn knows, const void *subject, struct ids *items)
{
    char *item = copy_string(list != NULL ? list : "");
    while (list != NULL) {
        list = fs_next_item(list, knows, subject, item);
        if (item[0] != '\0') {
            ids_add(items, item);
        }
    }
    free(item);
}

void split_list(const char *list, struct ids *items)
{
    split_known(list, NULL, NULL, items);
}

int32_t find_folded(const struct ids *items, const char *name)
{
    for (int32_t i = 0; i < items->count; i++) {
        if (fs_compare_folded(items->names[i], name) == 0) {
            return i;
        }
    }
    return -1;
}

static bool is_same_name(const void *subject, const char *name)
{
    return fs_compare_folded(subject, name) == 0;
}

bool list_has(const char *list, const char *name)
{
    if (name == NULL) {
        return false;
    }
    struct ids items = {0};
    split_known(list, is_same_name, name, &items);
    bool found = find_folded(&items, name) >= 0;
    ids_free(&items);
    return found;
}

bool parse_choice(const char *flag, const char *given, const char *choices, int *choice,
                  struct failure *failure)
{
    *choice = -1;
    if (given == NULL) {
        return true;
    }
    struct ids items = {0};
    split_list(choices, &items);
    *choice = find_folded(&items, given);
    struct fs_excerpt listed = fs_excerpt_of(items.names, items.count, items.count);
    ids_free(&items);
    return *choice >= 0 ||
           fail_usage(failure, "%s must be one of %s, not \"%s\"", flag, listed.text, given);
}
