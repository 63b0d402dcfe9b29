/* The part of a pin that lists its domains, tables and policies:
 *
 *     layout = tables | DOMAIN "=" tables *(";" DOMAIN "=" tables)
 *     tables = item *("," item)
 *     item   = [POLICY ":"] TABLE | "idn-only"
 */

#include "extension.h"

#include "lib/stringinfo.h"
#include "utils/varlena.h"

#define DOMAIN_CHARACTERS "abcdefghijklmnopqrstuvwxyz0123456789.-"
#define NAME_CHARACTERS DOMAIN_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ_"
#define IDN_ONLY "idn-only"

static const struct {
    const char *name;
    uint32_t flags;
} policies[] = {
    {"blocking", IDNA_TABLE_MEMBER_BLOCKING},
    {"block-all-variants", IDNA_TABLE_MEMBER_BLOCK_ALL_VARIANTS},
};

static bool is_made_of(const char *name, const char *characters)
{
    return name[0] != '\0' && name[0] != '.' && name[strspn(name, characters)] == '\0';
}

/* Any role can name a table, so a name must not lead out of the directory. */
void check_table_name(const char *name)
{
    if (!is_made_of(name, NAME_CHARACTERS)) {
        ereport(ERROR, errcode(ERRCODE_INVALID_NAME), errmsg("invalid IDN table name \"%s\"", name),
                errhint("Use letters, digits, \".\", \"_\" and \"-\", and no dot at the start."));
    }
}

bool is_built_in(const char *name)
{
    return strchr(name, '.') == NULL;
}

static void require_table_count(bool is_in_range)
{
    if (!is_in_range) {
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("a pin needs from 1 to %d table names, separated by commas", MAX_TABLES));
    }
}

static Member parse_member(char *item, uint32_t domain)
{
    char *colon = strchr(item, ':');
    Member member = {.name = colon != NULL ? colon + 1 : item, .domain = domain};
    if (colon != NULL) {
        *colon = '\0';
        for (size_t at = 0; at < lengthof(policies); at++) {
            member.flags |= strcmp(item, policies[at].name) == 0 ? policies[at].flags : 0;
        }
        if (member.flags == 0) {
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("unknown policy \"%s\" for an IDN table", item),
                    errhint("Write blocking:TABLE or block-all-variants:TABLE."));
        }
    }
    check_table_name(member.name);
    return member;
}

static const char *parse_domain_name(char *text, const Layout *layout)
{
    List *words;
    if (!SplitGUCList(text, ',', &words) || list_length(words) != 1 ||
        !is_made_of(linitial(words), DOMAIN_CHARACTERS)) {
        ereport(ERROR, errcode(ERRCODE_INVALID_NAME),
                errmsg("invalid name for domain %zu of the pin", layout->domain_count + 1),
                errhint("Write DOMAIN=TABLE,TABLE;DOMAIN=TABLE, with each domain in lower-case "
                        "ASCII: an A-label, if it is an IDN."));
    }
    for (size_t at = 0; at < layout->domain_count; at++) {
        if (strcmp(layout->domains[at], linitial(words)) == 0) {
            ereport(ERROR, errcode(ERRCODE_DUPLICATE_OBJECT),
                    errmsg("the pin lists the domain \"%s\" twice", layout->domains[at]));
        }
    }
    return linitial(words);
}

static void add_domain(Layout *layout, const char *name, char *tables)
{
    uint32_t domain = (uint32_t)layout->domain_count++;
    layout->domains[domain] = name;
    List *items;
    require_table_count(SplitGUCList(tables, ',', &items) && items != NIL);
    bool takes_labels = false;
    ListCell *cell;
    foreach (cell, items) {
        if (strcmp(lfirst(cell), IDN_ONLY) == 0) {
            layout->domain_flags[domain] |= IDNA_TABLE_DOMAIN_IDN_ONLY;
            continue;
        }
        require_table_count(layout->count < MAX_TABLES);
        Member member = parse_member(lfirst(cell), domain);
        layout->members[layout->count++] = member;
        takes_labels = takes_labels || member.flags != IDNA_TABLE_MEMBER_BLOCKING;
    }
    if (!takes_labels) {
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("each domain of a pin needs a table that takes labels"));
    }
}

Layout parse_layout(const char *list)
{
    /* Each domain has a table, so the check of their number stops at the one domain too many. */
    Layout layout = {
        .members = palloc(MAX_TABLES * sizeof(Member)),
        .domains = palloc((MAX_TABLES + 1) * sizeof(char *)),
        .domain_flags = palloc0((MAX_TABLES + 1) * sizeof(uint32_t)),
    };
    char *rest = pstrdup(list);
    if (strpbrk(rest, "=;") == NULL) {
        add_domain(&layout, "", rest);
        return layout;
    }
    while (rest != NULL) {
        char *tables = strsep(&rest, ";");
        char *name = strchr(tables, '=') != NULL ? strsep(&tables, "=") : pstrdup("");
        add_domain(&layout, parse_domain_name(name, &layout), tables);
    }
    return layout;
}

const char *policy_name(const Member *member)
{
    for (size_t at = 0; at < lengthof(policies); at++) {
        if (member->flags == policies[at].flags) {
            return policies[at].name;
        }
    }
    return NULL;
}

char *format_layout(const Layout *layout)
{
    StringInfoData out;
    initStringInfo(&out);
    const Member *member = layout->members, *end = member + layout->count;
    for (uint32_t domain = 0; domain < layout->domain_count; domain++) {
        if (layout->domains[domain][0] != '\0') {
            appendStringInfo(&out, "%s%s=", domain > 0 ? ";" : "", layout->domains[domain]);
        }
        for (const Member *first = member; member < end && member->domain == domain; member++) {
            appendStringInfoString(&out, member > first ? "," : "");
            if (policy_name(member) != NULL) {
                appendStringInfo(&out, "%s:", policy_name(member));
            }
            appendStringInfoString(&out, member->name);
        }
        if (layout->domain_flags[domain] & IDNA_TABLE_DOMAIN_IDN_ONLY) {
            appendStringInfoString(&out, "," IDN_ONLY);
        }
    }
    return out.data;
}

uint32_t domain_number(const Layout *layout, const char *name)
{
    for (uint32_t domain = 0; domain < layout->domain_count; domain++) {
        if (strcmp(layout->domains[domain], name) == 0) {
            return domain;
        }
    }
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            name[0] == '\0' ? errmsg("these tables serve a set of domains, so name one of them")
                            : errmsg("these tables serve no domain of that name"),
            errdetail("The tables are %s.", format_layout(layout)));
}

size_t first_use(const Layout *layout, size_t member)
{
    size_t at = 0;
    while (strcmp(layout->members[at].name, layout->members[member].name) != 0) {
        at++;
    }
    return at;
}
