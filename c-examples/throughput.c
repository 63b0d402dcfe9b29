/* Times each call on a file of names. Use thousands: a CPU learns the branches of a few. */
#define _POSIX_C_SOURCE 200809L
#include <idnaprops.h>
#include <time.h>

#include "names.h"

enum { ROUNDS = 9 };

static idna_status check(name given, const idna_options *options) {
    return idna_check_name(given.text, given.len, options, NULL);
}

static idna_status to_ascii(name given, const idna_options *options) {
    char out[IDNA_ASCII_CAPACITY];
    return idna_to_ascii(given.text, given.len, out, sizeof out, NULL, options, NULL);
}

static idna_status to_unicode(name given, const idna_options *options) {
    char out[IDNA_UNICODE_CAPACITY];
    return idna_to_unicode(given.text, given.len, out, sizeof out, NULL, options, NULL);
}

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static void measure(const char *title, idna_status (*call)(name, const idna_options *),
                    const idna_options *options, const name *names, size_t count) {
    double best = 0;
    size_t refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
        double start = nanoseconds();
        refused = 0;
        for (size_t at = 0; at < count; at++) refused += call(names[at], options) != IDNA_OK;
        double each = (nanoseconds() - start) / (double)count;
        if (round == 0 || each < best) best = each;
    }
    printf("  %-16s %8.1f ns %12.0f a second %8zu refused\n", title, best, 1e9 / best, refused);
}

int main(int argc, char **argv) {
    static const char *const profiles[] = {"lookup", "register", "uts46", "url"};
    if (argc != 2) {
        fprintf(stderr, "usage: %s FILE\n", argv[0]);
        return 2;
    }
    size_t size, count;
    char *bytes = read_file(argv[1], &size);
    name *names = split_lines(bytes, size, &count);
    printf("%zu names on the %s kernel, best of %d rounds\n", count, idna_kernel_name(), ROUNDS);

    idna_options options = IDNA_OPTIONS_INIT;
    for (; count > 0 && options.profile <= IDNA_PROFILE_URL; options.profile++) {
        puts(profiles[options.profile]);
        measure("idna_check_name", check, &options, names, count);
        measure("idna_to_ascii", to_ascii, &options, names, count);
        measure("idna_to_unicode", to_unicode, &options, names, count);
    }
    free(names);
    free(bytes);
    return 0;
}
