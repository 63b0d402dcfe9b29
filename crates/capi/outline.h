/*
 * libidnaprops checks and converts internationalized domain names, such as "bücher.example".
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * This program turns a name that someone typed into the form that the DNS uses:
 *
 *     #include <idnaprops.h>
 *     #include <stdio.h>
 *     #include <string.h>
 *
 *     int main(void) {
 *       const char *name = "Bücher.example";
 *       char ascii[IDNA_ASCII_CAPACITY];
 *       idna_error error;
 *       idna_options options = IDNA_OPTIONS_INIT;
 *       options.flags = IDNA_FLAG_MAP;  // Without this flag, the capital B is refused.
 *
 *       if (idna_to_ascii(name, strlen(name), ascii, sizeof ascii, NULL, &options, &error)) {
 *         printf("byte %zu: %s\n", error.offset, idna_error_message(&error));
 *         return 1;
 *       }
 *       puts(ascii);  // xn--bcher-kva.example
 *     }
 *
 * Build it with: cc program.c $(pkg-config --cflags --libs idnaprops)
 *
 * A label is a part of a name between dots. One that is not ASCII has two forms: the U-label
 * "bücher", and the A-label "xn--bcher-kva". A wire name is a name as a DNS message holds it.
 *
 * Most programs need only the first two sections. A build may leave out sections 8 to 10: see
 * IDNA_HAS_GUARD and IDNA_HAS_REGISTRY below.
 *
 *    1. The usual calls         idna_to_ascii, idna_to_unicode, idna_check_name, idna_check_wire
 *    2. Options                 The profiles and flags; IDNA_FLAGS_LIBIDN2
 *    3. Statuses                IDNA_E_*, and their names and messages
 *    4. For DNS servers         Names in a message, batches, and text that is safe to log
 *    5. Other checks            Single labels, zone files, pairs, and the limits on input
 *    6. Code points             idna_classify, idna_explain
 *    7. Versions                Of the library, and of Unicode
 *    8. Confusable labels       idna_skeleton, idna_confusable (UTS #39)
 *    9. The guard               idna_guard_*: finds deceptive names, by a policy
 *   10. Registry tables         idna_table_*: what may be registered, and what it blocks
 *   11. A test without a call   idna_wire_is_plain
 *
 * These conventions hold for every function:
 *
 * - It is thread-safe and needs no set-up. Only those that make an object allocate, and each
 *   such object has its own function to free it.
 * - Text is UTF-8 with a length. It needs no terminator and no padding, and the locale plays no
 *   part. A pointer may be NULL where its length or capacity is 0.
 * - A status is IDNA_OK, positive for a rule that the input broke, or negative for misuse or a
 *   short buffer. Later releases may add statuses.
 * - `options` may be NULL, for the defaults. `error`, `out_len` and other results passed by
 *   pointer may be NULL, if unwanted. `*error` is written on every call.
 * - Output is NUL-terminated, and `*out_len` never counts the NUL, so success needs
 *   `capacity > *out_len`. A short buffer gets IDNA_E_BUFFER, an empty string and the length
 *   needed. Bytes after the NUL may change, but none past `capacity`. Output must not overlap
 *   input.
 * - Returned strings are static ASCII: do not free them.
 */

/* `make header` generates idnaprops.h from crates/capi/outline.h and the Rust doc comments. */

#ifndef IDNAPROPS_H
#define IDNAPROPS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/** 1 if the library was built with the guard and confusable labels, and otherwise 0. */
#define IDNA_HAS_GUARD 1

/** 1 if the library was built with registry tables, and otherwise 0. */
#define IDNA_HAS_REGISTRY 1

#ifdef __cplusplus
extern "C" {
#endif

/* ==== 1. The usual calls ====================================================================== */

//@ idna_status IDNA_OK idna_error idna_options

/** The defaults: `idna_options options = IDNA_OPTIONS_INIT;` */
#define IDNA_OPTIONS_INIT { sizeof(idna_options), 0, 0, 0, 0, 0 }

//@ idna_to_ascii idna_to_unicode idna_check_name idna_check_wire idna_error_message

//@ IDNA_ASCII_CAPACITY IDNA_UNICODE_CAPACITY

/* ==== 2. Options ============================================================================== */

//@ options

/** A Unicode version as one number, such as IDNA_UNICODE_VERSION(12, 1, 0). Later is greater. */
#define IDNA_UNICODE_VERSION(major, minor, update) \
  ((uint32_t)(major) << 16 | (uint32_t)(minor) << 8 | (uint32_t)(update))

/* ==== 3. Statuses ============================================================================= */

//@ messages status

/* ==== 4. For DNS servers ====================================================================== */

//@ idna_check_packet_name idna_wire_to_unicode many

/* ==== 5. Other checks ========================================================================= */

//@ check convert

/* ==== 6. Code points ========================================================================== */

//@ classify

/* ==== 7. Versions ============================================================================= */

//@ version

/* ==== 8. Confusable labels ==================================================================== */

#if IDNA_HAS_GUARD

//@ security

#endif /* IDNA_HAS_GUARD */

/* ==== 9. The guard ============================================================================ */

#if IDNA_HAS_GUARD

/* Load a policy once, with idna_guard_load_file. Then give each name to idna_guard_check_wire or
   idna_guard_check_name, which says whether it is fine, invalid or deceptive. */

//@ guard guard::status

#endif /* IDNA_HAS_GUARD */

/* ==== 10. Registry tables ===================================================================== */

#if IDNA_HAS_REGISTRY

/* A table says which labels a registry takes, and which are variants of each other. Load each with
   idna_table_load_file, and join those of a zone with idna_table_set_new. Then idna_table_set_check
   judges a label, and idna_table_set_admit decides an application. */

/** The defaults: `idna_table_options options = IDNA_TABLE_OPTIONS_INIT;` */
#define IDNA_TABLE_OPTIONS_INIT { sizeof(idna_table_options), 0, 0, 0 }

/** The start of a list of variants: `idna_table_cursor cursor = IDNA_TABLE_CURSOR_INIT;` */
#define IDNA_TABLE_CURSOR_INIT { 0, 0, 0, { 0 } }

/**
 * The dispositions of a variant that the holder of its source may have (RFC 7940 section 7.3). The
 * last two are those of RFC 3743 and RFC 4290 tables.
 */
#define IDNA_TABLE_ALLOCATABLE "allocatable,activated,preferred,variant"

//@ registry registry::status

#endif /* IDNA_HAS_REGISTRY */

#ifdef __cplusplus
}
#endif

/* ==== 11. A test without a call =============================================================== */

//@ inline.h

#endif /* IDNAPROPS_H */
