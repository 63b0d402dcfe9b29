// Calls each function of the C++ header.

#undef NDEBUG
#include <cassert>
#include <idnaprops.hpp>
#include <utility>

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

    idna_table *members[] = {bazaar.get()};
    idna_table_set *joined;
    assert(idna_table_set_new(members, 1, &joined) == IDNA_OK);
    const table_set set(joined);
    assert(table_set_key(set, persian, first, sizeof first) == IDNA_OK && first[0]);
    assert(table_set_collide(set, persian, arabic, nullptr) == IDNA_E_TABLE_COLLISION);
}

int main() {
    names();
    tables();
}
