/* The vector kernel of fs_screen_scores. All numbers are in quanta. */
#ifndef FS_SCAN_SCREEN_KERNEL_H
#define FS_SCAN_SCREEN_KERNEL_H

#include "base/dispatch.h"

/* A window's sum u may be off by `slack`. Its size counts as high * max(u, 0) - low * min(u, 0),
 * where `high` and `low` are 1 for a wanted direction and else 0. */
typedef struct {
    const int32_t *units;
    int32_t length;
    float high, low, slack;
    float floor[FS_LANES];
} fs_screen_pass;

/* Reaches the last window with size * inverse_sd >= floor. */
typedef void fs_pass_scores_fn(const fs_screen_pass *pass, const int32_t *scores,
                               const float *inverse_sd, int32_t *reach);
FS_DECLARE_KERNEL(fs_pass_scores_fn, fs_pass_scores);

#endif
