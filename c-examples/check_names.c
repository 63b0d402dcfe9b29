/* Checks each name of a file as a resolver would, and prints its ASCII form or its fault. */
#include <idnaprops.h>

#include "names.h"

/* Keeps ASCII control characters, which could steer a terminal, out of the output. */
static void print_name(name given) {
    for (size_t at = 0; at < given.len; at++) {
        unsigned char byte = (unsigned char)given.text[at];
        printf(byte < 0x20 || byte == 0x7F ? "\\%03d" : "%c", byte);
    }
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: %s FILE\n", argv[0]);
        return 2;
    }
    size_t size, count, refused = 0;
    char *bytes = read_file(argv[1], &size);
    name *names = split_lines(bytes, size, &count);

    for (size_t at = 0; at < count; at++) {
        char ascii[IDNA_ASCII_CAPACITY];
        size_t len;
        idna_error error;
        idna_to_ascii(names[at].text, names[at].len, ascii, sizeof ascii, &len, NULL, &error);
        print_name(names[at]);
        if (error.status == IDNA_OK) {
            printf(": ok, ");
            print_name((name){ascii, len});
        } else {
            printf(": %s at byte %zu", idna_status_name(error.status), error.offset);
            if (error.code_point != 0) printf(", U+%04X", (unsigned)error.code_point);
            refused++;
        }
        putchar('\n');
    }
    printf("%zu names, %zu refused, on the %s kernel\n", count, refused, idna_kernel_name());
    free(names);
    free(bytes);
    return 0;
}
