#include "alloc.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/system.h"

void exit_for_lack_of_memory(void)
{
    fputs("frailscan: out of memory\n", stderr);
    exit(EXIT_FAILURE);
}

static void *or_exit(void *memory)
{
    if (memory == NULL) {
        exit_for_lack_of_memory();
    }
    return memory;
}

void *allocate(int64_t count, size_t size)
{
    size_t n = count > 0 ? (size_t)count : 1;
    void *array = or_exit(calloc(n, size));
    fs_expect_filling(array, n * size);
    return array;
}

void *reallocate(void *array, int64_t count, size_t size)
{
    size_t bytes = 0;
    bool overflows = __builtin_mul_overflow(count > 0 ? count : 1, size, &bytes);
    return or_exit(overflows ? NULL : realloc(array, bytes));
}

void *make_room(void *array, int64_t count, size_t size)
{
    /* The capacity is the next power of two, so it need not be stored. */
    if ((count & (count - 1)) == 0) {
        return reallocate(array, 2 * count, size);
    }
    return array;
}

char *copy_string(const char *text)
{
    return or_exit(strdup(text));
}

char *format_list(const char *format, va_list arguments)
{
    char *text = NULL;
    int length = vasprintf(&text, format, arguments);
    return or_exit(length < 0 ? NULL : text);
}

char *format_string(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_list(format, arguments);
    va_end(arguments);
    return text;
}
