// libidnaprops for C++17: the functions of idnaprops.h that read a name, with one argument for each
// pointer and length, and handles that own a guard, a table or a set of tables. Their contracts are
// in that header. Nothing here throws.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef IDNAPROPS_HPP
#define IDNAPROPS_HPP

#include <iterator>
#include <memory>
#include <string_view>
#include <type_traits>

#include "idnaprops.h"

namespace idnaprops {

/// A view of a wire name or a DNS message: a pointer and a length, or any contiguous container of
/// bytes. A string literal counts with its NUL, which then serves as the root label.
class octets {
public:
    octets(const void *data, size_t size) noexcept : data_(data), size_(size) {}

    template <class Bytes,
              class = std::enable_if_t<sizeof *std::data(std::declval<const Bytes &>()) == 1>>
    octets(const Bytes &bytes) noexcept : octets(std::data(bytes), std::size(bytes)) {}

    const uint8_t *data() const noexcept { return static_cast<const uint8_t *>(data_); }
    size_t size() const noexcept { return size_; }

private:
    const void *data_;
    size_t size_;
};

/// Frees what a handle owns.
struct deleter {
#if IDNA_HAS_GUARD
    void operator()(idna_guard *handle) const noexcept { idna_guard_free(handle); }
#endif
#if IDNA_HAS_REGISTRY
    void operator()(idna_table *handle) const noexcept { idna_table_free(handle); }
    void operator()(idna_table_set *handle) const noexcept { idna_table_set_free(handle); }
#endif
};

// ==== Checking and converting ====================================================================

/// The default profile refuses "Bücher.example" without IDNA_FLAG_MAP, and passes any ASCII label
/// without `xn--`, even "a b/<x>\r\n". The same holds for the next three.
[[nodiscard]] inline idna_status to_ascii(
    std::string_view name, char *out, size_t capacity, size_t *out_len = nullptr,
    const idna_options *options = nullptr, idna_error *error = nullptr) noexcept {
    return idna_to_ascii(name.data(), name.size(), out, capacity, out_len, options, error);
}

[[nodiscard]] inline idna_status to_unicode(
    std::string_view name, char *out, size_t capacity, size_t *out_len = nullptr,
    const idna_options *options = nullptr, idna_error *error = nullptr) noexcept {
    return idna_to_unicode(name.data(), name.size(), out, capacity, out_len, options, error);
}

[[nodiscard]] inline idna_status check_name(
    std::string_view name, const idna_options *options = nullptr,
    idna_error *error = nullptr) noexcept {
    return idna_check_name(name.data(), name.size(), options, error);
}

[[nodiscard]] inline idna_status check_label(
    std::string_view label, const idna_options *options = nullptr,
    idna_error *error = nullptr) noexcept {
    return idna_check_label(label.data(), label.size(), options, error);
}

[[nodiscard]] inline idna_status check_zone_name(
    std::string_view name, const idna_options *options = nullptr,
    idna_error *error = nullptr) noexcept {
    return idna_check_zone_name(name.data(), name.size(), options, error);
}

[[nodiscard]] inline idna_status check_pair(
    std::string_view a_label, std::string_view u_label, const idna_options *options = nullptr,
    idna_error *error = nullptr) noexcept {
    return idna_check_pair(a_label.data(), a_label.size(), u_label.data(), u_label.size(), options,
                           error);
}

[[nodiscard]] inline idna_status label_kind(
    std::string_view label, const idna_options *options, idna_kind *kind) noexcept {
    return idna_label_kind(label.data(), label.size(), options, kind);
}

[[nodiscard]] inline idna_status oldest_version(
    std::string_view name, uint32_t *unicode_version, const idna_options *options = nullptr,
    idna_error *error = nullptr) noexcept {
    return idna_oldest_version(name.data(), name.size(), unicode_version, options, error);
}

[[nodiscard]] inline idna_status weakest_level(
    std::string_view name, idna_level *level, const idna_options *options = nullptr,
    idna_error *error = nullptr) noexcept {
    return idna_weakest_level(name.data(), name.size(), level, options, error);
}

[[nodiscard]] inline idna_status parse_unicode_version(
    std::string_view name, uint32_t *version) noexcept {
    return idna_parse_unicode_version(name.data(), name.size(), version);
}

// ==== For DNS servers ============================================================================

[[nodiscard]] inline idna_status check_wire(
    octets name, const idna_options *options = nullptr, idna_error *error = nullptr) noexcept {
    return idna_check_wire(name.data(), name.size(), options, error);
}

[[nodiscard]] inline idna_status check_packet_name(
    octets packet, size_t offset, size_t *end = nullptr, const idna_options *options = nullptr,
    idna_error *error = nullptr) noexcept {
    return idna_check_packet_name(packet.data(), packet.size(), offset, end, options, error);
}

[[nodiscard]] inline idna_status wire_to_unicode(
    octets name, char *out, size_t capacity, size_t *out_len = nullptr,
    const idna_options *options = nullptr, idna_error *error = nullptr) noexcept {
    return idna_wire_to_unicode(name.data(), name.size(), out, capacity, out_len, options, error);
}

[[nodiscard]] inline bool wire_is_plain(octets name) noexcept {
    return idna_wire_is_plain(name.data(), name.size()) != 0;
}

namespace detail {

/// Gives `check` the names in groups. Their spans are on the stack, so nothing is allocated.
template <class View, class Names, class Check>
idna_status check_in_groups(const Names &names, idna_status *statuses, const idna_options *options,
                            Check check) noexcept {
    static_assert(std::is_lvalue_reference_v<decltype(*std::begin(names))>,
                  "the names must be stored in the range, so that they outlive the loop");
    idna_span group[256];
    size_t count = 0;
    for (const auto &name : names) {
        const View view(name);
        group[count++] = {view.data(), view.size()};
        if (count == std::size(group)) {
            if (idna_status misuse = check(group, count, options, statuses)) return misuse;
            statuses += count;
            count = 0;
        }
    }
    return check(count ? group : nullptr, count, options, statuses);
}

} // namespace detail

/// Checks each name of a container, such as a std::vector<std::string>. `statuses` must have room
/// for one status for each.
template <class Names>
[[nodiscard]] idna_status check_name_array(const Names &names, idna_status *statuses,
                                           const idna_options *options = nullptr) noexcept {
    return detail::check_in_groups<std::string_view>(names, statuses, options,
                                                     idna_check_name_array);
}

/// The same for wire names, each of which converts to `octets`.
template <class Names>
[[nodiscard]] idna_status check_wire_array(const Names &names, idna_status *statuses,
                                           const idna_options *options = nullptr) noexcept {
    return detail::check_in_groups<octets>(names, statuses, options, idna_check_wire_array);
}

/// Classifies a contiguous container of code points, such as a std::u32string. `properties` must
/// have room for one byte for each.
template <class CodePoints>
[[nodiscard]] idna_status classify_array(const CodePoints &code_points,
                                         uint8_t *properties) noexcept {
    static_assert(sizeof *std::data(code_points) == sizeof(uint32_t), "a code point has 32 bits");
    return idna_classify_array(reinterpret_cast<const uint32_t *>(std::data(code_points)),
                               std::size(code_points), properties);
}

// ==== Confusable labels ==========================================================================

#if IDNA_HAS_GUARD

[[nodiscard]] inline idna_status skeleton(
    std::string_view label, char *out, size_t capacity, size_t *out_len = nullptr,
    const idna_options *options = nullptr, idna_error *error = nullptr) noexcept {
    return idna_skeleton(label.data(), label.size(), out, capacity, out_len, options, error);
}

[[nodiscard]] inline idna_status bidi_skeleton(
    std::string_view label, uint32_t direction, char *out, size_t capacity,
    size_t *out_len = nullptr, const idna_options *options = nullptr,
    idna_error *error = nullptr) noexcept {
    return idna_bidi_skeleton(label.data(), label.size(), direction, out, capacity, out_len,
                              options, error);
}

[[nodiscard]] inline idna_status resolved_scripts(
    std::string_view label, char *out, size_t capacity, size_t *out_len = nullptr,
    const idna_options *options = nullptr, idna_error *error = nullptr) noexcept {
    return idna_resolved_scripts(label.data(), label.size(), out, capacity, out_len, options,
                                 error);
}

[[nodiscard]] inline idna_status restriction_level(
    std::string_view label, idna_restriction *level, uint32_t *mixed_numbers = nullptr,
    const idna_options *options = nullptr, idna_error *error = nullptr) noexcept {
    return idna_restriction_level(label.data(), label.size(), level, mixed_numbers, options, error);
}

[[nodiscard]] inline idna_status confusable(
    std::string_view first, std::string_view second, idna_confusion *confusion,
    const idna_options *options = nullptr, idna_error *error = nullptr) noexcept {
    return idna_confusable(first.data(), first.size(), second.data(), second.size(), confusion,
                           options, error);
}

#endif // IDNA_HAS_GUARD

// ==== The guard ==================================================================================

#if IDNA_HAS_GUARD

/// Owns a guard. Pass `get()` to the C functions that have no form here.
using guard = std::unique_ptr<idna_guard, deleter>;

/// Empty after a failure, which `problem` then describes. So are the next two.
[[nodiscard]] inline guard guard_load(
    std::string_view policy, idna_guard_problem *problem = nullptr) noexcept {
    idna_guard *handle = nullptr;
    idna_guard_load(policy.data(), policy.size(), &handle, problem);
    return guard(handle);
}

[[nodiscard]] inline guard guard_load_file(
    const char *path, idna_guard_problem *problem = nullptr) noexcept {
    idna_guard *handle = nullptr;
    idna_guard_load_file(path, &handle, problem);
    return guard(handle);
}

[[nodiscard]] inline guard guard_load_settings(
    const idna_guard_setting *settings, size_t count,
    idna_guard_problem *problem = nullptr) noexcept {
    idna_guard *handle = nullptr;
    idna_guard_load_settings(settings, count, &handle, problem);
    return guard(handle);
}

/// After a failure it is the last guard that loaded under `slot`, if any. `problem` tells which.
[[nodiscard]] inline guard guard_reload(
    const char *slot, const idna_guard_setting *settings, size_t count,
    idna_guard_problem *problem = nullptr) noexcept {
    idna_guard *handle = nullptr;
    idna_guard_reload(slot, settings, count, &handle, problem);
    return guard(handle);
}

[[nodiscard]] inline idna_status guard_check_wire(
    const guard &handle, octets name, idna_guard_finding *finding = nullptr) noexcept {
    return idna_guard_check_wire(handle.get(), name.data(), name.size(), finding);
}

[[nodiscard]] inline idna_status guard_check_name(
    const guard &handle, std::string_view name, idna_guard_finding *finding = nullptr) noexcept {
    return idna_guard_check_name(handle.get(), name.data(), name.size(), finding);
}

[[nodiscard]] inline bool guard_checks_ascii(const guard &handle) noexcept {
    return idna_guard_checks_ascii(handle.get()) != 0;
}

[[nodiscard]] inline uint32_t guard_action(
    const guard &handle, idna_status status) noexcept {
    return idna_guard_action(handle.get(), status);
}

[[nodiscard]] inline uint64_t guard_record(
    const guard &handle, const idna_guard_finding *finding, uint64_t now) noexcept {
    return idna_guard_record(handle.get(), finding, now);
}

[[nodiscard]] inline idna_status guard_log_line(
    const idna_guard_finding *finding, uint64_t total, octets name, std::string_view client,
    char *out, size_t capacity, size_t *out_len = nullptr) noexcept {
    return idna_guard_log_line(finding, total, name.data(), name.size(), client.data(),
                               client.size(), out, capacity, out_len);
}

[[nodiscard]] inline uint64_t guard_count(
    const guard &handle, idna_status status = IDNA_OK) noexcept {
    return idna_guard_count(handle.get(), status);
}

#endif // IDNA_HAS_GUARD

// ==== Registry tables ============================================================================

#if IDNA_HAS_REGISTRY

/// Owns a table. Pass `get()` to the C functions that have no form here.
using table = std::unique_ptr<idna_table, deleter>;

/// Owns a set, but not its tables, which must outlive it.
using table_set = std::unique_ptr<idna_table_set, deleter>;

/// A set, or one of its domains, without owning it. A table_set converts to this.
class table_set_view {
public:
    table_set_view(const table_set &set) noexcept : handle_(set.get()) {}
    explicit table_set_view(const idna_table_set *handle) noexcept : handle_(handle) {}

    const idna_table_set *get() const noexcept { return handle_; }
    explicit operator bool() const noexcept { return handle_ != nullptr; }

private:
    const idna_table_set *handle_;
};

/// Empty after a failure, which `error` then describes. So are the next two.
[[nodiscard]] inline table table_load(std::string_view data,
                                      idna_table_diagnostic *error = nullptr) noexcept {
    idna_table *handle = nullptr;
    idna_table_load(data.data(), data.size(), &handle, error);
    return table(handle);
}

[[nodiscard]] inline table table_load_file(const char *path,
                                           idna_table_diagnostic *error = nullptr) noexcept {
    idna_table *handle = nullptr;
    idna_table_load_file(path, &handle, error);
    return table(handle);
}

[[nodiscard]] inline table table_load_builtin(const char *name,
                                              idna_table_diagnostic *error = nullptr) noexcept {
    idna_table *handle = nullptr;
    idna_table_load_builtin(name, &handle, error);
    return table(handle);
}

[[nodiscard]] inline idna_status table_check(
    const table &handle, std::string_view label, const idna_table_options *options = nullptr,
    idna_table_verdict *verdict = nullptr) noexcept {
    return idna_table_check(handle.get(), label.data(), label.size(), options, verdict);
}

[[nodiscard]] inline idna_status table_index(
    const table &handle, std::string_view label, char *out, size_t capacity,
    size_t *out_len = nullptr, const idna_table_options *options = nullptr,
    idna_table_verdict *verdict = nullptr) noexcept {
    return idna_table_index(handle.get(), label.data(), label.size(), out, capacity, out_len,
                            options, verdict);
}

[[nodiscard]] inline idna_status table_variants(
    const table &handle, std::string_view label, idna_table_cursor *cursor, idna_table_variant *out,
    size_t capacity, size_t *count, const idna_table_options *options = nullptr) noexcept {
    return idna_table_variants(handle.get(), label.data(), label.size(), cursor, out, capacity,
                               count, options);
}

[[nodiscard]] inline idna_status table_count_variants(
    const table &handle, std::string_view label, uint64_t *count, double *bound,
    const idna_table_options *options = nullptr) noexcept {
    return idna_table_count_variants(handle.get(), label.data(), label.size(), count, bound,
                                     options);
}

[[nodiscard]] inline idna_status table_is_variant(
    const table &handle, std::string_view label, std::string_view other, const char **disposition,
    const idna_table_options *options = nullptr) noexcept {
    return idna_table_is_variant(handle.get(), label.data(), label.size(), other.data(),
                                 other.size(), disposition, options);
}

[[nodiscard]] inline idna_status table_key(
    const table &handle, std::string_view label, char *out, size_t capacity,
    size_t *out_len = nullptr, const idna_table_options *options = nullptr) noexcept {
    return idna_table_key(handle.get(), label.data(), label.size(), out, capacity, out_len,
                          options);
}

[[nodiscard]] inline idna_status table_collide(
    const table &handle, std::string_view first, std::string_view second, uint32_t *how,
    const idna_table_options *options = nullptr) noexcept {
    return idna_table_collide(handle.get(), first.data(), first.size(), second.data(),
                              second.size(), how, options);
}

[[nodiscard]] inline idna_status table_fingerprint(
    const table &handle, char *out, size_t capacity, size_t *out_len = nullptr) noexcept {
    return idna_table_fingerprint(handle.get(), out, capacity, out_len);
}

[[nodiscard]] inline idna_status table_key_fingerprint(
    const table &handle, char *out, size_t capacity, size_t *out_len = nullptr) noexcept {
    return idna_table_key_fingerprint(handle.get(), out, capacity, out_len);
}

[[nodiscard]] inline idna_status table_a_label(
    std::string_view label, char *out, size_t capacity, size_t *out_len = nullptr) noexcept {
    return idna_table_a_label(label.data(), label.size(), out, capacity, out_len);
}

/// Joins the tables of a zone. Empty after a failure, whose status `*status` then gets.
[[nodiscard]] inline table_set table_set_new(
    idna_table *const *tables, size_t count, idna_status *status = nullptr) noexcept {
    idna_table_set *handle = nullptr;
    const idna_status result = idna_table_set_new(tables, count, &handle);
    if (status) *status = result;
    return table_set(handle);
}

/// The same, as in `table_set_new(german, french)`.
template <class... Tables>
[[nodiscard]] table_set table_set_new(const table &first, const Tables &...others) noexcept {
    idna_table *const tables[] = {first.get(), others.get()...};
    return table_set_new(tables, std::size(tables));
}

/// Joins tables with policies. Empty after a failure, whose status `*status` then gets.
[[nodiscard]] inline table_set table_set_build(
    const idna_table_member *members, size_t count, const uint32_t *domain_flags = nullptr,
    size_t domain_count = 0, idna_status *status = nullptr) noexcept {
    idna_table_set *handle = nullptr;
    const idna_status result =
        idna_table_set_build(members, count, domain_flags, domain_count, &handle);
    if (status) *status = result;
    return table_set(handle);
}

/// Empty if the set has no such domain. It lasts as long as the set.
[[nodiscard]] inline table_set_view table_set_domain(
    const table_set &set, uint32_t domain) noexcept {
    return table_set_view(idna_table_set_domain(set.get(), domain));
}

[[nodiscard]] inline idna_status table_set_check(
    table_set_view set, std::string_view label, const char *language = nullptr,
    size_t *tables = nullptr, size_t capacity = 0, const idna_table_options *options = nullptr,
    idna_table_answer *answer = nullptr) noexcept {
    return idna_table_set_check(set.get(), label.data(), label.size(), language, tables, capacity,
                                options, answer);
}

[[nodiscard]] inline idna_status table_set_admit(
    table_set_view set, const idna_table_registration *application,
    const idna_table_registration *existing, size_t count, size_t *related = nullptr,
    const idna_table_options *options = nullptr, idna_table_answer *answer = nullptr) noexcept {
    return idna_table_set_admit(set.get(), application, existing, count, related, options, answer);
}

[[nodiscard]] inline idna_status table_set_decide(
    table_set_view set, const idna_table_registration *application,
    const idna_table_registration *existing, const uint32_t *domains, size_t count,
    idna_table_standing *standing = nullptr, const idna_table_options *options = nullptr,
    idna_table_answer *answer = nullptr) noexcept {
    return idna_table_set_decide(set.get(), application, existing, domains, count, standing,
                                 options, answer);
}

[[nodiscard]] inline idna_status table_set_bundle(
    table_set_view set, const idna_table_registration *names, const uint32_t *domains, size_t count,
    idna_table_standing *out, const idna_table_options *options = nullptr) noexcept {
    return idna_table_set_bundle(set.get(), names, domains, count, out, options);
}

[[nodiscard]] inline idna_status table_set_relate(
    table_set_view set, std::string_view first, const char *language, std::string_view second,
    const idna_table_options *options = nullptr, idna_table_relation *relation = nullptr) noexcept {
    return idna_table_set_relate(set.get(), first.data(), first.size(), language, second.data(),
                                 second.size(), options, relation);
}

[[nodiscard]] inline idna_status table_set_variants(
    table_set_view set, std::string_view label, const char *language, const char *dispositions,
    idna_table_cursor *cursor, idna_table_set_variant *out, size_t capacity, size_t *count,
    const idna_table_options *options = nullptr) noexcept {
    return idna_table_set_variants(set.get(), label.data(), label.size(), language, dispositions,
                                   cursor, out, capacity, count, options);
}

[[nodiscard]] inline idna_status table_set_count_variants(
    table_set_view set, std::string_view label, const char *language, const char *dispositions,
    uint64_t *count, double *bound = nullptr,
    const idna_table_options *options = nullptr) noexcept {
    return idna_table_set_count_variants(set.get(), label.data(), label.size(), language,
                                         dispositions, count, bound, options);
}

[[nodiscard]] inline idna_status table_set_key(
    const table_set &set, std::string_view label, char *out, size_t capacity,
    size_t *out_len = nullptr, const idna_table_options *options = nullptr) noexcept {
    return idna_table_set_key(set.get(), label.data(), label.size(), out, capacity, out_len,
                              options);
}

[[nodiscard]] inline idna_status table_set_collide(
    const table_set &set, std::string_view first, std::string_view second, uint32_t *how,
    const idna_table_options *options = nullptr) noexcept {
    return idna_table_set_collide(set.get(), first.data(), first.size(), second.data(),
                                  second.size(), how, options);
}

[[nodiscard]] inline idna_status table_set_fingerprint(
    const table_set &set, char *out, size_t capacity, size_t *out_len = nullptr) noexcept {
    return idna_table_set_fingerprint(set.get(), out, capacity, out_len);
}

[[nodiscard]] inline idna_status table_set_key_fingerprint(
    const table_set &set, char *out, size_t capacity, size_t *out_len = nullptr) noexcept {
    return idna_table_set_key_fingerprint(set.get(), out, capacity, out_len);
}

#endif // IDNA_HAS_REGISTRY

} // namespace idnaprops

#endif
