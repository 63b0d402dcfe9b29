/*
 * A registry in miniature. It reads applications, one label to a line, registers each that the
 * table allows, and refuses any that collides with an earlier one.
 *
 *     registry bazaar < applications.txt
 *     registry table.xml < applications.txt
 */
#include <idnaprops.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A row of the registry's database, which would have an index on `key`. */
struct registration {
    struct registration *next;
    char label[IDNA_TABLE_LABEL_CAPACITY];
    char key[IDNA_TABLE_LABEL_CAPACITY];
    char index[IDNA_TABLE_INDEX_CAPACITY];
};

static idna_table *load(const char *name) {
    idna_table *table;
    idna_table_diagnostic problem;
    idna_status status = idna_table_load_builtin(name, &table, &problem);
    if (status == IDNA_E_TABLE_NOT_FOUND) {
        status = idna_table_load_file(name, &table, &problem);
    }
    if (status == IDNA_E_TABLE_FILE) {
        perror(name);
    } else if (status != IDNA_OK) {
        fprintf(stderr, "%s:%u: %s\n", name, (unsigned)problem.line, problem.message);
    }
    for (size_t i = 0; idna_table_warning(table, i, &problem) == IDNA_OK; i++) {
        fprintf(stderr, "%s:%u: warning: %s\n", name, (unsigned)problem.line, problem.message);
    }
    return table;
}

/* Equal keys find every candidate, even one with another index; the exact test decides. */
static const struct registration *blocker(const idna_table *table, const struct registration *row,
                                          const struct registration *applicant) {
    for (; row != NULL; row = row->next) {
        if (strcmp(row->key, applicant->key) == 0 &&
            idna_table_collide(table, row->label, strlen(row->label), applicant->label,
                               strlen(applicant->label), NULL, NULL) != IDNA_OK) {
            break;
        }
    }
    return row;
}

/* Fills in the row and returns 1 if the label may be registered. */
static int apply(const idna_table *table, const struct registration *rows,
                 struct registration *row) {
    size_t len = strlen(row->label);
    idna_table_verdict verdict;
    idna_status status = idna_table_index(table, row->label, len, row->index, sizeof row->index,
                                          NULL, NULL, &verdict);
    if (status == IDNA_OK) {
        status = idna_table_key(table, row->label, len, row->key, sizeof row->key, NULL, NULL);
    }
    if (status != IDNA_OK) {
        printf("%s: refused, %s: %s\n", row->label, idna_status_name(status),
               verdict.comment[0] != '\0' ? verdict.comment : idna_status_message(status));
        return 0;
    }
    const struct registration *earlier = blocker(table, rows, row);
    if (earlier != NULL) {
        printf("%s: refused, blocked by %s\n", row->label, earlier->label);
        return 0;
    }
    printf("%s: registered, index %s\n", row->label, row->index);
    return 1;
}

/* Reads the next line that is not empty. One that is cut short is still too long for a label. */
static int read_label(char *label, size_t capacity) {
    size_t len = 0;
    for (int c; (c = getchar()) != EOF;) {
        if (c == '\n' || c == '\r') {
            if (len > 0) break;
        } else if (len + 1 < capacity) {
            /* A control would reach the terminal, and NUL would hide the rest of the line. */
            label[len++] = (char)(c < ' ' || c == 0x7F ? '?' : c);
        }
    }
    label[len] = '\0';
    return len > 0;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: registry bazaar|TABLE < APPLICATIONS\n", stderr);
        return 2;
    }
    idna_table *table = load(argv[1]);
    if (table == NULL) return 2;

    struct registration *rows = NULL, *row;
    while ((row = malloc(sizeof *row)) != NULL && read_label(row->label, sizeof row->label)) {
        if (apply(table, rows, row)) {
            row->next = rows;
            rows = row;
        } else {
            free(row);
        }
    }
    int exit_status = row == NULL ? 2 : 0;
    for (free(row); rows != NULL; rows = row) {
        row = rows->next;
        free(rows);
    }
    idna_table_free(table);
    return exit_status;
}
