/* The command's allocator. Unlike the library, the command has nothing to return to when memory
 * runs out: these say so and exit with status 1. Release what they give with free(). */
#ifndef SRC_ALLOC_H
#define SRC_ALLOC_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "base/context.h"

_Noreturn void exit_for_lack_of_memory(void);

/* `count` zeroed elements. */
__attribute__((returns_nonnull)) void *allocate(int64_t count, size_t size);

__attribute__((returns_nonnull)) void *reallocate(void *array, int64_t count, size_t size);

/* Makes room for element `count` of an array that began as NULL and has only grown this way, one
 * element at a time. */
__attribute__((returns_nonnull)) void *make_room(void *array, int64_t count, size_t size);

__attribute__((returns_nonnull)) char *copy_string(const char *text);

__attribute__((returns_nonnull)) FS_PRINTF(1, 2) char *format_string(const char *format, ...);
__attribute__((returns_nonnull))
FS_PRINTF(1, 0) char *format_list(const char *format, va_list arguments);

#endif
