#include "text/list.h"

#include <string.h>

#include "text/print.h"
#include "text/words.h"

/* Where the piece of a list that begins at `piece` ends: at a comma, or with the list. */
static const char *end_of_piece(const char *piece, bool *is_quoted)
{
    piece += strspn(piece, " ");
    const char *closing = *piece == '"' ? strchr(piece + 1, '"') : NULL;
    const char *after = closing != NULL ? closing + 1 + strspn(closing + 1, " ") : NULL;
    *is_quoted = after != NULL && (*after == ',' || *after == '\0');
    return *is_quoted ? after : piece + strcspn(piece, ",");
}

/* `begin` may lie in `copy` itself. */
static char *copy_trimmed(const char *begin, const char *end, char *copy)
{
    memmove(copy, begin, (size_t)(end - begin));
    const char *text = fs_trim(copy, copy + (end - begin));
    return memmove(copy, text, strlen(text) + 1);
}

/* The end of the longest run of pieces from `item` that is one name, or else `end`, the first's. */
static const char *end_of_name(const char *item, const char *end, fs_knows_fn knows,
                               const void *subject, char *room)
{
    enum { MOST_PIECES = 16 };
    bool all_known = *end == ',' && knows(subject, copy_trimmed(item, end, room));
    const char *last = end;
    for (int n_pieces = 1; *last == ',' && n_pieces < MOST_PIECES; n_pieces++) {
        const char *piece = last + 1;
        last = piece + strcspn(piece, ",");
        all_known = all_known && knows(subject, copy_trimmed(piece, last, room));
        end = !all_known && knows(subject, copy_trimmed(item, last, room)) ? last : end;
    }
    return end;
}

const char *fs_next_item(const char *list, fs_knows_fn knows, const void *subject, char *item)
{
    bool is_quoted = false;
    const char *end = end_of_piece(list, &is_quoted);
    if (!is_quoted && knows != NULL) {
        end = end_of_name(list, end, knows, subject, item);
    }
    copy_trimmed(list, end, item);
    if (is_quoted) {
        copy_trimmed(item + 1, strrchr(item, '"'), item);
    }
    return *end == ',' ? end + 1 : NULL;
}

bool fs_parse_count(const char *text, int32_t *count)
{
    int64_t value = 0;
    const char *at = text;
    for (; fs_is_digit(*at) && value <= INT32_MAX; at++) {
        value = 10 * value + (*at - '0');
    }
    *count = (int32_t)value;
    return at > text && *at == '\0' && value <= INT32_MAX;
}

const char *fs_missing_code_for(const char *item, const char *column, int32_t number)
{
    char name[256];
    size_t length = strcspn(item, "=");
    bool is_a_bound = length == 1 && (item[0] == '<' || item[0] == '>'); /* such as <=5 */
    if (item[length] == '\0' || is_a_bound) {
        return item;
    }
    if (length >= sizeof name) {
        return NULL;
    }
    memcpy(name, item, length);
    name[length] = '\0';
    int32_t named = 0;
    bool applies =
        fs_compare_folded(name, column) == 0 || (fs_parse_count(name, &named) && named == number);
    return applies ? item + length + 1 : NULL;
}

int fs_find_choice(const char *choices, const char *word)
{
    for (int place = 0; *choices != '\0'; place++) {
        size_t length = strcspn(choices, "|");
        if (strncmp(choices, word, length) == 0 && word[length] == '\0') {
            return place;
        }
        choices += length + (choices[length] == '|');
    }
    return -1;
}

fs_choices fs_list_choices(const char *choices, uint64_t mask)
{
    fs_choices list = {""};
    fs_text out = {.bytes = list.text, .capacity = sizeof list.text, .is_fixed = true};
    for (; *choices != '\0'; mask >>= 1) {
        size_t length = strcspn(choices, "|");
        if (mask & 1) {
            bool is_last = choices[length] == '\0' || mask == 1;
            fs_put(&out, out.size == 0 ? "" : is_last ? " or " : ", ");
            fs_put_bytes(&out, choices, length);
        }
        choices += length + (choices[length] == '|');
    }
    return list;
}

fs_choices fs_choice_at(const char *choices, int place)
{
    return fs_list_choices(choices, UINT64_C(1) << place);
}
