/* What the map's colours show: frailties, observed over expected counts, or the outcome itself. */
#ifndef SRC_WRITE_REPORT_SHADING_H
#define SRC_WRITE_REPORT_SHADING_H

#include "write/report/page.h"

enum { N_SHADES = 7 };

/* The shades diverge from the middle one, which holds the level of the whole map. */
struct shading {
    const char *name;
    const char *explanation;
    double *values; /* by unit; NaN where there are no data */
    bool has_gaps;
    double breaks[N_SHADES - 1];
    int decimals; /* of the breaks */
};

struct shading shading_new(const struct page *page);
void shading_free(struct shading *shading);

/* From 1 to N_SHADES, or 0 for no data. The style sheet colours the classes s0, s1 and so on. */
int shade_of(const struct shading *shading, int32_t unit);

void put_shading_key(const struct page *page, const struct shading *shading);

#endif
