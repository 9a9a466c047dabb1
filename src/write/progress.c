#include "write/progress.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "system/system.h"
#include "write/output.h"
#include "write/text.h"

enum { BAR_WIDTH = 24 };
static const double quiet_seconds = 0.3; /* a quick run shows no bar */

static struct bar {
    double began;
    fs_shown stage;
    double stage_began;
    int64_t done;
    void (*meanwhile)(void *user);
} bar;

static volatile sig_atomic_t bar_is_drawn;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static fs_shown show_duration(double seconds)
{
    if (seconds < 90) {
        return show("%.0f s", seconds + 0.5);
    }
    return seconds < 5400 ? show("%.0f min", seconds / 60) : show("%.1f h", seconds / 3600);
}

/* A line that wrapped could not be erased. */
static void draw(const char *text)
{
    char line[2 * FS_LINE_WIDTH];
    int width = terminal_width();
    snprintf(line, sizeof line, "%.*s", (width > 1 ? width : FS_LINE_WIDTH) - 1, text);
    bar_is_drawn = 1;
    terminal_replace_line(line);
}

static void draw_stage(const char *stage, double share, double elapsed)
{
    char filled[BAR_WIDTH + 1] = "";
    memset(filled, '#', (size_t)(share * BAR_WIDTH));
    bool can_tell = share > 0 && share < 1 && elapsed >= quiet_seconds;
    fs_shown left =
        can_tell ? show(", %s left", show_duration(elapsed * (1 - share) / share).text) : show(" ");
    char line[2 * FS_LINE_WIDTH];
    snprintf(line, sizeof line, "%s [%-*s] %d%%%s", stage, BAR_WIDTH, filled, (int)(100 * share),
             left.text);
    draw(line);
}

static int32_t report_progress(void *user, const char *stage, int64_t done, int64_t total)
{
    bar.meanwhile(user);
    double time = now();
    fs_shown name = show("%s", stage);
    if (strcmp(name.text, bar.stage.text) != 0 || done < bar.done) {
        bar.stage = name;
        bar.stage_began = time;
    }
    bar.done = done;
    if (time - bar.began < quiet_seconds) {
        return 0;
    }
    if (total > 0) {
        draw_stage(name.text, done < total ? (double)done / (double)total : 1,
                   time - bar.stage_began);
    } else {
        draw(show("%s, %s so far", name.text, show_duration(time - bar.stage_began).text).text);
    }
    return 0;
}

void progress_begin(frailscan_context *ctx, void (*meanwhile)(void *user), void *user)
{
    const char *terminal = getenv("TERM");
    bool shows_bar = has_terminal() && (terminal == NULL || strcmp(terminal, "dumb") != 0);
    bar = (struct bar){.began = shows_bar ? now() : INFINITY, .meanwhile = meanwhile};
    frailscan_context_set_progress(ctx, report_progress, user);
}

void progress_erase(void)
{
    if (bar_is_drawn) {
        terminal_replace_line("");
        bar_is_drawn = 0;
    }
}

void progress_end(frailscan_context *ctx)
{
    frailscan_context_set_progress(ctx, NULL, NULL);
    progress_erase();
}

/* This works at once, while a file is being read as well as during a scan. */
static void tidy_up(bool is_ctrl_c)
{
    remove_unfinished_outputs();
    progress_erase();
    if (is_ctrl_c) {
        terminal_write("frailscan: interrupted\n");
    }
}

void tidy_up_on_signals(void)
{
    on_fatal_signal(tidy_up);
}
