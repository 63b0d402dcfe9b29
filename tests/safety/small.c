/* Classifies, checks and converts in every profile; its static size is what a user pays. */
#include <idnaprops.h>
#include <string.h>

int main(int argc, char **argv) {
    char out[IDNA_UNICODE_CAPACITY];
    const char *name = argv[argc - 1];
    size_t len = strlen(name);
    idna_options options = IDNA_OPTIONS_INIT;
    idna_error error;
    int failures = idna_classify((unsigned char)*name) != IDNA_PVALID;
    for (; options.profile <= IDNA_PROFILE_URL; options.profile++) {
        failures += idna_check_label(name, len, &options, &error) != IDNA_OK;
        failures += idna_check_name(name, len, &options, &error) != IDNA_OK;
        failures += idna_check_wire((const uint8_t *)name, len, &options, &error) == IDNA_OK;
        failures += idna_to_ascii(name, len, out, sizeof out, NULL, &options, &error) != IDNA_OK;
        failures += idna_to_unicode(name, len, out, sizeof out, NULL, &options, &error) != IDNA_OK;
    }
    return failures + (strcmp(idna_status_name(error.status), "ok") != 0);
}
