/* The parts of a scan's table. */
#ifndef SRC_WRITE_TABLE_VIEW_H
#define SRC_WRITE_TABLE_VIEW_H

#include "write/document.h"
#include "write/text.h"

/* The last two are NULL for a model that counts no events. */
struct vocabulary {
    const char *outcome, *high, *low, *individuals, *events;
};

/* The members of the document, and the words that suit its model. */
struct view {
    FILE *out;
    const json_t *document, *options, *data, *fit, *clusters;
    const json_t *first; /* cluster, or NULL */
    const struct vocabulary *words;
};

static inline bool is_significant(const json_t *cluster)
{
    return json_is_true(json_object_get(cluster, "significant"));
}

static inline struct shown show_at(const json_t *object, const char *key)
{
    return show_number(number_at(object, key));
}

void write_clusters(const struct view *view);
void write_fit(const struct view *view);

#endif
