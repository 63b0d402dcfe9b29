/*
 * Fails each allocation of a load in turn, for the tables and *.policy files given as arguments.
 * Link it to the archive with --wrap=malloc,--wrap=realloc,--wrap=free.
 */
#include <idnaprops.h>
#include <stdio.h>
#include <string.h>

void *__real_malloc(size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);

static long calls, failing, live;

void *__wrap_malloc(size_t size) {
    if (calls++ == failing) return NULL;
    live++;
    return __real_malloc(size);
}

void *__wrap_realloc(void *block, size_t size) {
    return calls++ == failing ? NULL : __real_realloc(block, size);
}

void __wrap_free(void *block) {
    live--;
    __real_free(block);
}

/* Loads the file and the built-in table, joins them in both ways, and forms a bundle. */
static idna_status load_tables(const char *path) {
    idna_table *tables[2] = {NULL, NULL};
    idna_table_set *set = NULL;
    idna_status status = idna_table_load_file(path, &tables[0], NULL);
    if (status == IDNA_OK) status = idna_table_load_builtin("bazaar", &tables[1], NULL);
    if (status == IDNA_OK) status = idna_table_set_new(tables, 2, &set);
    idna_table_set_free(set);
    set = NULL;
    idna_table_member members[] = {{tables[0], IDNA_TABLE_MEMBER_BLOCKING, 0, {0}}, {tables[1], 0, 0, {0}}};
    uint32_t flags = IDNA_TABLE_DOMAIN_IDN_ONLY;
    if (status == IDNA_OK) status = idna_table_set_build(members, 2, &flags, 1, &set);
    idna_table_registration name = {"a", NULL, "anna", NULL, {0}};
    idna_table_standing standing;
    if (status == IDNA_OK) status = idna_table_set_bundle(set, &name, NULL, 1, &standing, NULL);
    idna_table_set_free(set);
    idna_table_free(tables[0]);
    idna_table_free(tables[1]);
    return status;
}

static idna_status load_policy(const char *path) {
    idna_guard *guard;
    idna_status status = idna_guard_load_settings(&(idna_guard_setting){"policy", path}, 1, &guard, NULL);
    idna_guard_free(guard);
    return status;
}

/* A reload that succeeds keeps its guard, so this comes last. */
static int reload_fails_cleanly(void) {
    idna_guard *guard;
    for (failing = 0;; failing++) {
        calls = 0;
        idna_status status = idna_guard_reload("slot", NULL, 0, &guard, NULL);
        if (calls <= failing) return status == IDNA_OK && failing > 0;
        if (status != IDNA_E_POLICY_MEMORY || guard != NULL || live != 0) return 0;
    }
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        int is_policy = strstr(argv[i], ".policy") != NULL;
        idna_status no_memory = is_policy ? IDNA_E_POLICY_MEMORY : IDNA_E_TABLE_MEMORY;
        for (failing = 0;; failing++) {
            calls = 0;
            idna_status status = is_policy ? load_policy(argv[i]) : load_tables(argv[i]);
            int has_failed = calls > failing;
            if (status != (has_failed ? no_memory : IDNA_OK) || live != 0 || calls == 0) {
                fprintf(stderr, "%s, allocation %ld: %s, %ld blocks left\n", argv[i], failing,
                        idna_status_name(status), live);
                return 1;
            }
            if (!has_failed) break;
        }
        printf("%s: each of %ld allocations fails cleanly\n", argv[i], failing);
    }
    return argc < 2 || !reload_fails_cleanly();
}
