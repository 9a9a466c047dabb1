/* All text inside the command is UTF-8. */
#ifndef SRC_UTF8_H
#define SRC_UTF8_H

#include <stddef.h>

/* The bytes in the character at `text` < `end`, or 0 if it is not valid UTF-8. */
size_t utf8_character_length(const char *text, const char *end);

/* The bytes before the first that is not valid UTF-8: `size` if all are. */
size_t utf8_valid_length(const char *text, size_t size);

#endif
