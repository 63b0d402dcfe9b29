/* What a registry does with each label that is applied for: every rule, and a full report. */
#include <idnaprops.h>
#include <stdio.h>
#include <string.h>

static void report(const idna_error *error, const idna_options *options) {
    printf("  rule:   %s\n", idna_status_name(error->status));
    printf("  reason: %s\n", idna_error_message(error));
    printf("  place:  label %zu, byte %zu\n", error->label_index, error->offset);
    if (error->code_point == 0) return;

    idna_explanation why;
    idna_explain(error->code_point, options, &why);
    printf("  what:   U+%04X is %s", (unsigned)error->code_point, idna_property_name(why.value));
    if (why.context_rule != NULL) printf(", allowed only %s", why.context_rule);
    putchar('\n');
}

static int apply(const char *label, const idna_options *options) {
    size_t len = strlen(label);
    char ascii[IDNA_ASCII_CAPACITY];
    uint32_t since;
    idna_error error;
    if (idna_check_label(label, len, options, &error) != IDNA_OK ||
        idna_to_ascii(label, len, ascii, sizeof ascii, NULL, options, &error) != IDNA_OK ||
        idna_oldest_version(label, len, &since, options, &error) != IDNA_OK) {
        printf("%s: refused\n", label);
        report(&error, options);
        return 1;
    }
    printf("%s: register %s, valid since Unicode %u.%u\n", label, ascii, (unsigned)(since >> 16),
           (unsigned)(since >> 8 & 0xFF));
    return 0;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fprintf(stderr, "usage: %s LABEL...\n", argv[0]);
        return 2;
    }
    idna_options options = IDNA_OPTIONS_INIT;
    options.profile = IDNA_PROFILE_REGISTER;
    options.unicode_version = IDNA_UNICODE_VERSION(12, 0, 0); /* as filed with IANA */

    int refused = 0;
    for (int at = 1; at < argc; at++) refused |= apply(argv[at], &options);
    return refused;
}
