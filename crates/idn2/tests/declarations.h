/* What the tests need of libidn2's interface, so that they build where it is not installed. */

#ifndef DECLARATIONS_H
#define DECLARATIONS_H

#include <stddef.h>
#include <stdint.h>

enum {
    NFC_INPUT = 1,
    ROUND_TRIP = 2,
    TRANSITIONAL = 4,
    NONTRANSITIONAL = 8,
    STD3 = 32,
    NO_TR46 = 64,
    NO_ROUND_TRIP = 128
};

typedef int text_call(const char *, char **, int);
typedef int register_call(const char *, const char *, char **, int);

text_call idn2_lookup_u8, idn2_lookup_ul, idn2_to_ascii_8z, idn2_to_ascii_lz;
text_call idn2_to_unicode_8z8z, idn2_to_unicode_8zlz, idn2_to_unicode_lzlz;
register_call idn2_register_u8, idn2_register_ul;

int idn2_to_ascii_4i(const uint32_t *, size_t, char *, int);
int idn2_to_ascii_4i2(const uint32_t *, size_t, char **, int);
int idn2_to_ascii_4z(const uint32_t *, char **, int);
int idn2_to_unicode_44i(const uint32_t *, size_t, uint32_t *, size_t *, int);
int idn2_to_unicode_4z4z(const uint32_t *, uint32_t **, int);
int idn2_to_unicode_8z4z(const char *, uint32_t **, int);
int idn2_punycode_encode(const uint32_t *, size_t, char *, size_t *);
int idn2_punycode_decode(const char *, size_t, uint32_t *, size_t *);
int _idn2_punycode_encode(size_t, const uint32_t *, size_t *, char *);
int _idn2_punycode_decode(size_t, const char *, size_t *, uint32_t *);
const char *idn2_strerror(int);
const char *idn2_strerror_name(int);
const char *idn2_check_version(const char *);
void idn2_free(void *);

#endif
