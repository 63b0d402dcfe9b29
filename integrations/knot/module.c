/* mod-idnaprops: a Knot DNS query module that checks each query's name. See README.md. */

#include <stdlib.h>
#include <string.h>

#include <knot/module.h>

#include "../common/guard.h"

/* Knot spells an item's name with its length first. */
#define ACTION "\x06" "action"
#define ALLOW_EMOJI "\x0B" "allow-emoji"
#define UNICODE_VERSION "\x0F" "unicode-version"
#define LOG_RATE "\x08" "log-rate"

/* In the order in which load() adds them. */
enum { COUNTER_INVALID, COUNTER_RULE };

/* A subcounter for each status; 0 takes any that a later library numbers beyond them. */
#define RULE_COUNTERS 64

static const knot_lookup_t actions[] = {
    {GUARD_COUNT, "count"},
    {GUARD_REFUSED, "refused"},
    {GUARD_NXDOMAIN, "nxdomain"},
    {0, NULL},
};

static const yp_item_t schema[] = {
    {.name = ACTION, .type = YP_TOPT, .var.o = {actions, GUARD_COUNT}},
    {.name = ALLOW_EMOJI, .type = YP_TBOOL},
    {.name = UNICODE_VERSION, .type = YP_TSTR},
    {.name = LOG_RATE, .type = YP_TINT,
     .var.i = {.min = 0, .max = GUARD_MAX_LOG_RATE, .dflt = GUARD_DEFAULT_LOG_RATE}},
    {.name = NULL},
};

/* Knot runs on without a module that fails to load, so a bad setting must be caught here. */
static int check_config(knotd_conf_check_args_t *args)
{
    guard_settings settings = {
        .allow_emoji = knotd_conf_check_item(args, ALLOW_EMOJI).single.boolean,
        .unicode_version = knotd_conf_check_item(args, UNICODE_VERSION).single.string,
    };
    guard trial;
    args->err_str = guard_init(&trial, &settings);
    return args->err_str == NULL ? KNOT_EOK : KNOT_EINVAL;
}

/* Knot frees the name, and leaves out a subcounter that has none. */
static char *rule_counter_name(uint32_t index, uint32_t count)
{
    (void)count;
    const char *name = index == 0 ? "other" : idna_status_name((idna_status)index);
    return strcmp(name, idna_status_name(INT32_MAX)) == 0 ? NULL : strdup(name);
}

static void report(knotd_mod_t *mod, const knotd_qdata_t *qdata, const idna_error *error)
{
    unsigned thread = qdata->params->thread_id;
    uint32_t rule = error->status < RULE_COUNTERS ? (uint32_t)error->status : 0;
    knotd_mod_stats_incr(mod, thread, COUNTER_INVALID, 0, 1);
    knotd_mod_stats_incr(mod, thread, COUNTER_RULE, rule, 1);

    uint64_t total = guard_record(knotd_mod_ctx(mod));
    knot_dname_txt_storage_t name;
    if (total != 0 && knot_dname_to_str(name, knot_pkt_qname(qdata->query), sizeof name) != NULL) {
        char line[GUARD_LINE_CAPACITY];
        guard_format(line, error, name, total);
        knotd_mod_log(mod, LOG_NOTICE, "%s", line);
    }
}

static knotd_state_t refuse(knotd_qdata_t *qdata)
{
    qdata->rcode = KNOT_RCODE_REFUSED;
    qdata->rcode_ede = KNOT_EDNS_EDE_BLOCKED;
    return KNOTD_STATE_FAIL;
}

/* An authoritative NXDOMAIN carries the zone's SOA (RFC 2308 section 3). */
static knotd_state_t deny(knotd_state_t state, knot_pkt_t *response, knotd_qdata_t *qdata)
{
    knot_rrset_t soa = knotd_qdata_zone_apex_rrset(qdata, KNOT_RRTYPE_SOA);
    if (knot_rrset_empty(&soa)) {
        return state; /* Not ours to deny: the server has its own answer. */
    }
    uint32_t minimum = knot_soa_minimum(soa.rrs.rdata);
    soa.ttl = soa.ttl < minimum ? soa.ttl : minimum;
    /* If the SOA does not fit, knot_pkt_put sets TC. */
    if (knot_pkt_begin(response, KNOT_AUTHORITY) == KNOT_EOK) {
        (void)knot_pkt_put(response, KNOT_COMPR_HINT_NONE, &soa, 0);
    }
    knot_wire_set_aa(response->wire);
    qdata->rcode = KNOT_RCODE_NXDOMAIN;
    qdata->rcode_ede = KNOT_EDNS_EDE_BLOCKED;
    return KNOTD_STATE_DONE;
}

/* Out of line, so that a valid name pays for none of this. */
__attribute__((cold, noinline))
static knotd_state_t handle_invalid(knotd_state_t state, knot_pkt_t *response, knotd_qdata_t *qdata,
                                    knotd_mod_t *mod, const idna_error *error)
{
    /* Transfers, NOTIFY and UPDATE pass, and so does what an earlier module has settled. */
    bool settled = state == KNOTD_STATE_NOOP || state >= KNOTD_STATE_DONE;
    if (settled || qdata->type != KNOTD_QUERY_TYPE_NORMAL) {
        return state;
    }
    report(mod, qdata, error);
    const guard *self = knotd_mod_ctx(mod);
    switch (self->action) {
    case GUARD_REFUSED:
        return refuse(qdata);
    case GUARD_NXDOMAIN:
        return deny(state, response, qdata);
    default:
        return state;
    }
}

/* Knot has answered a message without a question before this stage. */
static knotd_state_t check_query(knotd_state_t state, knot_pkt_t *response, knotd_qdata_t *qdata,
                                 knotd_mod_t *mod)
{
    const guard *self = knotd_mod_ctx(mod);
    idna_error error;
    if (guard_rejects(self, knot_pkt_qname(qdata->query), qdata->query->qname_size, &error)) {
        return handle_invalid(state, response, qdata, mod, &error);
    }
    return state;
}

static void unload(knotd_mod_t *mod)
{
    free(knotd_mod_ctx(mod));
    knotd_mod_ctx_set(mod, NULL);
}

static int load(knotd_mod_t *mod)
{
    guard_settings settings = {
        .action = (guard_action)knotd_conf_mod(mod, ACTION).single.option,
        .allow_emoji = knotd_conf_mod(mod, ALLOW_EMOJI).single.boolean,
        .unicode_version = knotd_conf_mod(mod, UNICODE_VERSION).single.string,
        .log_rate = (uint32_t)knotd_conf_mod(mod, LOG_RATE).single.integer,
    };
    guard *self = malloc(sizeof *self);
    if (self == NULL) {
        return KNOT_ENOMEM;
    }
    knotd_mod_ctx_set(mod, self);

    int result = guard_init(self, &settings) == NULL ? KNOT_EOK : KNOT_EINVAL;
    if (result == KNOT_EOK) {
        result = knotd_mod_stats_add(mod, "invalid", 1, NULL);
    }
    if (result == KNOT_EOK) {
        result = knotd_mod_stats_add(mod, "rule", RULE_COUNTERS, rule_counter_name);
    }
    if (result == KNOT_EOK) {
        result = knotd_mod_hook(mod, KNOTD_STAGE_BEGIN, check_query);
    }
    if (result != KNOT_EOK) {
        unload(mod);
    }
    return result;
}

KNOTD_MOD_API(idnaprops, KNOTD_MOD_FLAG_SCOPE_ANY | KNOTD_MOD_FLAG_OPT_CONF, load, unload, schema,
              check_config);
