#include "guard.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

const char *guard_init(guard *self, const guard_settings *settings)
{
    *self = (guard){
        .action = settings->action,
        .options = IDNA_OPTIONS_INIT,
        .log_rate = settings->log_rate,
    };
    if (settings->allow_emoji) {
        self->options.flags |= IDNA_FLAG_ALLOW_SYMBOLS;
    }
    const char *version = settings->unicode_version;
    if (version != NULL && idna_parse_unicode_version(version, strlen(version),
                                                      &self->options.unicode_version) != IDNA_OK) {
        return "unicode-version is not one that libidnaprops knows, such as 15.1.0";
    }
    if (settings->log_rate > GUARD_MAX_LOG_RATE) {
        return "log-rate must be from 0 to 1000000";
    }
    idna_status status = idna_check_options(&self->options);
    return status == IDNA_OK ? NULL : idna_status_message(status);
}

/* One word holds both the second and its count, so the bound is exact without a lock. */
static bool take_log_line(guard *self)
{
    uint64_t seen = atomic_load(&self->log_window);
    for (;;) {
        /* Read after the window, the clock is never behind it. */
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        uint64_t empty = (uint64_t)now.tv_sec << 32;
        uint64_t window = seen > empty ? seen : empty;
        if ((uint32_t)window >= self->log_rate) {
            return false;
        }
        if (atomic_compare_exchange_weak(&self->log_window, &seen, window + 1)) {
            return true;
        }
    }
}

uint64_t guard_record(guard *self)
{
    uint64_t total = atomic_fetch_add(&self->total, 1) + 1;
    return take_log_line(self) ? total : 0;
}

void guard_format(char line[GUARD_LINE_CAPACITY], const idna_error *error, const char *name,
                  uint64_t total)
{
    char code_point[sizeof " code-point=U+FFFFFFFF"] = "";
    if (error->code_point != 0) {
        snprintf(code_point, sizeof code_point, " code-point=U+%04" PRIX32, error->code_point);
    }
    /* The name comes last, because a server may cut a long line short. */
    snprintf(line, GUARD_LINE_CAPACITY, "invalid IDN: total=%" PRIu64 " rule=%s%s name=%s", total,
             idna_status_name(error->status), code_point, name);
}
