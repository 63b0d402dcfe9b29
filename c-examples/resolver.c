/* What a resolver does with each query's name, which it holds in wire format. */
#include <idnaprops.h>
#include <stdio.h>

static void on_query(const uint8_t *qname, size_t len, const idna_options *options) {
    idna_error error;
    if (idna_check_wire(qname, len, options, &error) == IDNA_OK) {
        puts("answered");
        return;
    }
    /* This text is safe to log: special octets are escaped, and a bad A-label stays encoded. */
    char shown[IDNA_UNICODE_CAPACITY];
    idna_wire_to_unicode(qname, len, shown, sizeof shown, NULL, options, NULL);
    printf("refused \"%s\": %s in label %zu\n", shown, idna_status_name(error.status),
           error.label_index);
}

/* The string's own NUL is the root label. */
#define QUERY(wire) on_query((const uint8_t *)(wire), sizeof(wire), &options)

int main(void) {
    idna_options options = IDNA_OPTIONS_INIT;
    options.flags = IDNA_FLAG_ALLOW_SYMBOLS; /* let emoji names through */
    if (idna_check_options(&options) != IDNA_OK) return 2;

    QUERY("\6_dmarc\15xN--BcHeR-kVa\7example");
    QUERY("\10xn--s28h\7example");
    QUERY("\7xn--wca\10xn--p1ai");
    QUERY("\3www\300\14");
    return 0;
}
