/* A query plug-in for BIND 9.18 and 9.20 that puts each query's name to the guard. See README.md. */

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include <isc/buffer.h>
#include <isc/netaddr.h>
#include <isc/util.h>

#include <dns/acl.h>
#include <dns/db.h>
#include <dns/fixedname.h>
#include <dns/message.h>
#include <dns/rdata.h>
#include <dns/soa.h>
#include <isccfg/aclconf.h>
#include <isccfg/cfg.h>
#include <isccfg/grammar.h>
#include <ns/hooks.h>
#include <ns/log.h>

#include <idnaprops.h>

#include "releases.h"

typedef struct {
    idna_guard *guard;
    bool checks_ascii;
    dns_acl_t *exempt; /* NULL if no client is */
    isc_mem_t *memory;
    isc_log_t *log;
} instance;

static cfg_clausedef_t clauses[] = {
    {"policy", &cfg_type_astring, 0},
    {"action", &cfg_type_astring, 0},
    {"allow-emoji", &cfg_type_boolean, 0},
    {"unicode-version", &cfg_type_astring, 0},
    {"log-rate", &cfg_type_uint32, 0},
    {"exempt", &cfg_type_bracketed_aml, 0},
    {NULL, NULL, 0},
};
static cfg_clausedef_t *clause_sets[] = {clauses, NULL};
static cfg_type_t grammar = {
    "idnaprops", cfg_parse_mapbody, cfg_print_mapbody, cfg_doc_mapbody, &cfg_rep_map, clause_sets,
};

/* NULL if the clause is absent. */
static const cfg_obj_t *clause(const cfg_obj_t *map, const char *name)
{
    const cfg_obj_t *value = NULL;
    return cfg_map_get(map, name, &value) == ISC_R_SUCCESS ? value : NULL;
}

static const char *string_clause(const cfg_obj_t *map, const char *name)
{
    const cfg_obj_t *value = clause(map, name);
    return value != NULL ? cfg_obj_asstring(value) : NULL;
}

static isc_result_t load_guard(instance *self, const cfg_obj_t *map)
{
    const cfg_obj_t *emoji = clause(map, "allow-emoji");
    const cfg_obj_t *rate = clause(map, "log-rate");
    char rate_text[sizeof "4294967295"];
    snprintf(rate_text, sizeof rate_text, "%" PRIu32, rate != NULL ? cfg_obj_asuint32(rate) : 0);
    const idna_guard_setting settings[] = {
        {"policy", string_clause(map, "policy")},
        {"action", string_clause(map, "action")},
        {"allow-emoji", emoji == NULL ? NULL : cfg_obj_asboolean(emoji) ? "yes" : "no"},
        {"unicode-version", string_clause(map, "unicode-version")},
        {"log-rate", rate != NULL ? rate_text : NULL},
    };
    idna_guard_problem problem;
    if (idna_guard_load_settings(settings, ARRAY_SIZE(settings), &self->guard, &problem) !=
        IDNA_OK) {
        cfg_obj_log(map, self->log, ISC_LOG_ERROR, "idnaprops: %s", problem.message);
        return ISC_R_FAILURE;
    }
    self->checks_ascii = idna_guard_checks_ascii(self->guard);
    return ISC_R_SUCCESS;
}

/* `parameters` is NULL where the statement has no braces. The parser logs its own errors. */
static isc_result_t configure(instance *self, const char *parameters, const cfg_obj_t *config,
                              const char *file, unsigned long line, cfg_aclconfctx_t *acls)
{
    cfg_parser_t *parser = NULL;
    isc_result_t result = cfg_parser_create(self->memory, self->log, &parser);
    if (result != ISC_R_SUCCESS) {
        return result;
    }
    const char *text = parameters != NULL ? parameters : "";
    isc_buffer_t buffer;
    isc_buffer_constinit(&buffer, text, strlen(text));
    isc_buffer_add(&buffer, strlen(text));

    cfg_obj_t *map = NULL;
    result = cfg_parse_buffer(parser, &buffer, file, line, &grammar, 0, &map);
    if (result == ISC_R_SUCCESS) {
        result = load_guard(self, map);
        const cfg_obj_t *exempt = clause(map, "exempt");
        if (result == ISC_R_SUCCESS && exempt != NULL) {
            result = cfg_acl_fromconfig(exempt, config, self->log, acls, self->memory, 0,
                                        &self->exempt);
        }
        cfg_obj_destroy(parser, &map);
    }
    cfg_parser_destroy(&parser);
    return result;
}

static void release(instance *self)
{
    idna_guard_free(self->guard);
    if (self->exempt != NULL) {
        dns_acl_detach(&self->exempt);
    }
}

static bool finds_fault(const instance *self, ns_client_t *client, idna_guard_finding *finding)
{
    const dns_name_t *name = client->query.qname;
    /* A restart follows a CNAME or DNAME, whose target the client did not ask for. */
    return client->query.restarts == 0 &&
           (self->checks_ascii || !idna_wire_is_plain(name->ndata, name->length)) &&
           idna_guard_check_wire(self->guard, name->ndata, name->length, finding) > IDNA_OK &&
           ns_client_checkaclsilent(client, NULL, self->exempt, false) != ISC_R_SUCCESS;
}

static void report(const instance *self, ns_client_t *client, const idna_guard_finding *finding)
{
    uint64_t total = idna_guard_record(self->guard, finding, (uint64_t)time(NULL));
    if (total == 0) {
        return;
    }
    isc_netaddr_t peer;
    char address[ISC_NETADDR_FORMATSIZE], line[IDNA_GUARD_LINE_CAPACITY];
    isc_netaddr_fromsockaddr(&peer, &client->peeraddr);
    isc_netaddr_format(&peer, address, sizeof address);
    idna_guard_log_line(finding, total, client->query.qname->ndata, client->query.qname->length,
                        address, strlen(address), line, sizeof line, NULL);
    ns_client_log(client, NS_LOGCATEGORY_CLIENT, NS_LOGMODULE_HOOKS, ISC_LOG_NOTICE, "%s", line);
}

static isc_result_t find_soa(query_ctx_t *query, dns_rdataset_t *soa)
{
    dns_dbnode_t *apex = NULL;
    isc_result_t result = dns_db_findnode(query->db, dns_db_origin(query->db), false, &apex);
    if (result != ISC_R_SUCCESS) {
        return result;
    }
    result = dns_db_findrdataset(query->db, apex, query->version, dns_rdatatype_soa, 0,
                                 query->client->now, soa, NULL);
    dns_db_detachnode(query->db, &apex);
    return result == ISC_R_SUCCESS ? dns_rdataset_first(soa) : result;
}

/* An authoritative NXDOMAIN carries the zone's SOA (RFC 2308 section 3). */
static isc_result_t add_soa(query_ctx_t *query)
{
    dns_message_t *message = query->client->message;
    dns_name_t *owner = NULL;
    dns_rdataset_t *soa = ns_client_newrdataset(query->client);
    isc_result_t result = soa != NULL ? find_soa(query, soa) : ISC_R_NOMEMORY;
    if (result == ISC_R_SUCCESS) {
        result = new_name(message, &owner);
    }
    if (result != ISC_R_SUCCESS) {
        ns_client_putrdataset(query->client, &soa);
        return result;
    }
    dns_rdata_t record = DNS_RDATA_INIT;
    dns_rdataset_current(soa, &record);
    soa->ttl = ISC_MIN(soa->ttl, dns_soa_getminimum(&record));
    dns_name_copy(dns_db_origin(query->db), owner);
    ISC_LIST_APPEND(owner->list, soa, link);
    dns_message_addname(message, owner, DNS_SECTION_AUTHORITY);
    return ISC_R_SUCCESS;
}

/* Whether the chosen zone hands the name on to other servers, as a stub zone does with any. */
static bool is_delegated(query_ctx_t *query)
{
    dns_fixedname_t found;
    /* The parent zone itself answers for a delegation's DS record. Every other type gets the
     * referral, so A can stand for them all. */
    dns_rdatatype_t type = query->qtype == dns_rdatatype_ds ? dns_rdatatype_ds : dns_rdatatype_a;
    return query->is_staticstub_zone ||
           dns_db_find(query->db, query->client->query.qname, query->version, type, 0,
                       query->client->now, NULL, dns_fixedname_initname(&found), NULL,
                       NULL) == DNS_R_DELEGATION;
}

static isc_result_t deny(query_ctx_t *query)
{
    dns_message_t *message = query->client->message;
    message->rcode = dns_rcode_nxdomain;
    /* BIND starts each answer as authenticated, until it adds data that is not. */
    message->flags &= ~DNS_MESSAGEFLAG_AD;
    return query->authoritative ? add_soa(query) : ISC_R_SUCCESS;
}

static ns_hookresult_t block(query_ctx_t *query, const idna_guard_finding *finding,
                             isc_result_t *result)
{
    say_blocked(query->client, idna_status_name(finding->status));
    query->result = finding->action == IDNA_ACTION_NXDOMAIN ? deny(query) : DNS_R_REFUSED;
    query->line = __LINE__;
    *result = ns_query_done(query);
    return NS_HOOK_RETURN;
}

/* Runs at the start of a query. A name that is only counted is counted here, since the later hook
 * can run several times for a query that is not blocked. */
static ns_hookresult_t count_or_refuse(void *argument, void *self, isc_result_t *result)
{
    query_ctx_t *query = argument;
    idna_guard_finding finding;
    if (!finds_fault(self, query->client, &finding) || finding.action == IDNA_ACTION_NXDOMAIN) {
        return NS_HOOK_CONTINUE;
    }
    report(self, query->client, &finding);
    return finding.action == IDNA_ACTION_COUNT ? NS_HOOK_CONTINUE : block(query, &finding, result);
}

/* NXDOMAIN waits until BIND has applied its ACLs and chosen the zone. */
static ns_hookresult_t deny_or_refer(void *argument, void *self, isc_result_t *result)
{
    query_ctx_t *query = argument;
    idna_guard_finding finding;
    if (!finds_fault(self, query->client, &finding) || finding.action != IDNA_ACTION_NXDOMAIN) {
        return NS_HOOK_CONTINUE;
    }
    report(self, query->client, &finding);
    if (query->authoritative && is_delegated(query)) {
        if ((query->client->query.attributes & NS_QUERYATTR_RECURSIONOK) == 0) {
            return NS_HOOK_CONTINUE;
        }
        query->authoritative = false;
    }
    return block(query, &finding, result);
}

static bool any_rule_answers_nxdomain(const idna_guard *guard)
{
    idna_status rule;
    for (size_t index = 0; (rule = idna_guard_rule(index)) != IDNA_OK; index++) {
        if (idna_guard_action(guard, rule) == IDNA_ACTION_NXDOMAIN) {
            return true;
        }
    }
    return false;
}

int plugin_version(void)
{
    return NS_PLUGIN_VERSION;
}

isc_result_t plugin_check(const char *parameters, const void *config, const char *file,
                          unsigned long line, isc_mem_t *memory, isc_log_t *log, void *acls)
{
    instance trial = {.memory = memory, .log = log};
    isc_result_t result = configure(&trial, parameters, config, file, line, acls);
    release(&trial);
    return result;
}

isc_result_t plugin_register(const char *parameters, const void *config, const char *file,
                             unsigned long line, isc_mem_t *memory, isc_log_t *log, void *acls,
                             ns_hooktable_t *hooks, void **handle)
{
    instance *self = isc_mem_get(memory, sizeof *self);
    *self = (instance){.log = log};
    isc_mem_attach(memory, &self->memory);
    isc_result_t result = configure(self, parameters, config, file, line, acls);
    if (result != ISC_R_SUCCESS) {
        release(self);
        isc_mem_putanddetach(&self->memory, self, sizeof *self);
        return result;
    }
    ns_hook_add(hooks, memory, NS_QUERY_START_BEGIN,
                &(ns_hook_t){.action = count_or_refuse, .action_data = self});
    /* A second hook costs every query, so only a policy that needs it has it. */
    if (any_rule_answers_nxdomain(self->guard)) {
        ns_hook_add(hooks, memory, NS_QUERY_LOOKUP_BEGIN,
                    &(ns_hook_t){.action = deny_or_refer, .action_data = self});
    }
    *handle = self;
    return ISC_R_SUCCESS;
}

/* A plug-in cannot add to BIND's statistics, so its counts end up in the log. */
static void log_counts(const instance *self)
{
    isc_log_write(self->log, NS_LOGCATEGORY_GENERAL, NS_LOGMODULE_HOOKS, ISC_LOG_INFO,
                  "idnaprops: unloading, total=%" PRIu64, idna_guard_count(self->guard, IDNA_OK));
    idna_status rule;
    for (size_t index = 0; (rule = idna_guard_rule(index)) != IDNA_OK; index++) {
        uint64_t count = idna_guard_count(self->guard, rule);
        if (count != 0) {
            isc_log_write(self->log, NS_LOGCATEGORY_GENERAL, NS_LOGMODULE_HOOKS, ISC_LOG_INFO,
                          "idnaprops: rule[%s] = %" PRIu64, idna_status_name(rule), count);
        }
    }
}

void plugin_destroy(void **handle)
{
    instance *self = *handle;
    log_counts(self);
    release(self);
    isc_mem_putanddetach(&self->memory, self, sizeof *self);
    *handle = NULL;
}
