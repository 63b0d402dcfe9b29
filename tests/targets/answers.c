/*
 * Usage: answers names FILE POLICY
 *        answers table FILE TABLE
 *
 * Prints what the library says of each name in FILE, up to any tab. Every target must print the same.
 */
#include <idnaprops.h>

#include "../../c-examples/names.h"
#include "../c/check.h"

static char out[IDNA_LONG_CAPACITY];

/* Prints a call's status and text. */
static void show(idna_status status) { printf(" %d %s", (int)status, out); }

static void show_error(const idna_error *error) {
    printf(" %lu:%lu:%lX", (unsigned long)error->label_index, (unsigned long)error->offset,
           (unsigned long)error->code_point);
}

static void show_wire(const char *ascii, const idna_guard *guard) {
    uint8_t wire[IDNA_ASCII_CAPACITY + 2];
    size_t len = 0;
    for (const char *label = ascii; *label; label += *label == '.') {
        size_t octets = strcspn(label, ".");
        wire[len++] = (uint8_t)octets;
        memcpy(wire + len, label, octets);
        len += octets;
        label += octets;
    }
    wire[len++] = 0;
    idna_guard_finding found;
    printf(" %d", (int)idna_check_wire(wire, len, NULL, NULL));
    idna_guard_check_wire(guard, wire, len, &found);
    printf(" %d %s", (int)found.status, found.imitates ? found.imitates : "-");
}

static void show_names(const name *names, size_t count, const char *policy) {
    idna_guard *guard;
    CHECK(idna_guard_load_file(policy, &guard, NULL) == IDNA_OK);
    idna_span *spans = grown(NULL, count * sizeof *spans);
    idna_status *in_batch = grown(NULL, count * sizeof *in_batch);
    for (size_t at = 0; at < count; at++) spans[at] = (idna_span){names[at].text, names[at].len};
    CHECK(idna_check_name_array(spans, count, NULL, in_batch) == IDNA_OK);

    for (size_t at = 0; at < count; at++) {
        const char *text = names[at].text, *dot = memchr(text, '.', names[at].len);
        size_t len = names[at].len;
        idna_options options = IDNA_OPTIONS_INIT;
        idna_error error;
        printf("%.*s %d", (int)len, text, (int)in_batch[at]);
        options.profile = at % (IDNA_PROFILE_URL + 1);
        show(idna_to_unicode(text, len, out, sizeof out, NULL, &options, &error));
        show_error(&error);
        show(idna_skeleton(text, dot ? (size_t)(dot - text) : len, out, sizeof out, NULL, NULL, NULL));
        options.profile = IDNA_PROFILE_UTS46;
        show(idna_to_ascii(text, len, out, IDNA_ASCII_CAPACITY, NULL, &options, &error));
        show_error(&error);
        show_wire(out, guard);
        putchar('\n');
    }
    free(spans);
    free(in_batch);
    idna_guard_free(guard);
}

static void show_labels(const name *labels, size_t count, const char *path) {
    idna_table *tables[2];
    idna_table_set *set;
    CHECK(idna_table_load_file(path, &tables[0], NULL) == IDNA_OK);
    CHECK(idna_table_load_builtin("bazaar", &tables[1], NULL) == IDNA_OK);
    CHECK(idna_table_set_new(tables, 2, &set) == IDNA_OK);
    show(idna_table_fingerprint(tables[0], out, sizeof out, NULL));
    show(idna_table_key_fingerprint(tables[0], out, sizeof out, NULL));
    show(idna_table_set_fingerprint(set, out, sizeof out, NULL));
    show(idna_table_set_key_fingerprint(set, out, sizeof out, NULL));
    putchar('\n');

    for (const name *label = labels; label < labels + count; label++) {
        printf("%.*s", (int)label->len, label->text);
        show(idna_table_index(tables[0], label->text, label->len, out, sizeof out, NULL, NULL, NULL));
        show(idna_table_key(tables[0], label->text, label->len, out, sizeof out, NULL, NULL));
        show(idna_table_set_key(set, label->text, label->len, out, sizeof out, NULL, NULL));
        printf(" %d\n", (int)idna_table_check(tables[0], label->text, label->len, NULL, NULL));
    }
    idna_table_set_free(set);
    idna_table_free(tables[0]);
    idna_table_free(tables[1]);
}

int main(int argc, char **argv) {
    CHECK(argc == 4);
    size_t size, count;
    char *bytes = read_file(argv[2], &size);
    name *names = split_lines(bytes, size, &count);
    CHECK(count > 0);
    for (size_t at = 0; at < count; at++) {
        const char *tab = memchr(names[at].text, '\t', names[at].len);
        if (tab) names[at].len = (size_t)(tab - names[at].text);
    }
    (SAME(argv[1], "names") ? show_names : show_labels)(names, count, argv[3]);
    free(names);
    free(bytes);
    return 0;
}
