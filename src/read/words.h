/* Small jobs on strings: names, lists between commas, and the choices of a flag. */
#ifndef SRC_READ_WORDS_H
#define SRC_READ_WORDS_H

#include "failure.h"
#include "read/ids.h"
#include "text/list.h"
#include "text/words.h"

static inline bool parse_count(const char *text, int32_t *count)
{
    return fs_parse_count(text, count);
}

/* Adds the trimmed items of "a, b, c" to `items`, but not empty ones. An item in double quotes may
 * hold commas. `list` may be NULL. */
void split_list(const char *list, struct ids *items);

/* Likewise, but pieces stay together if with their commas they are a name that `subject` knows,
 * and are not all such names themselves. */
void split_known(const char *list, fs_knows_fn knows, const void *subject, struct ids *items);

/* Whether `name`, in any case and with any commas, is an item of `list`. Either may be NULL. */
bool list_has(const char *list, const char *name);

/* The first of `items` that is `name` in any case, or -1. */
int32_t find_folded(const struct ids *items, const char *name);

/* Sets `choice` to the place of `given` among "a,b,c", or to -1 if `given` is NULL. */
bool parse_choice(const char *flag, const char *given, const char *choices, int *choice,
                  struct failure *failure);

#endif
