/* Finding a chain's best window when bounds are cheap and the exact statistic is dear. Windows are
 * taken up in order of their bounds, so most are beaten before their turn comes. */
#ifndef FS_MODELS_CONTEST_H
#define FS_MODELS_CONTEST_H

#include "scan/method.h"

typedef struct {
    double bound; /* on the statistic, but for rounding; infinite or NaN if there is none */
    double events;
    int32_t length;
    bool is_high;
    bool is_tight; /* its bound cannot be tightened */
} fs_contender;

/* Something about the chain's first `length` units. */
typedef double (*fs_window_value)(void *data, int32_t length);

typedef struct {
    const fs_job *job;
    fs_leader *leader;
    fs_contender *heap; /* room for the longest chain */
    int32_t count;      /* start from 0 */
} fs_contest;

/* Whether a window with this bound might take the lead. */
static inline bool fs_contest_is_open(const fs_contest *self, double bound)
{
    const double rounding = 1e-7;
    return !(bound * (1 + rounding) + rounding <= self->leader->statistic);
}

/* Passes over a window that cannot lead, by its bound or by the options. */
void fs_contest_enter(fs_contest *self, fs_contender contender);

/* Offers the leader every window that might beat it. `tighter_bound` may be NULL if all bounds are
 * tight. A window whose `statistic` is NaN or infinite is passed over. */
void fs_contest_settle(fs_contest *self, fs_window_value tighter_bound, fs_window_value statistic,
                       void *data);

#endif
