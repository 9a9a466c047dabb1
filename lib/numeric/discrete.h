/* Random counts, in a time that does not grow with their size. Counts are whole doubles. */
#ifndef FS_NUMERIC_DISCRETE_H
#define FS_NUMERIC_DISCRETE_H

#include "base/random.h"

double fs_draw_binomial(fs_stream *stream, double trials, double probability);

/* The marked items among `drawn`, taken without replacement from `total`. */
double fs_draw_hypergeometric(fs_stream *stream, double total, double marked, double drawn);

#endif
