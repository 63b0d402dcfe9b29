/* Threads that reload one slot, and count on one guard, lose nothing. */
#include <idnaprops.h>
#include <pthread.h>

#include "check.h"

enum { THREADS = 4, ROUNDS = 500 };

static const idna_guard_setting good = {"action", "refused"}, bad = {"action", "none such"};

static void *work(void *shared) {
    idna_guard_finding found;
    CHECK(idna_guard_check_name(shared, TEXT("xn--s28h"), &found) == IDNA_E_DISALLOWED);
    for (int round = 0; round < ROUNDS; round++) {
        idna_guard *guard;
        idna_status status = idna_guard_reload("slot", round % 2 ? &bad : &good, 1, &guard, NULL);
        CHECK((status == IDNA_OK) == (round % 2 == 0));
        CHECK(idna_guard_action(guard, IDNA_E_BIDI) == IDNA_ACTION_REFUSED);
        idna_guard_free(guard);
        for (int count = 0; count < 20; count++) idna_guard_record(shared, &found, 7);
    }
    return NULL;
}

int main(void) {
    idna_guard *shared;
    pthread_t workers[THREADS];
    CHECK(idna_guard_load(NULL, 0, &shared, NULL) == IDNA_OK);
    for (int at = 0; at < THREADS; at++) CHECK(pthread_create(&workers[at], NULL, work, shared) == 0);
    for (int at = 0; at < THREADS; at++) CHECK(pthread_join(workers[at], NULL) == 0);
    CHECK(idna_guard_count(shared, IDNA_E_DISALLOWED) == THREADS * ROUNDS * 20);
    idna_guard_free(shared);
    return 0;
}
