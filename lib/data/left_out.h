/* Where the rows of a table were left out for missing values. */
#ifndef FS_DATA_LEFT_OUT_H
#define FS_DATA_LEFT_OUT_H

#include "base/arena.h"

/* All zeros if none was. */
typedef struct {
    int32_t n_units;
    int32_t *read, *left_out; /* by unit */
} fs_left_out;

/* Check the arena afterwards. */
static inline fs_left_out fs_left_out_copy(fs_arena *arena, fs_left_out self)
{
    return self.n_units == 0
               ? self
               : (fs_left_out){self.n_units, FS_COPY(arena, int32_t, self.n_units, self.read),
                               FS_COPY(arena, int32_t, self.n_units, self.left_out)};
}

#endif
