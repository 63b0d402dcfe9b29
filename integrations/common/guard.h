/* What the Knot DNS module and the BIND plug-in share: settings, the check and the log line. */

#ifndef IDNAPROPS_GUARD_H
#define IDNAPROPS_GUARD_H

#include <stdatomic.h>
#include <stdbool.h>

#include <idnaprops.h>

#define GUARD_DEFAULT_LOG_RATE 10
#define GUARD_MAX_LOG_RATE 1000000

/* Holds a name of 255 octets, each escaped as \DDD, and the rest of the line. */
#define GUARD_LINE_CAPACITY 1200

typedef enum { GUARD_COUNT, GUARD_REFUSED, GUARD_NXDOMAIN } guard_action;

typedef struct {
    guard_action action;
    idna_options options;
    uint32_t log_rate;
    /* Threads write these two, and only for invalid names. */
    _Atomic uint64_t total;
    _Atomic uint64_t log_window; /* a second << 32 | the lines logged in it */
} guard;

typedef struct {
    guard_action action;
    bool allow_emoji;
    const char *unicode_version; /* NULL for the newest */
    uint32_t log_rate;           /* lines a second */
} guard_settings;

/* Returns NULL, or a static message that says which setting is wrong. */
const char *guard_init(guard *self, const guard_settings *settings);

/* Whether an uncompressed wire name breaks a rule. Only then is `error` meaningful. */
static inline bool guard_rejects(const guard *self, const uint8_t *name, size_t len,
                                 idna_error *error)
{
    return idna_check_wire(name, len, &self->options, error) > IDNA_OK;
}

/* Counts an invalid name. Returns the total so far if the name is to be logged, and otherwise 0. */
uint64_t guard_record(guard *self);

/* `name` is text that the server has escaped already. */
void guard_format(char line[GUARD_LINE_CAPACITY], const idna_error *error, const char *name,
                  uint64_t total);

#endif
