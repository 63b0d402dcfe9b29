/* NULL, empty input, every capacity, and input and output that end at the edge of a page. */
#define _DEFAULT_SOURCE
#include <idnaprops.h>
#include <sys/mman.h>
#include <unistd.h>

#include "check.h"

typedef idna_status check(const char *, size_t, const idna_options *, idna_error *);
typedef idna_status convert(const char *, size_t, char *, size_t, size_t *, const idna_options *,
                            idna_error *);

static idna_status check_wire(const char *name, size_t len, const idna_options *options, idna_error *error) {
    return idna_check_wire((const uint8_t *)name, len, options, error);
}

static idna_status show_wire(const char *name, size_t len, char *out, size_t capacity, size_t *out_len,
                             const idna_options *options, idna_error *error) {
    return idna_wire_to_unicode((const uint8_t *)name, len, out, capacity, out_len, options, error);
}

static check *const checks[] = {idna_check_label, idna_check_name, idna_check_zone_name, check_wire};
static convert *const conversions[] = {idna_to_ascii, idna_to_unicode, show_wire};

static size_t page_size;

/* A page between two that fault when touched. */
static char *guarded_page(void) {
    char *pages = mmap(NULL, 3 * page_size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(pages != MAP_FAILED && mprotect(pages + page_size, page_size, PROT_READ | PROT_WRITE) == 0);
    return pages + page_size;
}

static void null_and_empty(void) {
    for (size_t at = 0; at < 4; at++) {
        idna_status empty = checks[at] == check_wire ? IDNA_E_WIRE_NO_ROOT : IDNA_E_EMPTY_LABEL;
        CHECK(checks[at](NULL, 0, NULL, NULL) == empty && checks[at]("", 0, NULL, NULL) == empty);
        CHECK(checks[at](NULL, 8, NULL, NULL) == IDNA_E_NULL);
    }
    for (size_t at = 0; at < 3; at++) {
        char out[64] = "x";
        size_t len = 9;
        CHECK(conversions[at](NULL, 0, out, sizeof out, &len, NULL, NULL) > 0 && len == 0 && !*out);
        CHECK(conversions[at](NULL, 8, out, sizeof out, &len, NULL, NULL) == IDNA_E_NULL);
        CHECK(conversions[at](TEXT("example"), NULL, 64, &len, NULL, NULL) == IDNA_E_NULL);
    }
}

static void every_capacity(convert *call, const char *name, size_t len, const char *expected,
                           idna_status verdict, char *page) {
    idna_options options = IDNA_OPTIONS_INIT;
    options.flags = strstr(name, "\u00DC") ? IDNA_FLAG_MAP : 0;
    size_t needed = strlen(expected);
    for (size_t capacity = 0; capacity <= IDNA_UNICODE_CAPACITY; capacity++) {
        char *out = capacity ? page + page_size - capacity : NULL;
        size_t out_len = 9999;
        idna_error error;
        memset(page, '?', page_size);
        idna_status status = call(name, len, out, capacity, &out_len, &options, &error);
        int rule_first = call == idna_to_ascii && verdict != IDNA_OK;
        CHECK(status == (capacity > needed || rule_first ? verdict : IDNA_E_BUFFER));
        CHECK(error.status == status && out_len == needed);
        CHECK(capacity == 0 || (SAME(out, capacity > needed ? expected : "") && out[-1] == '?'));
    }
}

static void capacities(char *page) {
    char unicode[400] = "", ascii[400] = "";
    for (int labels = 0; labels < 17; labels++) {
        strcat(unicode, "b\u00FCcher.");
        strcat(ascii, "xn--bcher-kva.");
        every_capacity(idna_to_ascii, TEXT(unicode), ascii, IDNA_OK, page);
        every_capacity(idna_to_unicode, TEXT(ascii), unicode, IDNA_OK, page);
    }
    const char *const block = "thirty-two.bytes.of.an.example.x";
    every_capacity(idna_to_ascii, TEXT(block), block, IDNA_OK, page);
    every_capacity(idna_to_unicode, TEXT("Example.com"), "Example.com", IDNA_OK, page);
    every_capacity(idna_to_ascii, TEXT("\u00DC.Com"), "xn--tda.com", IDNA_OK, page);
    every_capacity(idna_to_ascii, TEXT("\u00FC.\u2603"), "", IDNA_E_DISALLOWED, page);
    every_capacity(idna_to_unicode, TEXT("xn--tda.xn--0"), "\u00FC.xn--0", IDNA_E_PUNYCODE, page);
    every_capacity(show_wire, "\7xn--tda\1.", 11, "\u00FC.\\..", IDNA_OK, page);
}

/* Each start of each text, at both edges of a page, gets the answer of the plain path. */
static void page_edges(char *page) {
    const char *const texts[] = {
        "a-long.host-name.of.letters.and.123.digits.that.spans.more.than.one.window.example",
        "b\u00FCcher.\u4F8B\u3048.\u043F\u0440\u0438\u043C\u0435\u0440.\U00020000.B\u00DC",
        "xn--bcher-kva.xn--r8jz45g.xn--e1afmkfd.xn--mgbn2ecje63gr19l.xn--j50i.xn--4db.example",
        "\1a\0\3www\7example\0\15xn--bcher-kva\0",
    };
    for (size_t text = 0; text < 4; text++) {
        for (size_t len = 0; len <= (text == 3 ? 31 : strlen(texts[text])); len++) {
            for (uint32_t choice = 0; choice < 8; choice++) {
                idna_options fast = IDNA_OPTIONS_INIT, plain = IDNA_OPTIONS_INIT;
                fast.profile = plain.profile = choice / 2;
                plain.flags = IDNA_FLAG_NO_FAST_PATH;
                size_t skip = text < 3 || len < 3 ? 0 : len < 17 ? 3 : 16;
                size_t size = len - skip;
                char *name = memcpy(choice % 2 ? page : page + page_size - size, texts[text] + skip, size);
                for (size_t at = 0; at < 4; at++) {
                    CHECK(checks[at](name, size, &fast, NULL) == checks[at](name, size, &plain, NULL));
                }
                for (size_t at = 0; at < 3; at++) {
                    char one[IDNA_UNICODE_CAPACITY], other[IDNA_UNICODE_CAPACITY];
                    idna_status status = conversions[at](name, size, one, sizeof one, NULL, &fast, NULL);
                    CHECK(status == conversions[at](name, size, other, sizeof other, NULL, &plain, NULL));
                    CHECK(SAME(one, other));
                }
            }
        }
    }
}

int main(void) {
    page_size = (size_t)sysconf(_SC_PAGESIZE);
    char *page = guarded_page();
    null_and_empty();
    capacities(page);
    page_edges(page);
    return 0;
}
