#include "system/system.h"

#ifdef _WIN32

#include "alloc.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

enum { SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE };

/* ---- Windows's own text and errors ---- */

typedef struct {
    wchar_t text[PATH_SIZE];
} wide_text;

/* Empty if it is too long. */
static wide_text widen(const char *text)
{
    wide_text wide;
    if (MultiByteToWideChar(CP_UTF8, 0, text, -1, wide.text, PATH_SIZE) == 0) {
        wide.text[0] = L'\0';
    }
    return wide;
}

/* A path that is longer than MAX_PATH in all is understood only in full, after \\?\. */
static wide_text wide_path(const char *path)
{
    wide_text given = widen(path);
    wide_text full;
    DWORD length = GetFullPathNameW(given.text, PATH_SIZE, full.text, NULL);
    if (length < MAX_PATH || length >= PATH_SIZE - 8 || wcsncmp(full.text, L"\\\\?\\", 4) == 0) {
        return given;
    }
    bool is_remote = full.text[0] == L'\\';
    wcscat(wcscpy(given.text, is_remote ? L"\\\\?\\UNC" : L"\\\\?\\"), full.text + is_remote);
    return given;
}

static int errno_for(DWORD error)
{
    switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_BAD_NETPATH:
        return ENOENT;
    case ERROR_ACCESS_DENIED:
        return EACCES;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
        return EBUSY;
    case ERROR_FILE_EXISTS:
        return EEXIST;
    case ERROR_DISK_FULL:
        return ENOSPC;
    case ERROR_WRITE_PROTECT:
        return EROFS;
    case ERROR_FILENAME_EXCED_RANGE:
        return ENAMETOOLONG;
    case ERROR_INVALID_NAME:
        return EINVAL;
    default:
        return EIO;
    }
}

static bool or_set_errno(bool succeeded)
{
    errno = succeeded ? errno : errno_for(GetLastError());
    return succeeded;
}

/* ---- The process ---- */

static UINT former_code_page;

/* The code page is the console's, and would outlast us. */
static void restore_console(void)
{
    SetConsoleOutputCP(former_code_page);
}

static void flush_and_restore_console(void)
{
    fflush(NULL);
    restore_console();
}

/* Standard error is buffered so that a character's bytes reach the console together. */
static void prepare_streams(void)
{
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    setvbuf(stdout, NULL, _IOFBF, 1 << 16);
    setvbuf(stderr, NULL, _IOFBF, 1 << 16);
    former_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    atexit(flush_and_restore_console);
}

void start_process(int *argc, char ***argv)
{
    prepare_streams();
    wchar_t **words = CommandLineToArgvW(GetCommandLineW(), argc);
    if (words == NULL) {
        exit_for_lack_of_memory();
    }
    *argv = allocate(*argc + 1, sizeof **argv);
    for (int i = 0; i < *argc; i++) {
        int size = WideCharToMultiByte(CP_UTF8, 0, words[i], -1, NULL, 0, NULL, NULL);
        (*argv)[i] = allocate(size, 1);
        WideCharToMultiByte(CP_UTF8, 0, words[i], -1, (*argv)[i], size, NULL, NULL);
    }
    LocalFree(words);
}

static void (*last_words)(bool is_ctrl_c);

/* It runs on a thread of its own. After FALSE, Windows ends the process. */
static BOOL WINAPI tidy_up_and_die(DWORD event)
{
    last_words(event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT);
    restore_console();
    return FALSE;
}

void on_fatal_signal(void (*tidy_up)(bool is_ctrl_c))
{
    last_words = tidy_up;
    SetConsoleCtrlHandler(tidy_up_and_die, TRUE);
}

/* ---- Paths ---- */

const char folder_separators[] = "/\\:";
const char null_device[] = "NUL";

bool is_absolute(const char *path)
{
    return path[0] == '/' || path[0] == '\\' || (path[0] != '\0' && path[1] == ':');
}

bool is_same_name(const char *a, const char *b)
{
    return CompareStringOrdinal(widen(a).text, -1, widen(b).text, -1, TRUE) == CSTR_EQUAL;
}

/* ---- Files ---- */

/* The last flag lets a folder be opened too. */
static HANDLE open_existing(const char *path, DWORD access)
{
    HANDLE file = CreateFileW(wide_path(path).text, access, SHARE_ALL, NULL, OPEN_EXISTING,
                              FILE_FLAG_BACKUP_SEMANTICS, NULL);
    return or_set_errno(file != INVALID_HANDLE_VALUE) ? file : NULL;
}

static uint64_t join(DWORD high, DWORD low)
{
    return (uint64_t)high << 32 | low;
}

/* Pipes, devices and the files of some network drives have no number, and get `makeshift`. */
static struct file_status describe(HANDLE file, uint64_t makeshift)
{
    DWORD type = GetFileType(file);
    BY_HANDLE_FILE_INFORMATION about = {0};
    if (type == FILE_TYPE_DISK) {
        GetFileInformationByHandle(file, &about);
    }
    uint64_t number = join(about.nFileIndexHigh, about.nFileIndexLow);
    bool is_folder = about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
    return (struct file_status){.type = !or_set_errno(type != FILE_TYPE_UNKNOWN) ? NO_FILE
                                        : type == FILE_TYPE_CHAR                 ? DEVICE
                                        : type == FILE_TYPE_PIPE                 ? PIPE
                                        : is_folder                              ? FOLDER
                                                                                 : PLAIN_FILE,
                                .size = (int64_t)join(about.nFileSizeHigh, about.nFileSizeLow),
                                .volume = number != 0 ? about.dwVolumeSerialNumber : UINT64_MAX,
                                .number = number != 0 ? number : makeshift,
                                .n_names = about.nNumberOfLinks};
}

struct file_status path_status(const char *path)
{
    static uint64_t unlike_any_other = UINT64_MAX;
    HANDLE file = open_existing(path, 0);
    if (file == NULL) {
        return (struct file_status){.type = NO_FILE};
    }
    struct file_status status = describe(file, unlike_any_other--);
    CloseHandle(file);
    return status;
}

struct file_status stream_status(FILE *stream)
{
    intptr_t handle = _get_osfhandle(_fileno(stream));
    return describe((HANDLE)handle, (uint64_t)handle);
}

FILE *open_file(const char *path, const char *mode)
{
    FILE *file = _wfopen(wide_path(path).text, widen(mode).text);
    if (file == NULL && errno == EACCES && path_status(path).type == FOLDER) {
        errno = EISDIR;
    }
    return file;
}

static bool may_open(const char *path, DWORD access)
{
    HANDLE file = open_existing(path, access);
    return file != NULL && CloseHandle(file);
}

bool may_write(const char *path)
{
    return may_open(path, GENERIC_WRITE);
}

/* ---- Replacing a file ---- */

/* Some drives cannot tell where a link leads, and the path is then taken as it is. */
bool follow_links(const char *path, char target[PATH_SIZE])
{
    DWORD attributes = GetFileAttributesW(wide_path(path).text);
    HANDLE file = attributes & FILE_ATTRIBUTE_REPARSE_POINT ? open_existing(path, 0) : NULL;
    wide_text final;
    DWORD length = file != NULL ? GetFinalPathNameByHandleW(file, final.text, PATH_SIZE, 0) : 0;
    if (file != NULL) {
        CloseHandle(file);
    }
    return (length > 0 && length < PATH_SIZE &&
            WideCharToMultiByte(CP_UTF8, 0, final.text, -1, target, PATH_SIZE, NULL, NULL) > 0) ||
           place_beside(target, "", path);
}

/* Who may use the file, or NULL. The caller frees it. */
static void *copy_permissions(const char *path)
{
    DWORD size = 0;
    GetFileSecurityW(wide_path(path).text, DACL_SECURITY_INFORMATION, NULL, 0, &size);
    void *copy = allocate(size, 1);
    if (size == 0 ||
        !GetFileSecurityW(wide_path(path).text, DACL_SECURITY_INFORMATION, copy, size, &size)) {
        free(copy);
        return NULL;
    }
    return copy;
}

/* It is shared for deletion, so that Ctrl-C can remove it while it is open. */
static HANDLE create_draft(struct draft *draft, SECURITY_ATTRIBUTES *security)
{
    for (unsigned attempt = 0;; attempt++) {
        char name[48];
        snprintf(name, sizeof name, ".frailscan-%lx-%x", GetCurrentProcessId(), attempt);
        if (!place_beside(draft->path, draft->target, name)) {
            return NULL;
        }
        HANDLE file = CreateFileW(wide_path(draft->path).text, GENERIC_WRITE, FILE_SHARE_DELETE,
                                  security, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, NULL);
        if (or_set_errno(file != INVALID_HANDLE_VALUE) || errno != EEXIST) {
            return file != INVALID_HANDLE_VALUE ? file : NULL;
        }
    }
}

FILE *draft_open(const char *path, struct draft *draft)
{
    if (!follow_links(path, draft->target) ||
        (!may_open(draft->target, GENERIC_WRITE | DELETE) && errno != ENOENT)) {
        return NULL;
    }
    SECURITY_ATTRIBUTES security = {sizeof security, copy_permissions(draft->target), FALSE};
    HANDLE file = create_draft(draft, &security);
    free(security.lpSecurityDescriptor);
    draft->exists = file != NULL;
    return file != NULL ? _fdopen(_open_osfhandle((intptr_t)file, _O_BINARY), "wb") : NULL;
}

bool flush_to_disk(FILE *stream)
{
    return _commit(_fileno(stream)) == 0;
}

/* A virus scanner or the indexer may hold a new file for a moment. */
bool draft_replace_target(struct draft *draft)
{
    enum { ATTEMPTS = 20, PAUSE_MILLISECONDS = 50 };
    for (int attempt = 0; draft->exists && attempt < ATTEMPTS; attempt++) {
        Sleep(attempt > 0 ? PAUSE_MILLISECONDS : 0);
        draft->exists = !or_set_errno(MoveFileExW(
            wide_path(draft->path).text, wide_path(draft->target).text, MOVEFILE_REPLACE_EXISTING));
    }
    return !draft->exists;
}

void draft_remove(struct draft *draft)
{
    if (draft->exists) {
        DeleteFileW(wide_path(draft->path).text);
        draft->exists = 0;
    }
}

/* ---- The terminal ---- */

static bool describe_console(CONSOLE_SCREEN_BUFFER_INFO *console)
{
    return GetConsoleScreenBufferInfo(GetStdHandle(STD_ERROR_HANDLE), console);
}

bool has_terminal(void)
{
    return terminal_width() > 0;
}

int terminal_width(void)
{
    CONSOLE_SCREEN_BUFFER_INFO console;
    return describe_console(&console) ? console.srWindow.Right - console.srWindow.Left + 1 : 0;
}

/* Not every console knows the escape sequence that erases the rest of a line. */
void terminal_replace_line(const char *text)
{
    terminal_write("\r");
    terminal_write(text);
    CONSOLE_SCREEN_BUFFER_INFO console;
    DWORD erased = 0;
    if (describe_console(&console)) {
        FillConsoleOutputCharacterW(GetStdHandle(STD_ERROR_HANDLE), L' ',
                                    (DWORD)(console.dwSize.X - console.dwCursorPosition.X),
                                    console.dwCursorPosition, &erased);
    }
}

void terminal_write(const char *text)
{
    DWORD written = 0;
    WriteFile(GetStdHandle(STD_ERROR_HANDLE), text, (DWORD)strlen(text), &written, NULL);
}

#endif
