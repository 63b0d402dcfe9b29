// libidnaprops for C++17: the functions of idnaprops.h that read text, with a std::string_view for
// each pointer and length, and handles that own a table or a set. Their contracts are in that
// header. Nothing here throws.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef IDNAPROPS_HPP
#define IDNAPROPS_HPP

#include <memory>
#include <string_view>

#include "idnaprops.h"

namespace idnaprops {

struct deleter {
    void operator()(idna_table *handle) const noexcept { idna_table_free(handle); }
    void operator()(idna_table_set *handle) const noexcept { idna_table_set_free(handle); }
};

/// Owns a table. Pass `get()` to the C functions that have no form here.
using table = std::unique_ptr<idna_table, deleter>;

/// Owns a set, but not its tables, which must outlive it.
using table_set = std::unique_ptr<idna_table_set, deleter>;

[[nodiscard]] inline idna_status check_label(
    std::string_view label, const idna_options *options = nullptr,
    idna_error *error = nullptr) noexcept {
    return idna_check_label(label.data(), label.size(), options, error);
}

[[nodiscard]] inline idna_status check_name(
    std::string_view name, const idna_options *options = nullptr,
    idna_error *error = nullptr) noexcept {
    return idna_check_name(name.data(), name.size(), options, error);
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

} // namespace idnaprops

#endif
