/* Small jobs on strings: names, lists between commas, and the choices of a flag. */
#ifndef SRC_READ_WORDS_H
#define SRC_READ_WORDS_H

#include "failure.h"
#include "read/ids.h"

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Cuts spaces, tabs and no-break spaces from both ends of `begin` to `end`, and ends it there. */
char *trim(char *begin, char *end);

/* Compares as strcmp does, but blind to the case of ASCII and Latin-1 letters. */
int compare_folded(const char *a, const char *b);

/* Adds to `spellings` what is left of `name` without case, spaces, a final full stop and the width
 * of its letters, and gives its number. Names that share one are probably meant to be the same. */
int32_t add_spelling(struct ids *spellings, const char *name);

/* Adds the trimmed items of "a, b, c" to `items`, but not empty ones. `list` may be NULL. */
void split_list(const char *list, struct ids *items);

/* The first of `items` that is `name` in any case, or -1. */
int32_t find_folded(const struct ids *items, const char *name);

/* Sets `choice` to the place of `given` among "a,b,c", or to -1 if `given` is NULL. */
bool parse_choice(const char *flag, const char *given, const char *choices, int *choice,
                  struct failure *failure);

/* The first few names in quotes, and how many more there are. */
struct excerpt {
    char text[768];
};
struct excerpt excerpt_of(char *const *names, int64_t count, int64_t most);

#endif
