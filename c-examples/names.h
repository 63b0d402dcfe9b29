/* Reads a file of names, one on each line, for the examples that take one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    size_t len;
} name;

static void *grown(void *block, size_t size) {
    block = realloc(block, size);
    if (block == NULL) {
        perror("realloc");
        exit(2);
    }
    return block;
}

/* Returns the file's bytes, which the caller frees, and their count. */
static char *read_file(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    char *bytes = NULL;
    *size = 0;
    for (size_t room = 4096; file != NULL && !feof(file) && !ferror(file); room *= 2) {
        bytes = grown(bytes, room);
        *size += fread(bytes + *size, 1, room - *size, file);
    }
    if (file == NULL || ferror(file)) {
        perror(path);
        exit(2);
    }
    fclose(file);
    if (*size >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2))) {
        fprintf(stderr, "%s: this example reads UTF-8, and the file is UTF-16\n", path);
        exit(2);
    }
    return bytes;
}

/* Returns the lines, less blank ones and the spaces around each. The caller frees the array. */
static name *split_lines(const char *bytes, size_t size, size_t *count) {
    name *names = grown(NULL, (size / 2 + 1) * sizeof *names);
    size_t start = size >= 3 && !memcmp(bytes, "\xEF\xBB\xBF", 3) ? 3 : 0;
    *count = 0;
    for (size_t at = start; at <= size; at++) {
        if (at < size && bytes[at] != '\n' && bytes[at] != '\r') continue;
        size_t end = at;
        while (start < end && (bytes[start] == ' ' || bytes[start] == '\t')) start++;
        while (start < end && (bytes[end - 1] == ' ' || bytes[end - 1] == '\t')) end--;
        if (start < end) names[(*count)++] = (name){bytes + start, end - start};
        start = at + 1;
    }
    return names;
}
