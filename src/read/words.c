#include "read/words.h"

#include "alloc.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool is_no_break_space(const char *at)
{
    return at[0] == '\xc2' && at[1] == '\xa0';
}

char *trim(char *begin, char *end)
{
    while (begin < end) {
        if (*begin == ' ' || *begin == '\t') {
            begin++;
        } else if (end[-1] == ' ' || end[-1] == '\t') {
            end--;
        } else if (end - begin >= 2 && is_no_break_space(begin)) {
            begin += 2;
        } else if (end - begin >= 2 && is_no_break_space(end - 2)) {
            end -= 2;
        } else {
            break;
        }
    }
    *end = '\0';
    return begin;
}

/* In UTF-8, Latin-1's capitals are C3 80 to C3 9E, and lie 0x20 below their small letters too. */
static int fold(const char *text, size_t i)
{
    int byte = (unsigned char)text[i];
    bool latin = i > 0 && text[i - 1] == '\xc3' && byte >= 0x80 && byte <= 0x9e;
    return latin || (byte >= 'A' && byte <= 'Z') ? byte + 0x20 : byte;
}

int compare_folded(const char *a, const char *b)
{
    size_t i = 0;
    while (a[i] != '\0' && fold(a, i) == fold(b, i)) {
        i++;
    }
    return fold(a, i) - fold(b, i);
}

int32_t add_spelling(struct ids *spellings, const char *name)
{
    char *spelling = copy_string(name);
    char *to = spelling;
    for (const char *from = name; *from != '\0'; from++) {
        if (from[0] == '\xef' && (from[1] == '\xbc' || from[1] == '\xbd') && from[2] != '\0') {
            *to++ = (char)(' ' + ((from[1] & 1) << 6 | (from[2] & 0x3f))); /* full-width ASCII */
            from += 2;
        } else if (*from != ' ' && !(*from == '.' && from[1] == '\0')) {
            *to++ = *from;
        }
    }
    *to = '\0';
    for (size_t i = 0; spelling[i] != '\0'; i++) {
        spelling[i] = (char)fold(spelling, i);
    }
    int32_t number = ids_add(spellings, spelling);
    free(spelling);
    return number;
}

void split_list(const char *list, struct ids *items)
{
    char *copy = copy_string(list != NULL ? list : "");
    char *rest = copy;
    for (char *item = strsep(&rest, ","); item != NULL; item = strsep(&rest, ",")) {
        item = trim(item, item + strlen(item));
        if (item[0] != '\0') {
            ids_add(items, item);
        }
    }
    free(copy);
}

int32_t find_folded(const struct ids *items, const char *name)
{
    for (int32_t i = 0; i < items->count; i++) {
        if (compare_folded(items->names[i], name) == 0) {
            return i;
        }
    }
    return -1;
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
    struct excerpt listed = excerpt_of(items.names, items.count, items.count);
    ids_free(&items);
    return *choice >= 0 ||
           fail_usage(failure, "%s must be one of %s, not \"%s\"", flag, listed.text, given);
}

struct excerpt excerpt_of(char *const *names, int64_t count, int64_t most)
{
    enum { RESERVE = 96 }; /* one more name, and the tail */
    struct excerpt excerpt = {""};
    size_t size = sizeof excerpt.text;
    size_t used = 0;
    int64_t shown = 0;
    for (; shown < count && shown < most && used + RESERVE < size; shown++) {
        used += (size_t)snprintf(excerpt.text + used, size - used, "%s\"%.40s\"",
                                 shown > 0 ? ", " : "", names[shown]);
    }
    if (shown < count) {
        snprintf(excerpt.text + used, size - used, " and %" PRId64 " more", count - shown);
    }
    return excerpt;
}
