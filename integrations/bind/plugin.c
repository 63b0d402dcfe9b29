/* A BIND 9.18 query plug-in that checks each query's name. See README.md. */

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include <isc/buffer.h>
#include <isc/util.h>

#include <dns/db.h>
#include <dns/message.h>
#include <dns/rdata.h>
#include <dns/soa.h>
#include <isccfg/cfg.h>
#include <isccfg/grammar.h>
#include <ns/hooks.h>
#include <ns/log.h>

#include "../common/guard.h"

typedef struct {
    guard guard;
    isc_mem_t *memory;
    isc_log_t *log;
} instance;

static const char *const actions[] = {
    [GUARD_COUNT] = "count",
    [GUARD_REFUSED] = "refused",
    [GUARD_NXDOMAIN] = "nxdomain",
};

static cfg_clausedef_t clauses[] = {
    {"action", &cfg_type_astring, 0},
    {"allow-emoji", &cfg_type_boolean, 0},
    {"unicode-version", &cfg_type_astring, 0},
    {"log-rate", &cfg_type_uint32, 0},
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

static bool parse_action(const char *text, guard_action *action)
{
    for (size_t index = 0; index < ARRAY_SIZE(actions); index++) {
        if (strcasecmp(text, actions[index]) == 0) {
            *action = (guard_action)index;
            return true;
        }
    }
    return false;
}

/* Returns NULL, or what is wrong. */
static const char *apply_clauses(guard *self, const cfg_obj_t *map)
{
    const cfg_obj_t *action = clause(map, "action");
    const cfg_obj_t *emoji = clause(map, "allow-emoji");
    const cfg_obj_t *version = clause(map, "unicode-version");
    const cfg_obj_t *rate = clause(map, "log-rate");
    guard_settings settings = {
        .action = GUARD_COUNT,
        .allow_emoji = emoji != NULL && cfg_obj_asboolean(emoji),
        .unicode_version = version != NULL ? cfg_obj_asstring(version) : NULL,
        .log_rate = rate != NULL ? cfg_obj_asuint32(rate) : GUARD_DEFAULT_LOG_RATE,
    };
    if (action != NULL && !parse_action(cfg_obj_asstring(action), &settings.action)) {
        return "action must be count, refused or nxdomain";
    }
    return guard_init(self, &settings);
}

/* `parameters` is NULL where the statement has no braces. The parser logs its own errors. */
static isc_result_t configure(guard *self, const char *parameters, const char *file,
                              unsigned long line, isc_mem_t *memory, isc_log_t *log)
{
    cfg_parser_t *parser = NULL;
    isc_result_t result = cfg_parser_create(memory, log, &parser);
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
        const char *fault = apply_clauses(self, map);
        if (fault != NULL) {
            cfg_obj_log(map, log, ISC_LOG_ERROR, "idnaprops: %s", fault);
            result = ISC_R_FAILURE;
        }
        cfg_obj_destroy(parser, &map);
    }
    cfg_parser_destroy(&parser);
    return result;
}

static void report(guard *self, ns_client_t *client, const idna_error *error)
{
    uint64_t total = guard_record(self);
    if (total == 0) {
        return;
    }
    char name[DNS_NAME_FORMATSIZE + 1], line[GUARD_LINE_CAPACITY];
    dns_name_format(client->query.qname, name, DNS_NAME_FORMATSIZE);
    strcat(name, ".");
    guard_format(line, error, name, total);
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
        result = dns_message_gettempname(message, &owner);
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

static isc_result_t deny(query_ctx_t *query)
{
    dns_message_t *message = query->client->message;
    message->rcode = dns_rcode_nxdomain;
    /* BIND starts each answer as authenticated, until it adds data that is not. */
    message->flags &= ~DNS_MESSAGEFLAG_AD;
    return query->authoritative ? add_soa(query) : ISC_R_SUCCESS;
}

static ns_hookresult_t check_query(void *argument, void *data, isc_result_t *result)
{
    query_ctx_t *query = argument;
    guard *self = data;
    ns_client_t *client = query->client;
    /* A restart follows a CNAME or DNAME, whose target the client did not ask for. */
    if (client->query.restarts > 0) {
        return NS_HOOK_CONTINUE;
    }
    isc_region_t name;
    dns_name_toregion(client->query.qname, &name);
    idna_error error;
    if (!guard_rejects(self, name.base, name.length, &error)) {
        return NS_HOOK_CONTINUE;
    }
    report(self, client, &error);
    if (self->action == GUARD_COUNT) {
        return NS_HOOK_CONTINUE;
    }
    ns_client_extendederror(client, DNS_EDE_BLOCKED, idna_status_name(error.status));
    query->result = self->action == GUARD_NXDOMAIN ? deny(query) : DNS_R_REFUSED;
    query->line = __LINE__;
    *result = ns_query_done(query);
    return NS_HOOK_RETURN;
}

int plugin_version(void)
{
    return NS_PLUGIN_VERSION;
}

isc_result_t plugin_check(const char *parameters, const void *config, const char *file,
                          unsigned long line, isc_mem_t *memory, isc_log_t *log, void *acls)
{
    UNUSED(config);
    UNUSED(acls);
    guard trial;
    return configure(&trial, parameters, file, line, memory, log);
}

isc_result_t plugin_register(const char *parameters, const void *config, const char *file,
                             unsigned long line, isc_mem_t *memory, isc_log_t *log, void *acls,
                             ns_hooktable_t *hooks, void **handle)
{
    UNUSED(config);
    UNUSED(acls);
    instance *self = isc_mem_get(memory, sizeof *self);
    isc_result_t result = configure(&self->guard, parameters, file, line, memory, log);
    if (result != ISC_R_SUCCESS) {
        isc_mem_put(memory, self, sizeof *self);
        return result;
    }
    self->log = log;
    self->memory = NULL;
    isc_mem_attach(memory, &self->memory);

    /* NXDOMAIN waits until BIND has applied its ACLs and chosen the zone. That later hook can run
     * several times for a query that goes on, so the other actions use the first. */
    bool needs_zone = self->guard.action == GUARD_NXDOMAIN;
    const ns_hook_t hook = {.action = check_query, .action_data = &self->guard};
    ns_hook_add(hooks, memory, needs_zone ? NS_QUERY_LOOKUP_BEGIN : NS_QUERY_START_BEGIN, &hook);
    *handle = self;
    return ISC_R_SUCCESS;
}

void plugin_destroy(void **handle)
{
    instance *self = *handle;
    /* A plug-in cannot add to BIND's statistics, so its count ends up in the log. */
    isc_log_write(self->log, NS_LOGCATEGORY_GENERAL, NS_LOGMODULE_HOOKS, ISC_LOG_INFO,
                  "idnaprops: unloading, total=%" PRIu64, atomic_load(&self->guard.total));
    isc_mem_putanddetach(&self->memory, self, sizeof *self);
    *handle = NULL;
}
