/* A program with an allocator of its own, as dig has: results must come from it, and its failure
 * must give IDN2_MALLOC, for which glibc and dnsmasq test. */

#include <stdlib.h>
#include <string.h>

#include "declarations.h"

static union {
    char bytes[64];
    long double alignment;
} block;
static volatile int is_taken;

void *malloc(size_t size) {
    if (is_taken || size > sizeof block) {
        return NULL;
    }
    is_taken = 1;
    return block.bytes;
}

void free(void *pointer) {
    if (pointer == block.bytes) {
        is_taken = 0;
    }
}

int main(void) {
    char *first = NULL, *second = NULL;
    is_taken = 0;
    if (idn2_lookup_u8("ü", &first, 0) != 0 || first != block.bytes || strcmp(first, "xn--tda")) {
        return 1;
    }
    if (idn2_lookup_u8("ü", &second, 0) != -100 || idn2_to_unicode_8z8z("a", &second, 0) != -100) {
        return 2;
    }
    if (second != NULL || idn2_lookup_u8("ü", NULL, 0) != 0) {
        return 3;
    }
    idn2_free(first);
    return is_taken ? 4 : 0;
}
