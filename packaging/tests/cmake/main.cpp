// Calls each function of the C++ header.

#undef NDEBUG
#include <cassert>
#include <idnaprops.hpp>
#include <string>
#include <utility>
#include <vector>

using namespace idnaprops;
using namespace std::literals;

static void names() {
    char out[IDNA_UNICODE_CAPACITY];
    size_t len;
    idna_error error;
    idna_kind kind;
    idna_level level;
    uint32_t version;

    assert(check_name("bücher.☃"sv.substr(0, 7)) == IDNA_OK);
    assert(check_name({}) == IDNA_E_EMPTY_LABEL);
    assert(check_label("a.b", nullptr, &error) == IDNA_E_DOT_IN_LABEL && error.offset == 1);
    assert(check_zone_name("xn--s28\\104") == IDNA_E_DISALLOWED);
    assert(check_pair("xn--tda", "ü") == IDNA_OK);
    assert(label_kind("xn--tda", nullptr, &kind) == IDNA_OK && kind == IDNA_KIND_A_LABEL);
    assert(to_ascii("ü", out, sizeof out, &len) == IDNA_OK && len == 7 && out == "xn--tda"sv);
    assert(to_unicode("xn--tda", out, sizeof out) == IDNA_OK && out == "ü"sv);
    assert(oldest_version("ü", &version) == IDNA_OK && version == IDNA_UNICODE_VERSION(5, 0, 0));
    assert(weakest_level("a", &level) == IDNA_OK && level == IDNA_LEVEL_ALWAYS);
    assert(parse_unicode_version("12.1", &version) == IDNA_OK);
    assert(version == IDNA_UNICODE_VERSION(12, 1, 0));
}

static void wire_names() {
    char out[IDNA_UNICODE_CAPACITY];
    const std::vector<uint8_t> message = {1, 'a', 0, 1, 'b', 0xC0, 0};
    size_t end;

    assert(check_wire("\10xn--p1ai") == IDNA_OK && check_wire({message.data(), 3}) == IDNA_OK);
    assert(check_packet_name(message, 3, &end) == IDNA_OK && end == 7);
    assert(wire_to_unicode("\10xn--p1ai", out, sizeof out) == IDNA_OK && out == "рф."sv);
    assert(wire_is_plain("\1a") && !wire_is_plain("\10xn--p1ai"));
}

static void batches() {
    // These sizes lie around that of the groups in which names are passed on.
    for (size_t count : {1, 255, 256, 257, 600}) {
        std::vector<std::string> names(count, "bücher.example"), wires(count, "\10xn--p1ai\0"s);
        names.back() = "a..b";
        wires.back() = "\10xn--ls8h\0"s;
        std::vector<idna_status> statuses(count, -99), expected(count, IDNA_OK);
        expected.back() = IDNA_E_EMPTY_LABEL;
        assert(check_name_array(names, statuses.data()) == IDNA_OK && statuses == expected);
        expected.back() = IDNA_E_DISALLOWED;
        assert(check_wire_array(wires, statuses.data()) == IDNA_OK && statuses == expected);
        const idna_options without_size = {};
        assert(check_name_array(names, statuses.data(), &without_size) == IDNA_E_OPTIONS);
        assert(statuses == expected);
    }
    assert(check_name_array(std::vector<const char *>(), nullptr) == IDNA_OK);

    uint8_t properties[2];
    assert(classify_array(U"ß☃"sv, properties) == IDNA_OK);
    assert(properties[0] == IDNA_PVALID && properties[1] == IDNA_DISALLOWED);
}

static void confusables() {
    char out[IDNA_UNICODE_CAPACITY];
    idna_restriction level;
    idna_confusion confusion;

    assert(skeleton("аррӏе", out, sizeof out) == IDNA_OK && out == "apple"sv);
    assert(bidi_skeleton("ססו", IDNA_DIRECTION_LTR, out, sizeof out) == IDNA_OK && out == "loo"sv);
    assert(resolved_scripts("рф", out, sizeof out) == IDNA_OK && out == "Cyrl"sv);
    assert(restriction_level("рф", &level) == IDNA_OK && level == IDNA_RESTRICTION_SINGLE);
    assert(confusable("аррӏе", "apple", &confusion) == IDNA_OK);
    assert(confusion == IDNA_CONFUSABLE_WHOLE_SCRIPT);
}

static void guards() {
    static const char name[] = "\15xn--pypal-4ve\3com";
    char line[IDNA_GUARD_LINE_CAPACITY];
    idna_guard_problem problem;
    idna_guard_finding finding;

    assert(!guard_load_file("", &problem) && problem.status == IDNA_E_POLICY_FILE);
    idna_guard_setting setting = {"action", "refused"};
    assert(guard_action(guard_load_settings(&setting, 1), IDNA_E_BIDI) == IDNA_ACTION_REFUSED);
    assert(guard_reload("test", &setting, 1));
    setting.value = "unknown";
    assert(guard_reload("test", &setting, 1, &problem) && problem.status != IDNA_OK);

    const guard brands = guard_load("protect paypal.com");
    assert(guard_check_name(brands, "bücher.example") == IDNA_OK && !guard_checks_ascii(brands));
    assert(guard_check_wire(brands, name, &finding) == IDNA_E_LOOK_ALIKE);
    assert(guard_record(brands, &finding, 0) == 1 && guard_count(brands) == 1);
    assert(guard_log_line(&finding, 1, name, "::1", line, sizeof line) == IDNA_OK);
    assert(std::string_view(line).find("client=::1 imitates=paypal.com") != std::string_view::npos);
}

static void zones() {
    const table french = table_load("U+0061..U+007A\nU+00E9");
    const table german = table_load("U+0061..U+007A\nU+00DF|U+0073-U+0073");
    const table_set zone = table_set_new(french, german);
    char out[IDNA_TABLE_INDEX_CAPACITY];
    idna_table_answer answer;
    idna_table_relation relation;
    idna_table_set_variant variant;
    size_t number;
    uint64_t count;

    assert(table_a_label("ü", out, sizeof out) == IDNA_OK && out == "xn--tda"sv);
    assert(table_set_check(zone, "maß", nullptr, &number, 1, nullptr, &answer) == IDNA_OK);
    assert(number == 1 && answer.a_label == "xn--ma-hia"sv);
    assert(table_set_relate(zone, "maß", nullptr, "mass", nullptr, &relation) ==
           IDNA_E_TABLE_COLLISION);
    assert(relation.allocatable);
    assert(table_set_count_variants(zone, "maß", nullptr, nullptr, &count) == IDNA_OK && count == 2);
    assert(table_set_variants(zone, "maß", nullptr, IDNA_TABLE_ALLOCATABLE, nullptr, &variant, 1,
                              &number) == IDNA_OK);
    assert(variant.a_label == "mass"sv);
    const idna_table_registration held = {"maß", nullptr, "anna", nullptr, {}};
    const idna_table_registration wanted = {"mass", nullptr, "bruno", nullptr, {}};
    assert(table_set_admit(zone, &wanted, &held, 1) == IDNA_E_TABLE_SAME_ENTITY);
    assert(table_set_fingerprint(zone, out, sizeof out, &number) == IDNA_OK && number == 64);
    assert(table_set_key_fingerprint(zone, out, sizeof out, &number) == IDNA_OK && number == 64);
}

static void domains() {
    const table german = table_load("U+0061..U+007A\nU+00DF|U+0073-U+0073");
    const idna_table_member members[] = {{german.get(), 0, 0, {}}, {german.get(), 0, 1, {}}};
    const uint32_t flags[] = {0, IDNA_TABLE_DOMAIN_IDN_ONLY};
    idna_status status;
    assert(!table_set_build(members, 2, nullptr, 0, &status) && status == IDNA_E_OPTIONS);
    const table_set set = table_set_build(members, 2, flags, 2);
    const table_set_view second = table_set_domain(set, 1);
    assert(second && !table_set_domain(set, 2));
    assert(table_set_check(set, "mass") == IDNA_OK);
    assert(table_set_check(second, "mass") == IDNA_E_TABLE_IDN_ONLY);

    const idna_table_registration names[] = {{"maß", nullptr, "anna", nullptr, {}},
                                             {"mass", nullptr, "anna", nullptr, {}}};
    idna_table_standing standings[2];
    assert(table_set_decide(second, names, names, nullptr, 1, standings) == IDNA_OK);
    assert(standings[0].source == 0 && standings[0].table == 1);
    assert(table_set_bundle(set, names, nullptr, 2, standings) == IDNA_OK);
    assert(standings[0].source == IDNA_TABLE_NONE && standings[1].source == 0);
}

static void tables() {
    constexpr auto persian = "کتاب"sv, arabic = "كتاب"sv;
    char first[IDNA_TABLE_INDEX_CAPACITY], second[IDNA_TABLE_INDEX_CAPACITY];
    idna_table_diagnostic problem;
    idna_table_variant variant;
    const char *disposition;
    size_t written;
    uint64_t count;

    assert(!table_load_file("", &problem) && problem.status == IDNA_E_TABLE_FILE);
    assert(table_check(table_load("U+0061\n"), "ab") == IDNA_E_TABLE_REPERTOIRE);

    table loaded = table_load_builtin("bazaar");
    const table bazaar = std::move(loaded);
    assert(table_check(bazaar, persian) == IDNA_OK);
    assert(table_index(bazaar, persian, first, sizeof first) == IDNA_OK && first[0]);
    assert(table_key(bazaar, persian, first, sizeof first) == IDNA_OK);
    assert(table_key(bazaar, arabic, second, sizeof second) == IDNA_OK);
    assert(std::string_view(first) == second);
    assert(table_collide(bazaar, persian, arabic, nullptr) == IDNA_E_TABLE_COLLISION);
    assert(table_is_variant(bazaar, persian, arabic, &disposition) == IDNA_OK);
    assert(table_count_variants(bazaar, persian, &count, nullptr) == IDNA_OK && count > 1);
    assert(table_variants(bazaar, persian, nullptr, &variant, 1, &written) == IDNA_E_BUFFER);
    assert(variant.label == persian);

    assert(table_fingerprint(bazaar, first, sizeof first) == IDNA_OK);
    assert(idna_table_fingerprint(bazaar.get(), second, sizeof second, nullptr) == IDNA_OK);
    assert(std::string_view(first) == second);
    assert(table_key_fingerprint(bazaar, first, sizeof first) == IDNA_OK);
    assert(idna_table_key_fingerprint(bazaar.get(), second, sizeof second, nullptr) == IDNA_OK);
    assert(std::string_view(first) == second);

    const table_set set = table_set_new(bazaar);
    assert(table_set_key(set, persian, first, sizeof first) == IDNA_OK && first[0]);
    assert(table_set_collide(set, persian, arabic, nullptr) == IDNA_E_TABLE_COLLISION);
}

int main() {
    names();
    wire_names();
    batches();
    confusables();
    guards();
    tables();
    zones();
    domains();
}
