#include "system/system.h"

#include <errno.h>
#include <string.h>

const char *file_name(const char *path)
{
    const char *name = path + strlen(path);
    while (name > path && strchr(folder_separators, name[-1]) == NULL) {
        name--;
    }
    return name;
}

bool place_beside(char path[PATH_SIZE], const char *sibling, const char *name)
{
    size_t folder = is_absolute(name) ? 0 : (size_t)(file_name(sibling) - sibling);
    if (folder + strlen(name) >= PATH_SIZE) {
        errno = ENAMETOOLONG;
        return false;
    }
    memmove(path, sibling, folder);
    memcpy(path + folder, name, strlen(name) + 1);
    return true;
}
