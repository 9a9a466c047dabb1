/* Output files. Each is written beside its place and renamed once all are complete, so a run that
 * fails leaves existing files as they were. Pipes and devices are written directly. */
#ifndef SRC_WRITE_OUTPUT_H
#define SRC_WRITE_OUTPUT_H

#include "failure.h"

enum { MAX_OUTPUTS = 2 };

struct output {
    const char *path; /* NULL or "-" for standard output */
    void (*write)(FILE *out, const void *subject);
    const void *subject;
};

bool write_outputs(int n, const struct output *outputs, struct failure *failure);

/* Finds out, before the work and leaving no trace, whether `path` could be written. */
bool check_writable(const char *path, struct failure *failure);

/* For a run that ends abruptly. It is safe in a signal handler. */
void remove_unfinished_outputs(void);

#endif
