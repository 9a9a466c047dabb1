/* How two straight pieces of border meet. Both measures are symmetric in `a` and `b`. */
#ifndef FS_SPACE_SEGMENT_H
#define FS_SPACE_SEGMENT_H

#include <stdbool.h>

typedef struct {
    double x0, y0, x1, y1;
} fs_segment;

/* Whether they cross, or come within `tolerance` of each other. */
bool fs_segments_touch(fs_segment a, fs_segment b, double tolerance);

/* The length over which they lie side by side, or 0 if they part by more than `tolerance` anywhere
 * along it. So segments that meet at a corner share nothing, however sharp it is. */
double fs_segments_shared_length(fs_segment a, fs_segment b, double tolerance);

#endif
