/* Memory at which a stray read or write is a crash. It needs _DEFAULT_SOURCE and check.h. */

/* A page between two that fault when touched. */
static char *guarded_page(void);

#ifdef _WIN32
/* These are from windows.h, whose other macros clash with the tests' names. */
__declspec(dllimport) void *__stdcall VirtualAlloc(void *place, size_t size, unsigned long how, unsigned long access);
enum { MEM_COMMIT = 0x1000, MEM_RESERVE = 0x2000, PAGE_NOACCESS = 1, PAGE_READWRITE = 4 };

#define PAGE_BYTES ((size_t)4096)

static char *guarded_page(void) {
    char *pages = VirtualAlloc(NULL, 3 * PAGE_BYTES, MEM_RESERVE, PAGE_NOACCESS);
    CHECK(pages != NULL && VirtualAlloc(pages + PAGE_BYTES, PAGE_BYTES, MEM_COMMIT, PAGE_READWRITE));
    return pages + PAGE_BYTES;
}
#else
#include <sys/mman.h>
#include <unistd.h>

#define PAGE_BYTES ((size_t)sysconf(_SC_PAGESIZE))

static char *guarded_page(void) {
    char *pages = mmap(NULL, 3 * PAGE_BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(pages != MAP_FAILED && mprotect(pages + PAGE_BYTES, PAGE_BYTES, PROT_READ | PROT_WRITE) == 0);
    return pages + PAGE_BYTES;
}
#endif
