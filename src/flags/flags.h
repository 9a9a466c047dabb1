/* A command line, parsed by the library's catalogue. Flags go by their settings' names. */
#ifndef SRC_FLAGS_FLAGS_H
#define SRC_FLAGS_FLAGS_H

#include <jansson.h>

#include "failure.h"
#include "read/satscan/satscan.h"

struct flag {
    const char *name;
    char *spelt;       /* with dashes, but not the leading two */
    const json_t *row; /* of the catalogue */
    int count;         /* of its values: as typed, or from --satscan. A switch's is "yes" */
    const char **texts;
};

/* Every flag that there is, in the catalogue's order. */
struct flags {
    const char *task;
    json_t *catalogue;
    int count;
    struct flag *all;
    const char *operand;     /* the word that is no flag, if the subcommand takes one */
    struct words translated; /* from --satscan */
};

/* None is given yet. */
struct flags flags_new(const char *task);
void flags_free(struct flags *flags);

/* Refuses a flag that is unknown or given twice. `words` must outlive `flags`. */
bool flags_parse(struct flags *flags, bool takes_operand, int n_words, char *const *words,
                 struct failure *failure);

/* NULL if there is no such flag. */
struct flag *flags_find(const struct flags *flags, const char *name);

/* The value that was given, or NULL. */
const char *flags_text(const struct flags *flags, const char *name);
bool flags_is(const struct flags *flags, const char *name, const char *value);

/* Whether its type is one of "a|b", and whether the subcommand takes it. */
bool flag_is(const struct flag *flag, const char *types);
bool flag_suits(const struct flag *flag, const char *task);

/* The catalogue's settings as JSON. The caller frees it. */
char *catalogue_text(void);

#endif
