#include "read/text/text.h"

#include "alloc.h"
#include "read/bytes/kind.h"
#include "read/bytes/zip.h"
#include "read/text/accents.h"
#include "read/words.h"
#include "utf8.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool has_extension(const char *path, const char *extension)
{
    size_t end = strlen(path);
    size_t length = strlen(extension);
    end -= end > 3 && strcasecmp(path + end - 3, ".gz") == 0 ? 3 : 0;
    return end >= length && strncasecmp(path + end - length, extension, length) == 0;
}

/* ---- Encodings ---- */

static bool open_converter(const char *encoding, iconv_t *converter)
{
    *converter = iconv_open("UTF-8", encoding);
    return (intptr_t)*converter != -1;
}

bool encoding_is_known(const char *encoding)
{
    iconv_t converter;
    /* A suffix such as //IGNORE would have iconv drop characters. */
    if (encoding[0] == '\0' || strchr(encoding, '/') != NULL ||
        !open_converter(encoding, &converter)) {
        return false;
    }
    iconv_close(converter);
    return true;
}

bool check_encoding(const struct file_format *format, struct failure *failure)
{
    return format->encoding == NULL || encoding_is_known(format->encoding) ||
           fail_usage(failure, "--encoding %s is unknown. `iconv -l` lists the encodings",
                      format->encoding);
}

char *convert_part(const char *encoding, char *bytes, size_t *size, size_t *n_read)
{
    size_t room = 4 * *size; /* pages that stay untouched cost nothing */
    char *converted = allocate((int64_t)(room + BYTES_SPARE), 1);
    char *end = converted;
    char *rest = bytes;
    iconv_t converter;
    if (open_converter(encoding, &converter)) {
        iconv(converter, &rest, size, &end, &room);
        iconv(converter, NULL, NULL, &end, &room);
        iconv_close(converter);
    }
    /* iconv lets through numbers that are beyond Unicode. */
    *size = utf8_valid_length(converted, (size_t)(end - converted));
    *n_read = (size_t)(rest - bytes) - (converted + *size < end);
    converted[*size] = '\0';
    return converted;
}

char *convert_to_utf8(const char *encoding, char *bytes, size_t *size, bool *complete)
{
    size_t given = *size;
    size_t n_read = 0;
    char *converted = convert_part(encoding, bytes, size, &n_read);
    *complete = n_read == given;
    return converted;
}

static bool starts_with(const struct text *text, const char *mark, size_t size)
{
    return text->size >= size && memcmp(text->bytes, mark, size) == 0;
}

static long line_at(const struct text *text, size_t offset)
{
    long line = 1;
    for (size_t i = 0; i < offset; i++) {
        line += text->bytes[i] == '\n' || (text->bytes[i] == '\r' && text->bytes[i + 1] != '\n');
    }
    return line;
}

static bool convert(struct text *text, const char *encoding, struct failure *failure)
{
    bool complete = false;
    char *converted = convert_to_utf8(encoding, text->bytes, &text->size, &complete);
    free(text->bytes);
    text->bytes = converted;
    if (!complete) {
        return fail_data(failure,
                         "%s, line %ld is not valid %s. Save the file as UTF-8, or name its "
                         "encoding with --encoding",
                         text->file, line_at(text, text->size), encoding);
    }
    return true;
}

static bool decode(struct text *text, const char *encoding, struct failure *failure)
{
    const char *wide = wide_encoding(text->bytes, text->size);
    if (wide != NULL) {
        return convert(text, wide, failure);
    }
    size_t valid = utf8_valid_length(text->bytes, text->size);
    if (valid == text->size) {
        return true;
    }
    if (starts_with(text, "\xef\xbb\xbf", 3)) {
        return convert(text, "UTF-8", failure);
    }
    if (encoding == NULL) {
        failure_warn(failure,
                     "%s, line %ld is not UTF-8, so the file is read as Windows-1252. If it is in "
                     "another encoding, name it with --encoding",
                     text->file, line_at(text, valid));
    }
    return convert(text, encoding != NULL ? encoding : LEGACY_ENCODING, failure);
}

/* ---- Lines ---- */

static void drop_marks(struct text *text)
{
    if (starts_with(text, "\xef\xbb\xbf", 3)) {
        text->size -= 3;
        memmove(text->bytes, text->bytes + 3, text->size);
    }
    if (text->size > 0 && text->bytes[text->size - 1] == '\x1a') { /* DOS's end of file */
        text->size--;
    }
}

static void unify_line_ends(struct text *text)
{
    char *end = text->bytes + text->size;
    char *to = memchr(text->bytes, '\r', text->size);
    *end = '\0';
    if (to != NULL) {
        for (const char *from = to; from < end; from++) {
            if (*from != '\r') {
                *to++ = *from;
            } else if (from[1] != '\n') {
                *to++ = '\n';
            }
        }
        end = to;
    }
    if (end > text->bytes && end[-1] != '\n') {
        *end++ = '\n';
    }
    *end = '\0';
    text->size = (size_t)(end - text->bytes);
}

static bool take_text(struct bytes *bytes, const struct file_format *format, struct text *text,
                      struct failure *failure)
{
    if (bytes->kind != KIND_TEXT) {
        return fail_data(failure,
                         "%s is %s, which is not read here. Export it as CSV or other text",
                         bytes->file, kind_name(bytes->kind));
    }
    *text =
        (struct text){.file = copy_string(bytes->file), .bytes = bytes->data, .size = bytes->size};
    bytes->data = NULL;
    bytes->size = 0;
    if (!decode(text, format->encoding, failure)) {
        return false;
    }
    if (text->size > MAX_FILE_SIZE) {
        return fail_too_large(text->file, failure);
    }
    drop_marks(text);
    unify_line_ends(text);
    size_t length = strlen(text->bytes);
    if (length < text->size) {
        return fail_data(failure, "%s, line %ld has a NUL byte: the file is damaged, or not text",
                         text->file, line_at(text, length));
    }
    text->size = join_accents(text->bytes);
    if (strspn(text->bytes, " \t\n") == text->size) {
        return fail_data(failure, "%s is empty", text->file);
    }
    return true;
}

/* ---- Files ---- */

static bool take_only_member(struct bytes *bytes, struct failure *failure)
{
    struct zip zip;
    struct bytes member = {0};
    bool ok = zip_open(bytes, &zip, failure);
    if (ok && zip.count != 1) {
        ok = fail_data(failure, "%s holds %d files, not one: %s. Unpack the one that you use",
                       bytes->file, zip.count, fs_excerpt_of(zip.names, zip.count, 10).text);
    }
    ok = ok && zip_read(&zip, 0, &member, failure) && bytes_recognise(&member, failure);
    zip_close(&zip);
    bytes_free(bytes);
    *bytes = member;
    return ok;
}

bool text_from_bytes(struct bytes *bytes, const struct file_format *format, struct text *text,
                     struct failure *failure)
{
    *text = (struct text){0};
    return check_encoding(format, failure) &&
           (bytes->kind != KIND_ZIP || take_only_member(bytes, failure)) &&
           take_text(bytes, format, text, failure);
}

bool text_read(const char *path, const struct file_format *format, struct text *text,
               struct failure *failure)
{
    struct bytes bytes;
    *text = (struct text){0};
    bool ok = bytes_read(path, &bytes, failure) && text_from_bytes(&bytes, format, text, failure);
    bytes_free(&bytes);
    return ok;
}

void text_free(struct text *text)
{
    codebook_free(&text->codebook);
    ids_free(&text->clock_times);
    free(text->weight);
    free(text->file);
    free(text->bytes);
    *text = (struct text){0};
}
