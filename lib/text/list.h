/* Lists as people type them: items between commas, and the columns that those items name. */
#ifndef FS_TEXT_LIST_H
#define FS_TEXT_LIST_H

#include <stdbool.h>
#include <stdint.h>

/* Whether `name` is something that a list could mean, such as a column of the table `subject`. */
typedef bool (*fs_knows_fn)(const void *subject, const char *name);

/* Copies the first item of `list`, trimmed, to `item`, which has room for the whole list. Gives the
 * rest of the list, or NULL after the last item. An item keeps its commas if it is in double
 * quotes, or if `knows`, which may be NULL, knows it whole and not its pieces. */
const char *fs_next_item(const char *list, fs_knows_fn knows, const void *subject, char *item);

/* The place of `word` among the choices "a|b|c", or -1. */
int fs_find_choice(const char *choices, const char *word);

/* Those of the choices whose places are in `mask`, as "a, b or c"; and one alone. */
typedef struct {
    char text[512];
} fs_choices;
fs_choices fs_list_choices(const char *choices, uint64_t mask);
fs_choices fs_choice_at(const char *choices, int place);

/* Whether `text` is digits alone, of a number that fits. */
bool fs_parse_count(const char *text, int32_t *count);

/* The code that an `item` of the setting missing gives to the column with this name and `number`,
 * or NULL if the item is for another: -99 holds in all, and age=-99 or 3=-99 in one. */
const char *fs_missing_code_for(const char *item, const char *column, int32_t number);

#endif
