#include "models/contest.h"

#include <float.h>
#include <math.h>

static bool options_allow(const fs_job *job, const fs_contender *window)
{
    fs_leader probe = {0};
    fs_leader_offer(&probe, job, window->length, DBL_MAX, window->is_high, window->events);
    return probe.length > 0;
}

void fs_contest_enter(fs_contest *self, fs_contender contender)
{
    if (!fs_contest_is_open(self, contender.bound) || !options_allow(self->job, &contender)) {
        return;
    }
    contender.bound = isnan(contender.bound) ? INFINITY : contender.bound;
    int32_t place = self->count++;
    while (place > 0 && self->heap[(place - 1) / 2].bound < contender.bound) {
        self->heap[place] = self->heap[(place - 1) / 2];
        place = (place - 1) / 2;
    }
    self->heap[place] = contender;
}

static fs_contender take_favourite(fs_contest *self)
{
    fs_contender *heap = self->heap;
    fs_contender favourite = heap[0];
    fs_contender last = heap[--self->count];
    int32_t place = 0;
    for (int32_t child = 1; child < self->count; child = 2 * place + 1) {
        child += child + 1 < self->count && heap[child + 1].bound > heap[child].bound;
        if (heap[child].bound <= last.bound) {
            break;
        }
        heap[place] = heap[child];
        place = child;
    }
    heap[place] = last;
    return favourite;
}

void fs_contest_settle(fs_contest *self, fs_window_value tighter_bound, fs_window_value statistic,
                       void *data)
{
    while (self->count > 0 && fs_contest_is_open(self, self->heap[0].bound)) {
        fs_contender window = take_favourite(self);
        if (window.is_tight) {
            fs_leader_offer(self->leader, self->job, window.length, statistic(data, window.length),
                            window.is_high, window.events);
        } else {
            window.bound = fmin(window.bound, tighter_bound(data, window.length));
            window.is_tight = true;
            fs_contest_enter(self, window);
        }
    }
}
