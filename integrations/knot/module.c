/* mod-idnaprops: a Knot DNS query module that puts each query's name to the guard. See README.md. */

#include <arpa/inet.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <idnaprops.h>
#include <knot/module.h>

/* Knot spells an item's name with its length first. */
#define POLICY "\x06" "policy"
#define ACTION "\x06" "action"
#define ALLOW_EMOJI "\x0B" "allow-emoji"
#define UNICODE_VERSION "\x0F" "unicode-version"
#define LOG_RATE "\x08" "log-rate"
#define EXEMPT "\x06" "exempt"
#define TEMPLATE "\x08" "template"
#define GLOBAL_MODULE "\x0D" "global-module"
#define MODULE "\x06" "module"

/* In the order in which add_counters() adds them. */
enum { COUNTER_INVALID, COUNTER_DECEPTIVE, COUNTER_RULE };

typedef struct {
    idna_guard *guard;
    knotd_conf_t exempt;
} instance;

/* A configuration database stores these numbers and the items' types, so both must stay. */
static const knot_lookup_t actions[] = {{0, "count"}, {1, "refused"}, {2, "nxdomain"}, {0, NULL}};

static const yp_item_t schema[] = {
    {.name = POLICY, .type = YP_TSTR},
    {.name = ACTION, .type = YP_TOPT, .var.o = {actions, 0}},
    {.name = ALLOW_EMOJI, .type = YP_TBOOL},
    {.name = UNICODE_VERSION, .type = YP_TSTR},
    {.name = LOG_RATE, .type = YP_TINT, .var.i = {.min = 0, .max = UINT32_MAX}},
    {.name = EXEMPT, .type = YP_TNET, .flags = YP_FMULTI},
    {.name = NULL},
};

/* Reads a setting: through `check` while Knot checks a configuration, and later through `mod`. */
static knotd_conf_t item(knotd_conf_check_args_t *check, knotd_mod_t *mod, const yp_name_t *name)
{
    return check != NULL ? knotd_conf_check_item(check, name) : knotd_conf_mod(mod, name);
}

/* Takes either `check` or `mod`. An item that is absent leaves the policy's line in force. */
static idna_status load_guard(knotd_conf_check_args_t *check, knotd_mod_t *mod, const char *policy,
                              idna_guard **guard, idna_guard_problem *problem)
{
    knotd_conf_t action = item(check, mod, ACTION);
    knotd_conf_t emoji = item(check, mod, ALLOW_EMOJI);
    knotd_conf_t rate = item(check, mod, LOG_RATE);
    char rate_text[sizeof "-9223372036854775808"];
    snprintf(rate_text, sizeof rate_text, "%" PRId64, rate.single.integer);
    const idna_guard_setting settings[] = {
        {"policy", policy},
        {"action", action.count > 0 ? actions[action.single.option].name : NULL},
        {"allow-emoji", emoji.count == 0 ? NULL : emoji.single.boolean ? "on" : "off"},
        {"unicode-version", item(check, mod, UNICODE_VERSION).single.string},
        {"log-rate", rate.count > 0 ? rate_text : NULL},
    };
    size_t count = sizeof settings / sizeof *settings;
    if (check != NULL || policy == NULL) {
        return idna_guard_load_settings(settings, count, guard, problem);
    }
    /* Knot can load a zone's modules again with no check first, when the file may have gone bad. */
    knot_dname_txt_storage_t zone = "global";
    if (knotd_mod_zone(mod) != NULL) {
        (void)knot_dname_to_str(zone, knotd_mod_zone(mod), sizeof zone);
    }
    char slot[sizeof zone + PATH_MAX];
    snprintf(slot, sizeof slot, "%s %s", zone, policy);
    return idna_guard_reload(slot, settings, count, guard, problem);
}

/* If a module fails to load, Knot starts without it. So a bad setting must be caught here. */
static int check_config(knotd_conf_check_args_t *args)
{
    static idna_guard_problem problem; /* Knot reads the message after this returns. */
    idna_guard *trial;
    const char *policy = item(args, NULL, POLICY).single.string;
    if (load_guard(args, NULL, policy, &trial, &problem) != IDNA_OK) {
        args->err_str = problem.message;
        return KNOT_EINVAL;
    }
    idna_guard_free(trial);
    return KNOT_EOK;
}

static void format_client(const knotd_qdata_t *qdata, char text[INET6_ADDRSTRLEN])
{
    const struct sockaddr_storage *client = qdata->params->remote;
    const void *address = &((const struct sockaddr_in *)client)->sin_addr;
    if (client->ss_family == AF_INET6) {
        address = &((const struct sockaddr_in6 *)client)->sin6_addr;
    }
    if (inet_ntop(client->ss_family, address, text, INET6_ADDRSTRLEN) == NULL) {
        text[0] = '\0'; /* A UNIX socket has no address. */
    }
}

static void report(knotd_mod_t *mod, const knotd_qdata_t *qdata, const idna_guard_finding *finding)
{
    const instance *self = knotd_mod_ctx(mod);
    unsigned thread = qdata->params->thread_id;
    bool is_deceptive = finding->status >= IDNA_E_LOOK_ALIKE;
    knotd_mod_stats_incr(mod, thread, is_deceptive ? COUNTER_DECEPTIVE : COUNTER_INVALID, 0, 1);
    knotd_mod_stats_incr(mod, thread, COUNTER_RULE, finding->rule_index, 1);

    uint64_t total = idna_guard_record(self->guard, finding, (uint64_t)time(NULL));
    if (total != 0) {
        char client[INET6_ADDRSTRLEN], line[IDNA_GUARD_LINE_CAPACITY];
        format_client(qdata, client);
        idna_guard_log_line(finding, total, knot_pkt_qname(qdata->query), qdata->query->qname_size,
                            client, strlen(client), line, sizeof line, NULL);
        knotd_mod_log(mod, LOG_NOTICE, "%s", line);
    }
}

/* Whether the response tells the client anything about the name. Others are left as they are:
 * transfers, NOTIFY, UPDATE, a query that is dropped, a truncated response with no records, and an
 * error of the protocol or of an ACL. */
static bool answers_the_name(knotd_state_t state, const knot_pkt_t *response,
                             const knotd_qdata_t *qdata)
{
    if (state != KNOTD_STATE_DONE || qdata->type != KNOTD_QUERY_TYPE_NORMAL ||
        (knot_wire_get_tc(response->wire) && knot_wire_get_ancount(response->wire) == 0)) {
        return false;
    }
    return qdata->rcode == KNOT_RCODE_NOERROR || qdata->rcode == KNOT_RCODE_NXDOMAIN ||
           qdata->rcode == KNOT_RCODE_REFUSED || qdata->rcode == KNOT_RCODE_SERVFAIL;
}

/* Knot's own extended error explains an answer that is no longer sent. */
static void remove_extended_errors(knot_rrset_t *opt)
{
    knot_rdata_t *options = opt->rrs.rdata;
    for (size_t offset = 0; offset < options->len;) {
        uint8_t *option = options->data + offset;
        size_t size = KNOT_EDNS_OPTION_HDRLEN + knot_edns_opt_get_length(option);
        if (knot_edns_opt_get_code(option) == KNOT_EDNS_OPTION_EDE) {
            options->len -= size;
            memmove(option, option + size, options->len - offset);
        } else {
            offset += size;
        }
    }
    opt->rrs.size = knot_rdata_size(options->len);
}

static void put_opt(knot_pkt_t *response, knotd_qdata_t *qdata, const char *rule)
{
    remove_extended_errors(&qdata->opt_rr);
    /* If a later module fails the query, Knot adds `rcode_ede` to the original. */
    knot_rrset_t *opt = knot_rrset_copy(&qdata->opt_rr, qdata->mm);
    uint8_t *error;
    size_t rule_len = strlen(rule);
    if (opt == NULL) {
        opt = &qdata->opt_rr;
    } else if (knot_edns_reserve_option(opt, KNOT_EDNS_OPTION_EDE, sizeof(uint16_t) + rule_len,
                                        &error, qdata->mm) == KNOT_EOK) {
        knot_wire_write_u16(error, KNOT_EDNS_EDE_BLOCKED);
        memcpy(error + sizeof(uint16_t), rule, rule_len);
    }
    (void)knot_pkt_put(response, KNOT_COMPR_HINT_NONE, opt, 0);
}

/* `soa` is NULL for a refusal. If a record does not fit, knot_pkt_put sets TC. */
static void replace_answer(knot_pkt_t *response, knotd_qdata_t *qdata,
                           const idna_guard_finding *finding, const knot_rrset_t *soa)
{
    (void)knot_pkt_init_response(response, qdata->query);
    knot_wire_clear_cd(response->wire);
    qdata->rcode = (uint16_t)finding->action;
    qdata->rcode_ede = KNOT_EDNS_EDE_BLOCKED;
    knot_wire_set_rcode(response->wire, qdata->rcode);
    (void)knot_pkt_begin(response, KNOT_AUTHORITY);
    if (soa != NULL) {
        knot_wire_set_aa(response->wire);
        (void)knot_pkt_put(response, KNOT_COMPR_HINT_NONE, soa, 0);
    }
    (void)knot_pkt_begin(response, KNOT_ADDITIONAL);
    if (!knot_rrset_empty(&qdata->opt_rr)) {
        put_opt(response, qdata, idna_status_name(finding->status));
    }
}

/* Only the server with authority for a name can say that it does not exist, so a referral is left
 * as it is. The NXDOMAIN carries the zone's SOA (RFC 2308 section 3). */
static void deny(knot_pkt_t *response, knotd_qdata_t *qdata, const idna_guard_finding *finding)
{
    knot_rrset_t soa = knotd_qdata_zone_apex_rrset(qdata, KNOT_RRTYPE_SOA);
    if (knot_wire_get_aa(response->wire) && !knot_rrset_empty(&soa)) {
        uint32_t minimum = knot_soa_minimum(soa.rrs.rdata);
        soa.ttl = soa.ttl < minimum ? soa.ttl : minimum;
        replace_answer(response, qdata, finding, &soa);
    }
}

static bool finds_fault(knotd_mod_t *mod, const knotd_qdata_t *qdata, idna_guard_finding *finding)
{
    const instance *self = knotd_mod_ctx(mod);
    return idna_guard_check_wire(self->guard, qdata->query->lower_qname, qdata->query->qname_size,
                                 finding) > IDNA_OK &&
           !knotd_conf_addr_range_match(&self->exempt, qdata->params->remote);
}

/* Refuses at the start of a query, so that a module which records answers sees the refusal even if
 * it is listed before ours. The state is DONE, since after FAIL Knot would skip mod-rrl. The query
 * is counted at the end, like any other. */
static knotd_state_t refuse_early(knotd_state_t state, knot_pkt_t *response, knotd_qdata_t *qdata,
                                  knotd_mod_t *mod)
{
    (void)response;
    bool is_settled = state == KNOTD_STATE_NOOP || state >= KNOTD_STATE_DONE;
    idna_guard_finding finding;
    if (is_settled || qdata->type != KNOTD_QUERY_TYPE_NORMAL ||
        !finds_fault(mod, qdata, &finding) || finding.action != IDNA_ACTION_REFUSED) {
        return state;
    }
    qdata->rcode = KNOT_RCODE_REFUSED;
    return KNOTD_STATE_DONE;
}

/* Out of line, so that a plain name pays for none of this. */
__attribute__((noinline))
static knotd_state_t check_any_name(knotd_state_t state, knot_pkt_t *response, knotd_qdata_t *qdata,
                                    knotd_mod_t *mod)
{
    idna_guard_finding finding;
    /* If an earlier instance of this module has blocked the query, its answer stands. */
    if (!finds_fault(mod, qdata, &finding) || qdata->rcode_ede == KNOT_EDNS_EDE_BLOCKED ||
        !answers_the_name(state, response, qdata)) {
        return state;
    }
    report(mod, qdata, &finding);
    if (finding.action == IDNA_ACTION_REFUSED) {
        replace_answer(response, qdata, &finding, NULL);
    } else if (finding.action == IDNA_ACTION_NXDOMAIN) {
        deny(response, qdata, &finding);
    }
    return state;
}

static knotd_state_t check_idn(knotd_state_t state, knot_pkt_t *response, knotd_qdata_t *qdata,
                               knotd_mod_t *mod)
{
    if (idna_wire_is_plain(qdata->query->lower_qname, qdata->query->qname_size)) {
        return state;
    }
    return check_any_name(state, response, qdata, mod);
}

/* Knot frees the name. */
static char *rule_counter_name(uint32_t index, uint32_t count)
{
    (void)count;
    return strdup(idna_status_name(idna_guard_rule(index)));
}

static int add_counters(knotd_mod_t *mod)
{
    uint32_t rules = 0;
    while (idna_guard_rule(rules) != IDNA_OK) {
        rules++;
    }
    int result = knotd_mod_stats_add(mod, "invalid", 1, NULL);
    if (result == KNOT_EOK) {
        result = knotd_mod_stats_add(mod, "deceptive", 1, NULL);
    }
    return result == KNOT_EOK ? knotd_mod_stats_add(mod, "rule", rules, rule_counter_name) : result;
}

/* An entry in a list of modules starts with the module's name, spelt as an item's is. */
static bool is_module(const knotd_conf_val_t *entry, const char *name)
{
    return entry->data[0] == strlen(name) && memcmp(entry->data + 1, name, entry->data[0]) == 0;
}

/* Looks for a module that records answers, up to the one called `last`. Frees `modules`. */
static bool lists_recorder(knotd_conf_t modules, const char *last)
{
    bool found = false;
    for (size_t i = 0; i < modules.count && !found && !is_module(&modules.multi[i], last); i++) {
        const knotd_conf_val_t *entry = &modules.multi[i];
        found = is_module(entry, "mod-stats") || is_module(entry, "mod-dnstap") ||
                is_module(entry, "mod-probe");
    }
    knotd_conf_free(&modules);
    return found;
}

static bool runs_after_recorder(knotd_mod_t *mod)
{
    const knotd_conf_t id = {.single = {.data = (const uint8_t *)"default",
                                        .data_len = sizeof "default"}};
    knotd_conf_t global = knotd_conf(mod, TEMPLATE, GLOBAL_MODULE, &id);
    const knot_dname_t *zone = knotd_mod_zone(mod);
    if (zone == NULL) {
        return lists_recorder(global, "mod-idnaprops");
    }
    return lists_recorder(global, "") ||
           lists_recorder(knotd_conf_zone(mod, MODULE, zone), "mod-idnaprops");
}

/* Knot does not check a configuration database when it starts, so the policy may be bad here. The
 * last good guard, or else one without the policy, is better than running with no module. */
static idna_guard *best_guard(knotd_mod_t *mod)
{
    const char *policy = item(NULL, mod, POLICY).single.string;
    idna_guard *guard;
    idna_guard_problem problem, ignored;
    if (load_guard(NULL, mod, policy, &guard, &problem) == IDNA_OK) {
        return guard;
    }
    const char *outcome = "; the previous policy stays in force";
    if (guard == NULL) {
        bool has_loaded = load_guard(NULL, mod, NULL, &guard, &ignored) == IDNA_OK;
        outcome = has_loaded ? "; running without the policy" : "";
    }
    knotd_mod_log(mod, LOG_ERR, "%s%s", problem.message, outcome);
    return guard;
}

static void unload(knotd_mod_t *mod)
{
    instance *self = knotd_mod_ctx(mod);
    idna_guard_free(self->guard);
    knotd_conf_free(&self->exempt);
    free(self);
    knotd_mod_ctx_set(mod, NULL);
}

static int load(knotd_mod_t *mod)
{
    instance *self = calloc(1, sizeof *self);
    if (self == NULL) {
        return KNOT_ENOMEM;
    }
    knotd_mod_ctx_set(mod, self);
    self->guard = best_guard(mod);
    self->exempt = knotd_conf_mod(mod, EXEMPT);

    int result = self->guard != NULL ? add_counters(mod) : KNOT_EINVAL;
    if (result == KNOT_EOK) {
        /* Only at the end has Knot found any delegation, and has mod-rrl seen the query. */
        result = knotd_mod_hook(mod, KNOTD_STAGE_END,
                                idna_guard_checks_ascii(self->guard) ? check_any_name : check_idn);
    }
    /* A second hook costs every query, so only a server that needs it has it. */
    if (result == KNOT_EOK && runs_after_recorder(mod)) {
        result = knotd_mod_hook(mod, KNOTD_STAGE_BEGIN, refuse_early);
    }
    if (result != KNOT_EOK) {
        unload(mod);
    }
    return result;
}

KNOTD_MOD_API(idnaprops, KNOTD_MOD_FLAG_SCOPE_ANY | KNOTD_MOD_FLAG_OPT_CONF, load, unload, schema,
              check_config);
