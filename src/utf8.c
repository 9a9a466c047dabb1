#include "utf8.h"

#include <stdint.h>
#include <string.h>

size_t utf8_character_length(const char *text, const char *end)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char first = (unsigned char)text[0];
    if (first < 0x80) {
        return 1;
    }
    size_t length = first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : 2;
    if (first < 0xc0 || first > 0xf4 || (size_t)(end - text) < length) {
        return 0;
    }
    uint32_t code = first & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | (text[i] & 0x3f);
    }
    return code < least[length] || code > 0x10ffff || (code >> 11) == (0xd800 >> 11) ? 0 : length;
}

size_t utf8_valid_length(const char *text, size_t size)
{
    size_t at = 0;
    while (at < size) {
        uint64_t eight = UINT64_MAX;
        if (size - at >= sizeof eight) {
            memcpy(&eight, text + at, sizeof eight);
        }
        size_t length = (eight & 0x8080808080808080U) == 0
                            ? sizeof eight
                            : utf8_character_length(text + at, text + size);
        if (length == 0) {
            break;
        }
        at += length;
    }
    return at;
}
