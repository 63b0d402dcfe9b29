/* Measures the stack that a call takes, and holds the limits of docs/safety.md. It needs check.h. */
#include <stdint.h>

#if defined(__x86_64__) && defined(__GLIBC__)
#define STACK_KIB(on_x86_64, elsewhere, on_s390x) ((size_t)(on_x86_64) << 10)
#elif defined(__s390x__)
/* Here every frame has 160 bytes more, and few values stay in registers. */
#define STACK_KIB(on_x86_64, elsewhere, on_s390x) ((size_t)(on_s390x) << 10)
#else
#define STACK_KIB(on_x86_64, elsewhere, on_s390x) ((size_t)(elsewhere) << 10)
#endif

#define WIRE_STACK STACK_KIB(3, 6, 10)
#define TEXT_STACK STACK_KIB(12, 16, 20)
#define BATCH_STACK STACK_KIB(24, 24, 24)
#define GUARD_WIRE_STACK STACK_KIB(8, 8, 16)
#define GUARD_TEXT_STACK STACK_KIB(32, 40, 56)
#define TABLE_STACK STACK_KIB(32, 48, 56)

enum { PAINT = 0xA5, PAINTED_BYTES = 96 << 10 };

static volatile uintptr_t lowest_painted;

static void paint_stack(void) {
    volatile unsigned char area[PAINTED_BYTES];
    for (size_t at = 0; at < sizeof area; at++) area[at] = PAINT;
    lowest_painted = (uintptr_t)area;
}

/* Paints the stack below itself, and sees how much of the paint the call leaves. Stacks grow down. */
static size_t stack_used(void (*call)(void)) {
    /* Through these, neither function can be inlined. */
    void (*volatile paint)(void) = paint_stack, (*volatile measured)(void) = call;
    /* The first call binds the symbols, which takes stack of the loader's. */
    measured();
    paint();
    measured();
    const volatile unsigned char *area = (const volatile unsigned char *)lowest_painted;
    size_t untouched = 0;
    while (untouched < PAINTED_BYTES && area[untouched] == PAINT) untouched++;
    return PAINTED_BYTES - untouched;
}

/* Prints a figure beside its limit, and says whether it is within that. */
static int stack_fits(const char *work, size_t used, size_t limit) {
    printf("stack for %s: %lu bytes, of %lu allowed\n", work, (unsigned long)used, (unsigned long)limit);
    return used > 0 && used <= limit;
}
