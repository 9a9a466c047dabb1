/* Whole numbers in a binary file of either byte order. */
#ifndef SRC_READ_STAT_BINARY_H
#define SRC_READ_STAT_BINARY_H

#include <stdbool.h>
#include <stdint.h>

struct binary {
    const unsigned char *data;
    uint64_t size;
    bool is_big_endian;
};

static inline bool binary_holds(struct binary file, uint64_t at, uint64_t size)
{
    return at <= file.size && size <= file.size - at;
}

/* Up to 8 bytes. Outside the file it is 0. */
static inline uint64_t binary_number(struct binary file, uint64_t at, uint64_t size)
{
    uint64_t value = 0;
    for (uint64_t i = 0; binary_holds(file, at, size) && i < size; i++) {
        value = value << 8 | file.data[at + (file.is_big_endian ? i : size - 1 - i)];
    }
    return value;
}

#endif
