/* The progress bar, and what happens to it and to half-written files on Ctrl-C. */
#ifndef SRC_WRITE_PROGRESS_H
#define SRC_WRITE_PROGRESS_H

#include "frailscan/context.h"

/* Shows the progress of library calls, until progress_end, if standard error is a terminal. Either
 * way `meanwhile` is called at each report. The end clears the context's last error. */
void progress_begin(frailscan_context *ctx, void (*meanwhile)(void *user), void *user);
void progress_end(frailscan_context *ctx);

/* Makes way for a line of other text. */
void progress_erase(void);

/* Makes a fatal signal tidy up before it ends the process. */
void tidy_up_on_signals(void);

#endif
