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

/** IDNA_OK, a rule that the input broke (positive), or misuse or a short buffer (negative). */
typedef int32_t idna_status;

/** `ok`: the input is valid. */
#define IDNA_OK 0

/** What went wrong, and where. After success or misuse, all but `status` is 0. */
typedef struct idna_error {
  /** What the call returned. */
  idna_status status;
  /** The code point at fault, after any mapping or decoding; 0 where none applies. */
  uint32_t code_point;
  /** The label, from 0, from the left. */
  size_t label_index;
  /**
   * Bytes into the input. For an A-label it is the label's first character; for a fault in a
   * wire name's framing, the length byte.
   */
  size_t offset;
  /**
   * For IDNA_E_BIDI, the condition of RFC 5893 section 2, 1 to 6. For IDNA_E_BELOW_LEVEL, the
   * label's weakest idna_level. Otherwise 0.
   */
  uint32_t detail;
  /** 0. */
  uint32_t reserved;
} idna_error;

/** How to check. Start from IDNA_OPTIONS_INIT; in every field but the first, 0 is the default. */
typedef struct idna_options {
  /**
   * The size of this structure, so that it can grow. One from an earlier header is accepted,
   * and so is one from a later header if the fields that this release does not know are 0.
   */
  uint32_t size;
  /** An IDNA_PROFILE_* value. */
  uint32_t profile;
  /** IDNA_FLAG_* values, combined with `|`. */
  uint32_t flags;
  /**
   * An IDNA_UNICODE_VERSION(); 0 is the newest, or a draft's own. It governs every property
   * that a check reads. `uts46` and `url` take only the newest.
   */
  uint32_t unicode_version;
  /** An IDNA_RULES_* value. `uts46` and `url` take no draft. */
  uint32_t rules;
  /** For draft-faltstrom-02 only: the weakest idna_level that passes; 0 is MAYBE YES. */
  uint32_t min_level;
} idna_options;

/** The defaults: `idna_options options = IDNA_OPTIONS_INIT;` */
#define IDNA_OPTIONS_INIT { sizeof(idna_options), 0, 0, 0, 0, 0 }

/**
 * Checks a name and writes its ASCII form: "bücher.example" gives "xn--bcher-kva.example".
 *
 * The default profile, `lookup`, refuses "Bücher.example" for its capital. For names that people
 * type, set IDNA_FLAG_MAP.
 *
 * It also passes any ASCII label without `xn--`, as the DNS does, even "a b/<x>\r\n". So IDNA_OK
 * does not make a name safe to put in a URL, a page or a log. To take host names only, use
 * IDNA_PROFILE_REGISTER or IDNA_PROFILE_UTS46.
 *
 * A broken rule is reported before a short buffer, and leaves an empty string. `lookup` keeps
 * ASCII letter case unless it maps; the other profiles lower-case it.
 */
idna_status idna_to_ascii(const char *name,
                          size_t len,
                          char *out,
                          size_t capacity,
                          size_t *out_len,
                          const struct idna_options *options,
                          struct idna_error *error);

/**
 * Checks a name and writes it for display, with its A-labels decoded. The text is written even
 * with a positive status, so a short buffer is reported first.
 *
 * As in idna_to_ascii, the default profile refuses "Bücher.example" without IDNA_FLAG_MAP, and
 * passes any ASCII label without `xn--`, even "a b/<x>\r\n".
 *
 * A bad A-label stays encoded, except in `uts46`, whose standard decodes it. In `url`, any error
 * leaves the whole name as it was given. Bad UTF-8 and NUL show as U+FFFD. Control characters are
 * not escaped.
 */
idna_status idna_to_unicode(const char *name,
                            size_t len,
                            char *out,
                            size_t capacity,
                            size_t *out_len,
                            const struct idna_options *options,
                            struct idna_error *error);

/**
 * Checks a name. It passes exactly when idna_to_ascii does. So the default profile refuses
 * "Bücher.example" without IDNA_FLAG_MAP, and passes any ASCII label without `xn--`, even
 * "a b/<x>\r\n". To take host names only, use IDNA_PROFILE_REGISTER or IDNA_PROFILE_UTS46.
 */
idna_status idna_check_name(const char *name,
                            size_t len,
                            const struct idna_options *options,
                            struct idna_error *error);

/**
 * Checks an uncompressed wire name. `len` is exact, and counts the root byte. The labels are
 * octets: only one that starts with `xn--` is an IDN, and the default profile passes any other.
 */
idna_status idna_check_wire(const uint8_t *name,
                            size_t len,
                            const struct idna_options *options,
                            struct idna_error *error);

/** Like idna_status_message, but more exact where `detail` allows. Never NULL. */
const char *idna_error_message(const struct idna_error *error);

/** A capacity that holds the ASCII form of any name within the DNS limits. */
#define IDNA_ASCII_CAPACITY 256

/**
 * A capacity that holds the Unicode form of any name within the DNS limits, and of any wire name.
 */
#define IDNA_UNICODE_CAPACITY 1024

/* ==== 2. Options ============================================================================== */

/** RFC 5891 section 5, for DNS names. ASCII labels without `xn--` pass, whatever they hold. */
#define IDNA_PROFILE_LOOKUP 0

/** RFC 5891 section 4: every rule, and ASCII labels must be host name labels. */
#define IDNA_PROFILE_REGISTER 1

/** UTS #46, nontransitional, with every check on. */
#define IDNA_PROFILE_UTS46 2

/** UTS #46 as the WHATWG URL Standard calls it. */
#define IDNA_PROFILE_URL 3

/** Apply the UTS #46 mapping first, for names that people type. */
#define IDNA_FLAG_MAP 1

/** Admit the symbols that UTS #46 admits, such as emoji. */
#define IDNA_FLAG_ALLOW_SYMBOLS 2

/** In `lookup`, hold every label of a name with a right-to-left label to the Bidi rule. */
#define IDNA_FLAG_BIDI_NAME 4

/** UTS #46 Transitional_Processing, which is deprecated. `lookup` and `register` need MAP too. */
#define IDNA_FLAG_TRANSITIONAL 8

/** UTS #46 without UseSTD3ASCIIRules. This and the next five are for `uts46` and `url` only. */
#define IDNA_FLAG_NO_STD3 16

/** UTS #46 without CheckHyphens. */
#define IDNA_FLAG_NO_HYPHENS 32

/** UTS #46 without CheckBidi. */
#define IDNA_FLAG_NO_BIDI 64

/** UTS #46 without CheckJoiners. */
#define IDNA_FLAG_NO_JOINERS 128

/** UTS #46 without VerifyDnsLength. */
#define IDNA_FLAG_NO_DNS_LENGTH 256

/** UTS #46 with IgnoreInvalidPunycode: an ASCII label that does not decode passes as it is. */
#define IDNA_FLAG_IGNORE_INVALID_PUNYCODE 512

/** Skip the fast path. The answers are the same; tests use this to show that they are. */
#define IDNA_FLAG_NO_FAST_PATH 1024

/** In `lookup` and `register`, admit empty labels in text, as in ".example", and the empty name. */
#define IDNA_FLAG_ALLOW_EMPTY_LABELS 2048

/** In `lookup` and `register`, admit `_` in IDN labels. */
#define IDNA_FLAG_ALLOW_UNDERSCORE 32768

/**
 * For a port from libidn2. With these flags, `lookup` takes every name that idn2_lookup_u8 and
 * idn2_to_ascii_8z rightly take, and idna_to_ascii writes the same text.
 */
#define IDNA_FLAGS_LIBIDN2 ((IDNA_FLAG_MAP | IDNA_FLAG_ALLOW_EMPTY_LABELS) | IDNA_FLAG_ALLOW_UNDERSCORE)

/** RFC 5892. */
#define IDNA_RULES_RFC5892 0

/** draft-ietf-idnabis-tables-03, on Unicode 5.1, with its own contextual rules. */
#define IDNA_RULES_DRAFT_IETF_03 1

/**
 * draft-faltstrom-idnabis-tables-02, on Unicode 5.0. It has no rules for labels: one passes if
 * its weakest value is at least `min_level`.
 */
#define IDNA_RULES_DRAFT_FALTSTROM_02 2

/** Checks `options` alone, so that a server can refuse a bad setting when it starts. */
idna_status idna_check_options(const struct idna_options *options);

/** A Unicode version as one number, such as IDNA_UNICODE_VERSION(12, 1, 0). Later is greater. */
#define IDNA_UNICODE_VERSION(major, minor, update) \
  ((uint32_t)(major) << 16 | (uint32_t)(minor) << 8 | (uint32_t)(update))

/* ==== 3. Statuses ============================================================================= */

/** A status's short name, such as "not-nfc", which never changes. Never NULL. */
const char *idna_status_name(idna_status status);

/** One line that states a status's rule and cites its source. Never NULL. */
const char *idna_status_message(idna_status status);

/** `utf8`: the text is not well-formed UTF-8 (RFC 3629 section 3). */
#define IDNA_E_UTF8 1

/**
 * `nul`: text may not hold NUL, where C programs would cut it short (RFC 1035 section 5.1 escapes
 * it).
 */
#define IDNA_E_NUL 2

/** `disallowed`: the code point is not allowed in a label (RFC 5891 sections 4.2.2 and 5.4). */
#define IDNA_E_DISALLOWED 3

/**
 * `unassigned`: the code point is unassigned in this Unicode version (RFC 5891 sections 4.2.2 and
 * 5.4).
 */
#define IDNA_E_UNASSIGNED 4

/** `not-nfc`: the label is not in Normalization Form C (RFC 5891 sections 4.1 and 5.4). */
#define IDNA_E_NOT_NFC 5

/** `leading-mark`: a label may not start with a combining mark (RFC 5891 section 4.2.3.2). */
#define IDNA_E_LEADING_MARK 6

/**
 * `hyphen-3-4`: hyphens in the third and fourth positions are reserved (RFC 5891 section 4.2.3.1).
 */
#define IDNA_E_HYPHEN_3_4 7

/** `hyphen-start-end`: a label may not start or end with a hyphen (RFC 5891 section 4.2.3.1). */
#define IDNA_E_HYPHEN_START_END 8

/** `contextj`: a joiner is not allowed between these characters (RFC 5892 Appendix A.1 and A.2). */
#define IDNA_E_CONTEXTJ 9

/**
 * `contexto`: the character's contextual rule does not hold here (RFC 5892 Appendix A.3 to A.9).
 */
#define IDNA_E_CONTEXTO 10

/** `bidi`: the label breaks the rule for right-to-left names (RFC 5893 section 2). */
#define IDNA_E_BIDI 11

/**
 * `std3`: of ASCII, a host name may hold only letters, digits and hyphens (RFC 5890 section
 * 2.3.1).
 */
#define IDNA_E_STD3 12

/** `punycode`: what follows xn-- is not valid Punycode (RFC 3492 section 6.2). */
#define IDNA_E_PUNYCODE 13

/**
 * `fake-a-label`: the label is not the encoding of a non-ASCII label (RFC 5890 section 2.3.2.1).
 */
#define IDNA_E_FAKE_A_LABEL 14

/** `empty-label`: the label is empty (RFC 1035 section 3.1). */
#define IDNA_E_EMPTY_LABEL 15

/**
 * `label-too-long`: the label is too long: DNS allows 63 octets, once encoded (RFC 1035 section
 * 2.3.4).
 */
#define IDNA_E_LABEL_TOO_LONG 16

/**
 * `name-too-long`: the name is too long: DNS allows 255 octets, or 253 as encoded text (RFC 1035
 * section 2.3.4).
 */
#define IDNA_E_NAME_TOO_LONG 17

/** `dot-in-label`: a single label may not hold a dot (RFC 5890 section 2.2). */
#define IDNA_E_DOT_IN_LABEL 18

/**
 * `wire-pointer`: the wire name holds a compression pointer: expand it first (RFC 1035 section
 * 4.1.4).
 */
#define IDNA_E_WIRE_POINTER 19

/** `wire-no-root`: the wire name ends before its root label (RFC 1035 section 3.1). */
#define IDNA_E_WIRE_NO_ROOT 20

/** `wire-trailing`: bytes follow the wire name's root label (RFC 1035 section 3.1). */
#define IDNA_E_WIRE_TRAILING 21

/**
 * `bad-escape`: a backslash takes one character, or three digits up to 255 (RFC 1035 section 5.1).
 */
#define IDNA_E_BAD_ESCAPE 22

/**
 * `pair-mismatch`: the A-label does not decode to the U-label given with it (RFC 5891 section
 * 4.2.1).
 */
#define IDNA_E_PAIR_MISMATCH 23

/**
 * `below-level`: the code point's value is weaker than the level asked for (draft-faltstrom-
 * idnabis-tables-02 section 3).
 */
#define IDNA_E_BELOW_LEVEL 24

/** `url-forbidden`: a URL's host may not hold this character (URL Standard section 3.2). */
#define IDNA_E_URL_FORBIDDEN 25

/**
 * `bad-pointer`: at most 128 compression pointers are followed, and each must lead to an earlier
 * name in the message (RFC 1035 section 4.1.4).
 */
#define IDNA_E_BAD_POINTER 26

/** `short-buffer`: the output does not fit. `*out_len` is the length that it needs. */
#define IDNA_E_BUFFER -1

/** `null-pointer`: a pointer is NULL where data is needed. */
#define IDNA_E_NULL -2

/** `bad-options`: a size, profile, flag, rule set or level is unknown. */
#define IDNA_E_OPTIONS -3

/** `unknown-version`: the library does not know this Unicode version. */
#define IDNA_E_UNICODE_VERSION -4

/** `conflicting-options`: each option is known, but they do not go together. */
#define IDNA_E_CONFLICT -5

/* ==== 4. For DNS servers ====================================================================== */

/**
 * Like idna_check_wire, for the name at `offset` in a DNS message of `len` bytes. It follows
 * compression pointers, each of which must lead back to before the labels that it ends.
 *
 * `*end` is where the name's own bytes stop, also if it is not valid; it is 0 if they cannot be
 * read. A message that is cut short gets IDNA_E_WIRE_NO_ROOT. A loop, a forward pointer or more
 * than 128 pointers get IDNA_E_BAD_POINTER. An error's offset counts from the message's start.
 * A name that is too long is still read to its own end, which takes time in proportion.
 */
idna_status idna_check_packet_name(const uint8_t *packet,
                                   size_t len,
                                   size_t offset,
                                   size_t *end,
                                   const struct idna_options *options,
                                   struct idna_error *error);

/**
 * Like idna_to_unicode, for a wire name. The text has its final dot, and the escapes of a zone
 * file for special octets. A bad A-label stays encoded, so the text is safe to log. Bytes that
 * are no wire name give an empty string.
 */
idna_status idna_wire_to_unicode(const uint8_t *name,
                                 size_t len,
                                 char *out,
                                 size_t capacity,
                                 size_t *out_len,
                                 const struct idna_options *options,
                                 struct idna_error *error);

/** One name of many. */
typedef struct idna_span {
  /** Its bytes. */
  const void *data;
  /** How many there are. */
  size_t len;
} idna_span;

/**
 * idna_check_name for `count` names. `statuses[i]` gets what that gives for `names[i]`. The result
 * is IDNA_OK, or else misuse, and then no status is written.
 *
 * A batch computes with integers only: it neither reads nor changes the floating-point state.
 */
idna_status idna_check_name_array(const struct idna_span *names,
                                  size_t count,
                                  const struct idna_options *options,
                                  idna_status *statuses);

/**
 * The same for idna_check_wire. With AVX2, valid names with A-labels gain from 16 on, and 256 are
 * enough for the full gain.
 */
idna_status idna_check_wire_array(const struct idna_span *names,
                                  size_t count,
                                  const struct idna_options *options,
                                  idna_status *statuses);

/* ==== 5. Other checks ========================================================================= */

/** What RFC 5890 section 2.3 calls a label. */
typedef enum idna_kind {
  /** A host name label: letters, digits and inner hyphens, at most 63. */
  IDNA_KIND_NR_LDH = 0,
  /** The same, with hyphens in the third and fourth positions but no `xn--`. */
  IDNA_KIND_RESERVED_LDH = 1,
  /** The encoding of a U-label. */
  IDNA_KIND_A_LABEL = 2,
  /** An LDH label that starts with `xn--` and is no A-label. */
  IDNA_KIND_FAKE_A_LABEL = 3,
  /** A non-ASCII label that could be registered. */
  IDNA_KIND_U_LABEL = 4,
  /** Any other ASCII, such as `_dmarc` or `-a`. */
  IDNA_KIND_NON_LDH = 5,
  /** Anything else that is not ASCII. */
  IDNA_KIND_NON_ASCII = 6,
} idna_kind;

/**
 * Checks one label, given as UTF-8 or as an A-label. A dot is refused. What idna_check_name says
 * of capitals and of ASCII holds here too.
 */
idna_status idna_check_label(const char *label,
                             size_t len,
                             const struct idna_options *options,
                             struct idna_error *error);

/**
 * Checks a name with the escapes of a zone file, as idna_check_wire would check its octets. The
 * final dot is optional.
 */
idna_status idna_check_zone_name(const char *name,
                                 size_t len,
                                 const struct idna_options *options,
                                 struct idna_error *error);

/**
 * Checks an A-label, and that it decodes to exactly `u_label` (RFC 5891 section 4.2.1). An
 * error's `label_index` is 0 for the A-label and 1 for the U-label.
 */
idna_status idna_check_pair(const char *a_label,
                            size_t a_len,
                            const char *u_label,
                            size_t u_len,
                            const struct idna_options *options,
                            struct idna_error *error);

/**
 * Gives a label's kind; any input has one. RFC 5890 defines A-labels and U-labels by the rules
 * for registration, so only the Unicode version and the rule set of `options` count.
 */
idna_status idna_label_kind(const char *label,
                            size_t len,
                            const struct idna_options *options,
                            enum idna_kind *kind);

/** An idna_kind's short name, such as "a-label"; "unknown" for any other number. */
const char *idna_kind_name(uint32_t kind);

/**
 * Gives the oldest IDNA_UNICODE_VERSION() such that the name is valid in it and in every later
 * one, or the status with which the newest refuses it. The version in `options` plays no part.
 * `uts46`, `url` and the drafts have only one version, and get IDNA_E_CONFLICT.
 */
idna_status idna_oldest_version(const char *name,
                                size_t len,
                                uint32_t *unicode_version,
                                const struct idna_options *options,
                                struct idna_error *error);

/** The values of draft-faltstrom-idnabis-tables-02, weakest first. */
typedef enum idna_level {
  IDNA_LEVEL_NEVER = 1,
  IDNA_LEVEL_MAYBE_NOT = 2,
  IDNA_LEVEL_MAYBE_YES = 3,
  IDNA_LEVEL_ALWAYS = 4,
} idna_level;

/**
 * Gives the weakest value that draft-faltstrom-02 has for any code point of a name, with its
 * A-labels decoded. A positive status means that the name cannot be read, or is too long.
 */
idna_status idna_weakest_level(const char *name,
                               size_t len,
                               enum idna_level *level,
                               const struct idna_options *options,
                               struct idna_error *error);

/**
 * A capacity that holds either form of any name that passes where the DNS limits are off: in
 * `url`, in ToUnicode of `uts46`, and with IDNA_FLAG_NO_DNS_LENGTH.
 */
#define IDNA_LONG_CAPACITY 65536

/** The most bytes of text that a check or conversion takes; more is refused at once. */
#define IDNA_MAX_TEXT_BYTES 65535

/** The most code points in a label, once mapped, where the DNS limits are off. */
#define IDNA_MAX_LABEL_CODE_POINTS 1024

/* ==== 6. Code points ========================================================================== */

/** The derived property of RFC 5892. */
typedef enum idna_property {
  /** Allowed in a label. */
  IDNA_PVALID = 0,
  /** A joiner, allowed where its contextual rule holds. */
  IDNA_CONTEXTJ = 1,
  /** Another character with a contextual rule. */
  IDNA_CONTEXTO = 2,
  /** Never allowed. */
  IDNA_DISALLOWED = 3,
  /** Not assigned in this Unicode version, and so not allowed. */
  IDNA_UNASSIGNED = 4,
} idna_property;

/** Category A of RFC 5892 section 2: a letter, digit or mark. */
#define IDNA_CATEGORY_LETTER_DIGITS 1

/** B: normalization or case folding changes it. */
#define IDNA_CATEGORY_UNSTABLE 2

/** C: default ignorable, white space or a noncharacter. */
#define IDNA_CATEGORY_IGNORABLE_PROPERTIES 4

/** D: in a block of symbol marks or musical notation. */
#define IDNA_CATEGORY_IGNORABLE_BLOCKS 8

/** E: a small ASCII letter, a digit or the hyphen. */
#define IDNA_CATEGORY_LDH 16

/** F: listed as an exception. */
#define IDNA_CATEGORY_EXCEPTIONS 32

/** G: listed for backward compatibility. */
#define IDNA_CATEGORY_BACKWARD_COMPATIBLE 64

/** H: a join control. */
#define IDNA_CATEGORY_JOIN_CONTROL 128

/** I: a conjoining Hangul jamo. */
#define IDNA_CATEGORY_OLD_HANGUL_JAMO 256

/** J: unassigned. */
#define IDNA_CATEGORY_UNASSIGNED 512

/** How a rule set reached a code point's value. */
typedef struct idna_explanation {
  /** An idna_property or, under draft-faltstrom-02, an idna_level. */
  uint32_t value;
  /**
   * Every IDNA_CATEGORY_* that holds. Under draft-faltstrom-02, bits 0 to 7 are its rules A
   * to H.
   */
  uint32_t categories;
  /**
   * The IDNA_CATEGORY_* whose step in section 3 decided, or 0 for the final "Else DISALLOWED".
   * Under draft-faltstrom-02, the number of its step, 1 to 8.
   */
  uint32_t decided_by;
  /** 1 if a lookup must test the contextual rule too, and not only a registration. */
  uint32_t context_lookup;
  /** The appendix that states the code point's contextual rule, such as "A.3"; NULL if none. */
  const char *context_section;
  /** That rule in words; NULL if none. */
  const char *context_rule;
} idna_explanation;

/** What RFC 5892 makes of a code point in the newest Unicode. Above U+10FFFF is IDNA_DISALLOWED. */
enum idna_property idna_classify(uint32_t code_point);

/** idna_classify for `count` code points. Each byte of `properties` gets an idna_property. */
idna_status idna_classify_array(const uint32_t *code_points, size_t count, uint8_t *properties);

/** idna_classify in any IDNA_UNICODE_VERSION(); 0 is the newest. An unknown one is refused. */
idna_status idna_classify_in(uint32_t code_point,
                             uint32_t unicode_version,
                             enum idna_property *property);

/** What draft-ietf-idnabis-tables-03 makes of a code point, on Unicode 5.1. */
enum idna_property idna_classify_draft_ietf_03(uint32_t code_point);

/** What draft-faltstrom-idnabis-tables-02 makes of a code point, on Unicode 5.0. */
enum idna_level idna_classify_draft_faltstrom_02(uint32_t code_point);

/** Why a code point has its value, under the Unicode version and rule set of `options`. */
idna_status idna_explain(uint32_t code_point,
                         const struct idna_options *options,
                         struct idna_explanation *explanation);

/** An idna_property as the RFC spells it, such as "PVALID"; "unknown" for any other number. */
const char *idna_property_name(uint32_t property);

/** An idna_level as the draft spells it, such as "MAYBE YES"; "unknown" for any other number. */
const char *idna_level_name(uint32_t level);

/* ==== 7. Versions ============================================================================= */

/** The release of this header, as major << 16 | minor << 8 | patch. */
#define IDNA_LIBRARY_VERSION_NUMBER 66048

/** The release of the library that is loaded, such as "1.2.0". */
const char *idna_library_version(void);

/** The same, to compare with IDNA_LIBRARY_VERSION_NUMBER. */
uint32_t idna_library_version_number(void);

/** The vector kernel in use on this CPU: "avx2", "sse2", "neon" or "portable". */
const char *idna_kernel_name(void);

/** The newest Unicode version that the library knows, as an IDNA_UNICODE_VERSION(). */
uint32_t idna_unicode_version(void);

/** Lists the Unicode versions, oldest first, as far as they fit. Returns how many there are. */
size_t idna_unicode_versions(uint32_t *out, size_t capacity);

/** Reads a version such as "12.1.0", "12.1" or "12", and refuses one that the library lacks. */
idna_status idna_parse_unicode_version(const char *name, size_t len, uint32_t *version);

/* ==== 8. Confusable labels ==================================================================== */

#if IDNA_HAS_GUARD

/** Identifier_Type Not_Character. This and the next eleven are the bits of idna_identifier_type. */
#define IDNA_ID_NOT_CHARACTER 1

/** Identifier_Type Deprecated. */
#define IDNA_ID_DEPRECATED 2

/** Identifier_Type Default_Ignorable. */
#define IDNA_ID_DEFAULT_IGNORABLE 4

/** Identifier_Type Not_NFKC. */
#define IDNA_ID_NOT_NFKC 8

/** Identifier_Type Not_XID. */
#define IDNA_ID_NOT_XID 16

/** Identifier_Type Exclusion. */
#define IDNA_ID_EXCLUSION 32

/** Identifier_Type Obsolete. */
#define IDNA_ID_OBSOLETE 64

/** Identifier_Type Technical. */
#define IDNA_ID_TECHNICAL 128

/** Identifier_Type Uncommon_Use. */
#define IDNA_ID_UNCOMMON_USE 256

/** Identifier_Type Limited_Use. */
#define IDNA_ID_LIMITED_USE 512

/** Identifier_Type Inclusion. */
#define IDNA_ID_INCLUSION 1024

/** Identifier_Type Recommended. */
#define IDNA_ID_RECOMMENDED 2048

/** For idna_bidi_skeleton: a left-to-right paragraph, such as an address bar. */
#define IDNA_DIRECTION_LTR 0

/** A right-to-left paragraph. */
#define IDNA_DIRECTION_RTL 1

/** A paragraph with the direction of the label's first letter. */
#define IDNA_DIRECTION_FIRST_STRONG 2

/** The restriction levels of UTS #39 section 5.2, from the strictest. */
typedef enum idna_restriction {
  /** All of the label is ASCII. */
  IDNA_RESTRICTION_ASCII = 1,
  /** One script or writing system covers it. */
  IDNA_RESTRICTION_SINGLE = 2,
  /** Latin with Chinese, Japanese or Korean. */
  IDNA_RESTRICTION_HIGHLY = 3,
  /** Latin with one other Recommended script, which is not Cyrillic or Greek. */
  IDNA_RESTRICTION_MODERATELY = 4,
  /** Any mixture of characters from the General Security Profile. */
  IDNA_RESTRICTION_MINIMALLY = 5,
  /** A character is outside that profile. */
  IDNA_RESTRICTION_UNRESTRICTED = 6,
} idna_restriction;

/** How two labels are confusable (UTS #39 section 4). */
typedef enum idna_confusion {
  /** Their skeletons differ. */
  IDNA_CONFUSABLE_NO = 0,
  /** Their resolved script sets have a member in common. */
  IDNA_CONFUSABLE_SINGLE_SCRIPT = 1,
  /** They have none, and one of the labels mixes scripts. */
  IDNA_CONFUSABLE_MIXED_SCRIPT = 2,
  /** They have none, though neither mixes scripts. UTS #39 counts these as mixed-script too. */
  IDNA_CONFUSABLE_WHOLE_SCRIPT = 3,
} idna_confusion;

/** A code point's Identifier_Type (UTS #39 section 3.1), as IDNA_ID_* values combined with `|`. */
uint32_t idna_identifier_type(uint32_t code_point);

/** 1 if a code point's Identifier_Status is Allowed, and 0 if it is Restricted. */
uint32_t idna_identifier_allowed(uint32_t code_point);

/**
 * Writes a label's internalSkeleton (UTS #39 section 4), which is for comparing and not for
 * display. It changes with the Unicode version.
 *
 * This and the next four functions take one label in either form, and use the newest Unicode.
 * They map the label if `options` do. It need not be valid: a positive status means that it cannot
 * be read, or has a dot.
 */
idna_status idna_skeleton(const char *label,
                          size_t len,
                          char *out,
                          size_t capacity,
                          size_t *out_len,
                          const struct idna_options *options,
                          struct idna_error *error);

/**
 * Writes a label's bidiSkeleton (UTS #39 section 4), which is the internalSkeleton of the label as
 * it is shown. `direction` is an IDNA_DIRECTION_* value; any other gets IDNA_E_OPTIONS. A label
 * with a control character, or with one that embeds a direction, gets IDNA_E_DISALLOWED.
 */
idna_status idna_bidi_skeleton(const char *label,
                               size_t len,
                               uint32_t direction,
                               char *out,
                               size_t capacity,
                               size_t *out_len,
                               const struct idna_options *options,
                               struct idna_error *error);

/**
 * Writes a label's resolved script set (UTS #39 section 5.1) as ISO 15924 codes with spaces
 * between them. It is empty if the label mixes scripts, and "Zyyy" if it fits every script.
 */
idna_status idna_resolved_scripts(const char *label,
                                  size_t len,
                                  char *out,
                                  size_t capacity,
                                  size_t *out_len,
                                  const struct idna_options *options,
                                  struct idna_error *error);

/**
 * Gives a label's restriction level, and 1 in `*mixed_numbers` if it has digits of two systems
 * (UTS #39 sections 5.2 and 5.3). After a failure they are IDNA_RESTRICTION_UNRESTRICTED and 0.
 */
idna_status idna_restriction_level(const char *label,
                                   size_t len,
                                   enum idna_restriction *level,
                                   uint32_t *mixed_numbers,
                                   const struct idna_options *options,
                                   struct idna_error *error);

/**
 * Says whether two labels are confusable, and in which class. An error's `label_index` is 0 for
 * the first and 1 for the second.
 */
idna_status idna_confusable(const char *first,
                            size_t first_len,
                            const char *second,
                            size_t second_len,
                            enum idna_confusion *confusion,
                            const struct idna_options *options,
                            struct idna_error *error);

#endif /* IDNA_HAS_GUARD */

/* ==== 9. The guard ============================================================================ */

#if IDNA_HAS_GUARD

/* Load a policy once, with idna_guard_load_file. Then give each name to idna_guard_check_wire or
   idna_guard_check_name, which says whether it is fine, invalid or deceptive. */

/** A policy that is ready to judge names. Threads may share it: only its counters ever change. */
typedef struct idna_guard idna_guard;

/** Why a policy was refused. */
typedef struct idna_guard_problem {
  /** What the load returned. */
  idna_status status;
  /** The line, from 1, of the file that the message names; 0 if the problem has no line. */
  uint32_t line;
  /** 0. */
  uint64_t reserved[3];
  /** The file, line and cause, in printable ASCII; empty after success. */
  char message[1024];
} idna_guard_problem;

/** A setting from a server's own configuration, as two NUL-terminated strings. */
typedef struct idna_guard_setting {
  /** "policy", "action", "allow-emoji", "unicode-version" or "log-rate". `_` may stand for `-`. */
  const char *name;
  /** Its value, or NULL if the operator did not give the setting. */
  const char *value;
} idna_guard_setting;

/**
 * Loads a policy from memory, in UTF-8 or UTF-16. An empty one is valid. A relative path in it
 * starts from the working directory. `*guard` is the handle, or NULL after any failure.
 */
idna_status idna_guard_load(const char *policy,
                            size_t len,
                            struct idna_guard **guard,
                            struct idna_guard_problem *problem);

/**
 * Like idna_guard_load, from the file at a NUL-terminated path. A relative path in the policy
 * starts from that file's folder.
 */
idna_status idna_guard_load_file(const char *path,
                                 struct idna_guard **guard,
                                 struct idna_guard_problem *problem);

/**
 * Loads what a server's own settings say. "policy" is the path of one, and the others override
 * its lines; "action" is the action for invalid names. Without a policy, nothing is deceptive.
 */
idna_status idna_guard_load_settings(const struct idna_guard_setting *settings,
                                     size_t count,
                                     struct idna_guard **guard,
                                     struct idna_guard_problem *problem);

/** Frees a guard, which no thread may still use. NULL is allowed. */
void idna_guard_free(struct idna_guard *guard);

/**
 * Like idna_guard_load_settings, for a plug-in whose own state does not outlive a reload. The
 * process keeps the last guard that loaded under `slot`, which is any NUL-terminated text. After a
 * failure `*guard` is that guard, with its counters, or NULL if there is none. Free it either way.
 */
idna_status idna_guard_reload(const char *slot,
                              const struct idna_guard_setting *settings,
                              size_t count,
                              struct idna_guard **guard,
                              struct idna_guard_problem *problem);

/** Answer the query as usual. The other actions are the response codes to answer with. */
#define IDNA_ACTION_COUNT 0

/** Answer that the name does not exist. */
#define IDNA_ACTION_NXDOMAIN 3

/** Refuse the query. */
#define IDNA_ACTION_REFUSED 5

/**
 * Why a name is not fine, and what to do about it. After success or misuse, all but `status` is 0.
 */
typedef struct idna_guard_finding {
  /** What the check returned. From IDNA_E_LOOK_ALIKE up, the name is valid but deceptive. */
  idna_status status;
  /** What the policy has a server do: an IDNA_ACTION_* value. */
  uint32_t action;
  /** The code point at fault, after decoding; 0 where none applies. */
  uint32_t code_point;
  /**
   * For an invalid name, as in idna_error. For a deceptive one, how many code points of the
   * decoded label come before the one at fault.
   */
  uint32_t detail;
  /** The label, from 0, from the left. */
  size_t label_index;
  /** Bytes into the input, as in idna_error. For a deceptive name, the label's first character. */
  size_t offset;
  /** The ASCII form of the protected name that is imitated, or NULL. It lasts as the guard does. */
  const char *imitates;
  /** The rule's number for idna_guard_rule, by which a server can keep its own counters. */
  uint32_t rule_index;
  /** A number that repeats of this finding share, by which idna_guard_record tells them. */
  uint32_t fingerprint;
  /** 0. */
  uint32_t reserved[4];
} idna_guard_finding;

/**
 * Judges an uncompressed wire name, whose `len` is exact and counts the root byte. Returns IDNA_OK,
 * or the positive status of an invalid or deceptive name. It counts nothing: see idna_guard_record.
 */
idna_status idna_guard_check_wire(const struct idna_guard *guard,
                                  const uint8_t *name,
                                  size_t len,
                                  struct idna_guard_finding *finding);

/**
 * Like idna_guard_check_wire, for a name as text in either form. Nothing is mapped: give a name that
 * someone typed to idna_to_ascii first, with IDNA_FLAG_MAP and IDNA_FLAG_ALLOW_SYMBOLS.
 */
idna_status idna_guard_check_name(const struct idna_guard *guard,
                                  const char *name,
                                  size_t len,
                                  struct idna_guard_finding *finding);

/**
 * 1 if the policy can find a name deceptive that has no A-label. If it is 0, a server need not
 * ask the guard about such names.
 */
uint32_t idna_guard_checks_ascii(const struct idna_guard *guard);

/**
 * The IDNA_ACTION_* value that a finding with this status would have. Each rule can have its own.
 * It is IDNA_ACTION_COUNT for a status that no check returns.
 */
uint32_t idna_guard_action(const struct idna_guard *guard, idna_status status);

/** A capacity that holds any log line. */
#define IDNA_GUARD_LINE_CAPACITY 2048

/**
 * Counts a finding under its rule. `now` is the time in seconds on any clock, such as time(NULL).
 * Returns 0 if the policy's log rate holds its line back, and otherwise the `total` for that line.
 * The rate holds for invalid and for deceptive names apart, and repeats are held back first.
 */
uint64_t idna_guard_record(const struct idna_guard *guard,
                           const struct idna_guard_finding *finding,
                           uint64_t now);

/**
 * Writes the log line for a finding about a wire name, while its guard is still loaded. `client`
 * is an address as text, and may be empty. The line is printable ASCII, whatever the name holds.
 * A finding without a rule gets IDNA_E_OPTIONS.
 */
idna_status idna_guard_log_line(const struct idna_guard_finding *finding,
                                uint64_t total,
                                const uint8_t *name,
                                size_t len,
                                const char *client,
                                size_t client_len,
                                char *out,
                                size_t capacity,
                                size_t *out_len);

/**
 * The status of the rule with this number, from 0, or IDNA_OK past the last. These are all that a
 * check can return. Their numbers can change between releases.
 */
idna_status idna_guard_rule(size_t index);

/** How many findings with this status have been recorded. With IDNA_OK, how many in all. */
uint64_t idna_guard_count(const struct idna_guard *guard, idna_status status);

/** `look-alike`: the label looks like that of a protected name. */
#define IDNA_E_LOOK_ALIKE 96

/** `mixed-script`: the label mixes scripts that are not written together (UTS #39 section 5.2). */
#define IDNA_E_MIXED_SCRIPT 97

/** `mixed-numbers`: the label has digits of two systems (UTS #39 section 5.3). */
#define IDNA_E_MIXED_NUMBERS 98

/**
 * `whole-script`: every letter has an ASCII twin, and the top-level domain does not use this
 * script.
 */
#define IDNA_E_WHOLE_SCRIPT 99

/** `hidden-mark`: the mark is repeated, or hidden by its letter (UTS #39 section 5.4). */
#define IDNA_E_HIDDEN_MARK 100

/** `rare-letter`: no language in common use has this letter (UTS #39 section 3.1). */
#define IDNA_E_RARE_LETTER 101

/** `punctuation`: the symbol looks like a slash, a dot, a hyphen or another part of a URL. */
#define IDNA_E_PUNCTUATION 102

/** `restricted-character`: browsers do not show this character in a name (UTS #39 section 3.1). */
#define IDNA_E_RESTRICTED_CHARACTER 103

/** `ascii-like`: the label reads as ASCII, and the top-level domain does not use this script. */
#define IDNA_E_ASCII_LIKE 104

/** `misplaced-character`: beside these neighbours, the character passes for another. */
#define IDNA_E_MISPLACED_CHARACTER 105

/** `foreign-letter`: the letter passes for ASCII, and the top-level domain does not use it. */
#define IDNA_E_FOREIGN_LETTER 106

/** `ascii-look-alike`: the label is ASCII, and looks like that of a protected name. */
#define IDNA_E_ASCII_LOOK_ALIKE 107

/** `embedded-look-alike`: a part of the label looks like the label of a protected name. */
#define IDNA_E_EMBEDDED_LOOK_ALIKE 108

/** `near-look-alike`: the label is one edit from looking like that of a protected name. */
#define IDNA_E_NEAR_LOOK_ALIKE 109

/** `embedded-name`: the label is an IDN, and holds the label of a protected name. */
#define IDNA_E_EMBEDDED_NAME 110

/** `any-idn`: the label is an IDN, and the policy does not allow this name. */
#define IDNA_E_ANY_IDN 111

/** `malformed-policy`: a line of the policy, or a setting, makes no sense. */
#define IDNA_E_POLICY_MALFORMED 120

/** `policy-limit`: the policy is too large, or names too many files. */
#define IDNA_E_POLICY_LIMIT 121

/** `policy-memory`: an allocation failed while loading a policy. */
#define IDNA_E_POLICY_MEMORY -32

/** `unreadable-policy`: the policy, or a list that it names, cannot be read. */
#define IDNA_E_POLICY_FILE -33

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

/** A capacity that holds a fingerprint: 64 hexadecimal digits. */
#define IDNA_TABLE_FINGERPRINT_CAPACITY 65

/**
 * A registry's table. It never changes once loaded, so threads may share it. Strings that come
 * from a table are UTF-8 and last until it is freed.
 */
typedef struct idna_table idna_table;

/** Why a table was refused, or a warning about one that loaded. */
typedef struct idna_table_diagnostic {
  /** What the load returned, or an IDNA_W_TABLE_* value. */
  idna_status status;
  /** The line, from 1; 0 if the problem has no place. */
  uint32_t line;
  /** The cause, in printable ASCII; empty after success. */
  char message[256];
} idna_table_diagnostic;

/**
 * Loads a table from memory: RFC 7940 XML, CORE's format, RFC 3743, RFC 4290 or a plain list, in
 * UTF-8 or UTF-16. The format is recognised from the content, which is not needed afterwards.
 * `*table` is the handle, or NULL after any failure.
 */
idna_status idna_table_load(const void *data,
                            size_t len,
                            struct idna_table **table,
                            struct idna_table_diagnostic *error);

/** Like idna_table_load, from the file at a NUL-terminated path. No other file is ever read. */
idna_status idna_table_load_file(const char *path,
                                 struct idna_table **table,
                                 struct idna_table_diagnostic *error);

/**
 * Like idna_table_load, for a built-in table with a NUL-terminated name. "bazaar" is version 1.0
 * of the Arabic table of xn--mgbab2bd.
 */
idna_status idna_table_load_builtin(const char *name,
                                    struct idna_table **table,
                                    struct idna_table_diagnostic *error);

/** Frees a table, which no thread and no set may still use. NULL is allowed. */
void idna_table_free(struct idna_table *table);

/**
 * The warning with this number, from 0, in the order of the file. Past the last it returns
 * IDNA_E_TABLE_NOT_FOUND.
 */
idna_status idna_table_warning(const struct idna_table *table,
                               size_t number,
                               struct idna_table_diagnostic *warning);

/**
 * What the table declares about itself. `element` is a NUL-terminated name from RFC 7940 section
 * 4.3, such as "language", "version" or "date", and `number` counts its values from 0. Past the
 * last it returns IDNA_E_TABLE_NOT_FOUND, and `*value` is "".
 */
idna_status idna_table_metadata(const struct idna_table *table,
                                const char *element,
                                size_t number,
                                const char **value);

/**
 * A digest of all that decides the table's answers; comments and encoding play no part. Stored
 * dispositions and indexes hold while it stays the same. It reads the whole table on each call.
 */
idna_status idna_table_fingerprint(const struct idna_table *table,
                                   char *out,
                                   size_t capacity,
                                   size_t *out_len);

/**
 * Skip the IDNA2008 checks of the `register` profile, which otherwise apply to a label and its
 * variants alike, and take ASCII in the case in which it is given.
 */
#define IDNA_TABLE_FLAG_TABLE_ONLY 1

/**
 * The steps that one call may spend on variants, unless `budget` is set. A step tries one code
 * point.
 */
#define IDNA_TABLE_DEFAULT_BUDGET 200000

/**
 * How to apply a table. Start from IDNA_TABLE_OPTIONS_INIT; 0 is the default of each other field.
 */
typedef struct idna_table_options {
  /** The size of this structure, so that it can grow as idna_options can. */
  uint32_t size;
  /** IDNA_TABLE_FLAG_* values, combined with `|`. */
  uint32_t flags;
  /**
   * An IDNA_UNICODE_VERSION() for the IDNA2008 checks; 0 is the newest. The table's property
   * classes follow the version that it declares.
   */
  uint32_t unicode_version;
  /** The steps that one call may spend on variants. */
  uint32_t budget;
} idna_table_options;

/** A capacity that holds any variant and any collision key. */
#define IDNA_TABLE_LABEL_CAPACITY 256

/**
 * A capacity that holds any index. Only a table that maps to sequences needs more than
 * IDNA_TABLE_LABEL_CAPACITY.
 */
#define IDNA_TABLE_INDEX_CAPACITY 4096

/** A label's disposition, and why. No string is ever NULL. */
typedef struct idna_table_verdict {
  /** What the call returned. */
  idna_status status;
  /** The code point at fault; 0 where none applies. */
  uint32_t code_point;
  /** Its place among the code points of the U-label, from 0. */
  size_t position;
  /** Its place in bytes of the input; 0 for an A-label. */
  size_t offset;
  /**
   * "valid", "invalid", "blocked", "allocatable", or any other word that the table uses. It is
   * "invalid" after misuse too.
   */
  const char *disposition;
  /** The name of the table's rule that decided, or "". */
  const char *rule;
  /**
   * The table's comment on the deciding action or rule; for IDNA2008, the rule's message; or "".
   */
  const char *comment;
  /**
   * The number of the deciding action, from 0, or -1. The five default actions of RFC 7940
   * follow the table's own.
   */
  int32_t action;
  /** The line of that action or rule in the table, or 0. */
  uint32_t line;
  /** 0. */
  uint32_t reserved[4];
} idna_table_verdict;

/**
 * Judges one U-label or A-label. It returns IDNA_OK unless the disposition is "invalid" or
 * "blocked": then the rule of IDNA2008, or IDNA_E_TABLE_REPERTOIRE, _CONTEXT, _ACTION or _BLOCKED.
 */
idna_status idna_table_check(const struct idna_table *table,
                             const char *label,
                             size_t len,
                             const struct idna_table_options *options,
                             struct idna_table_verdict *verdict);

/**
 * Like idna_table_check, and writes the index that the table's format defines, as Unicode text.
 * An invalid label leaves an empty string; a blocked one has an index.
 *
 * Equal indexes do not find every collision; idna_table_key does.
 */
idna_status idna_table_index(const struct idna_table *table,
                             const char *label,
                             size_t len,
                             char *out,
                             size_t capacity,
                             size_t *out_len,
                             const struct idna_table_options *options,
                             struct idna_table_verdict *verdict);

/** A variant of a label. */
typedef struct idna_table_variant {
  /** IDNA_OK, or IDNA_E_TABLE_VARIANT_CONFLICT if it also arises with another disposition. */
  idna_status status;
  /** 0. */
  uint32_t reserved;
  /** Its disposition, never "invalid". In a conflict, that of the action that comes first. */
  const char *disposition;
  /** The length of `label`. */
  size_t len;
  /** The variant, as NUL-terminated Unicode text. */
  char label[IDNA_TABLE_LABEL_CAPACITY];
} idna_table_variant;

/**
 * How far a list of variants has come. Start from IDNA_TABLE_CURSOR_INIT, and keep the table,
 * label and flags the same. Its fields are private.
 */
typedef struct idna_table_cursor {
  uint32_t started;
  uint32_t conflicting;
  uint32_t len;
  uint32_t place[69];
} idna_table_cursor;

/**
 * Lists the label itself and then its other variants in code point order, leaving out invalid
 * ones. `*count` is how many this call wrote. The work is in proportion to that, not to their
 * total. `cursor` may be NULL, for the first ones only.
 *
 * At the end of the list it returns IDNA_OK, or IDNA_E_TABLE_VARIANT_CONFLICT if any variant had
 * that status. After IDNA_E_BUFFER (more follow) or IDNA_E_TABLE_BUDGET, another call with the
 * cursor goes on. An invalid label has no variants, and gets the status of idna_table_check.
 */
idna_status idna_table_variants(const struct idna_table *table,
                                const char *label,
                                size_t len,
                                struct idna_table_cursor *cursor,
                                struct idna_table_variant *out,
                                size_t capacity,
                                size_t *count,
                                const struct idna_table_options *options);

/**
 * Counts what idna_table_variants lists. `*count` holds with IDNA_OK and with
 * IDNA_E_TABLE_VARIANT_CONFLICT, and is otherwise 0. `*bound` is an upper bound on it even after
 * IDNA_E_TABLE_BUDGET; with `count` NULL, only the bound is worked out, which is quick.
 */
idna_status idna_table_count_variants(const struct idna_table *table,
                                      const char *label,
                                      size_t len,
                                      uint64_t *count,
                                      double *bound,
                                      const struct idna_table_options *options);

/**
 * Whether `other` is a variant of `label`, without listing any. If so it returns IDNA_OK or
 * IDNA_E_TABLE_VARIANT_CONFLICT, and `*disposition` is that of `other` as this variant. If not it
 * returns IDNA_E_TABLE_NOT_VARIANT, or why a label is invalid, and `*disposition` is "invalid".
 */
idna_status idna_table_is_variant(const struct idna_table *table,
                                  const char *label,
                                  size_t len,
                                  const char *other,
                                  size_t other_len,
                                  const char **disposition,
                                  const struct idna_table_options *options);

/**
 * The table takes no label, but its variants collide, in every domain. Its mappings apply to any
 * label that the set takes, even outside its own repertoire. ICANN's Common LGR is used so.
 */
#define IDNA_TABLE_MEMBER_BLOCKING 1

/** Every variant under the table is "blocked". This is ICANN's `allblockvar`. */
#define IDNA_TABLE_MEMBER_BLOCK_ALL_VARIANTS 2

/** The domain refuses a label of ASCII alone, also as a variant. This is ICANN's `idnOnly`. */
#define IDNA_TABLE_DOMAIN_IDN_ONLY 1

/**
 * The tables under which one zone, or a set of variant top-level domains, takes registrations.
 * Threads may share it.
 */
typedef struct idna_table_set idna_table_set;

/** A table of a set, and how it is used. */
typedef struct idna_table_member {
  /** The table. */
  const struct idna_table *table;
  /** 0, or one of the IDNA_TABLE_MEMBER_* values. */
  uint32_t flags;
  /** The number of the domain that it takes labels for, from 0. */
  uint32_t domain;
  /** 0. */
  uint32_t reserved[2];
} idna_table_member;

/**
 * Joins the tables of one zone, for a key that spans them all. Their order does not matter to the
 * key. It allocates, and the tables must outlive the set. `*set` is NULL after any failure.
 */
idna_status idna_table_set_new(struct idna_table *const *tables,
                               size_t count,
                               struct idna_table_set **set);

/**
 * Like idna_table_set_new, with policies. `domain_flags` has the IDNA_TABLE_DOMAIN_* values of each
 * of a set of variant top-level domains; with none, there is one domain without flags. Tables are
 * numbered as the members are, and one that two domains use is a member twice.
 *
 * It returns IDNA_E_OPTIONS for an unknown flag or domain, or a domain with no table that takes
 * labels.
 */
idna_status idna_table_set_build(const struct idna_table_member *members,
                                 size_t count,
                                 const uint32_t *domain_flags,
                                 size_t domain_count,
                                 struct idna_table_set **set);

/**
 * The set as one of its domains sees it, or NULL if there is no such domain. With this handle,
 * labels are judged under that domain's tables; the set itself stands for domain 0. Keys,
 * collisions and fingerprints are the same in all. It lasts as long as the set, and is not freed.
 */
const struct idna_table_set *idna_table_set_domain(const struct idna_table_set *set,
                                                   uint32_t domain);

/** Frees a set, but not its tables. NULL is allowed. */
void idna_table_set_free(struct idna_table_set *set);

/** The version of the collision key's definition. It is part of each key fingerprint. */
#define IDNA_TABLE_KEY_VERSION 1

/** The labels do not collide. */
#define IDNA_TABLE_NO_COLLISION 0

/** The second label is a variant of the first, or is the same label. */
#define IDNA_TABLE_SECOND_IS_VARIANT 1

/** The first label is a variant of the second, but not the second of the first. */
#define IDNA_TABLE_FIRST_IS_VARIANT 2

/** Neither is a variant of the other, but their indexes are equal. */
#define IDNA_TABLE_SAME_INDEX 3

/**
 * Writes a label's collision key, as Unicode text that may be empty. Labels that collide always
 * have equal keys; for equal keys, idna_table_collide decides. Any label that can be read has a
 * key, valid or not.
 */
idna_status idna_table_key(const struct idna_table *table,
                           const char *label,
                           size_t len,
                           char *out,
                           size_t capacity,
                           size_t *out_len,
                           const struct idna_table_options *options);

/**
 * The exact pair test. It returns IDNA_E_TABLE_COLLISION if either label is a variant of the other
 * or their indexes are equal, and IDNA_OK if not. `*how` is IDNA_TABLE_NO_COLLISION or one of the
 * three values after it. An invalid label has no variants and no index, but may be a variant.
 */
idna_status idna_table_collide(const struct idna_table *table,
                               const char *first,
                               size_t first_len,
                               const char *second,
                               size_t second_len,
                               uint32_t *how,
                               const struct idna_table_options *options);

/** A digest of all that decides the keys. Store it with them, and rebuild them when it changes. */
idna_status idna_table_key_fingerprint(const struct idna_table *table,
                                       char *out,
                                       size_t capacity,
                                       size_t *out_len);

/** Like idna_table_key, across all the tables of a set. */
idna_status idna_table_set_key(const struct idna_table_set *set,
                               const char *label,
                               size_t len,
                               char *out,
                               size_t capacity,
                               size_t *out_len,
                               const struct idna_table_options *options);

/** Like idna_table_collide: a variant under any table counts, as do equal indexes under any two. */
idna_status idna_table_set_collide(const struct idna_table_set *set,
                                   const char *first,
                                   size_t first_len,
                                   const char *second,
                                   size_t second_len,
                                   uint32_t *how,
                                   const struct idna_table_options *options);

/** Like idna_table_key_fingerprint, for the keys of a set. */
idna_status idna_table_set_key_fingerprint(const struct idna_table_set *set,
                                           char *out,
                                           size_t capacity,
                                           size_t *out_len);

/**
 * A digest of the key fingerprint and of each table's fingerprint, in order, and of the policies.
 * While it stays the same, so does every answer that needs no language. It reads all the tables on
 * each call.
 */
idna_status idna_table_set_fingerprint(const struct idna_table_set *set,
                                       char *out,
                                       size_t capacity,
                                       size_t *out_len);

/** In place of the number of a table or a registration: there is none. */
#define IDNA_TABLE_NONE 4294967295

/** A capacity that holds any A-label. */
#define IDNA_TABLE_A_LABEL_CAPACITY 64

/** The two are one label, in any spelling. Only idna_table_set_relate tells this from a variant. */
#define IDNA_TABLE_SAME_LABEL 4

/**
 * What the tables of a set say of a label. Tables are numbered from 0, as the set was given them.
 */
typedef struct idna_table_answer {
  /** The verdict of `table`. */
  struct idna_table_verdict verdict;
  /**
   * The label's own table, which is the first that takes it; or else the one that comes nearest.
   * It is IDNA_TABLE_NONE if no table was asked, or IDNA2008 or a policy refuses the label.
   */
  size_t table;
  /** How many tables take the label. */
  size_t table_count;
  /** The label as Unicode text. This and the next two are empty if IDNA2008 refuses the label. */
  char u_label[IDNA_TABLE_LABEL_CAPACITY];
  /** The spelling to store: its A-label, or ASCII in lower case. */
  char a_label[IDNA_TABLE_A_LABEL_CAPACITY];
  /** Its collision key across all the tables, whatever the language. */
  char key[IDNA_TABLE_LABEL_CAPACITY];
  /** 0. */
  uint32_t reserved[8];
} idna_table_answer;

/**
 * Judges a U-label or an A-label under the tables that declare `language`, a NUL-terminated tag in
 * any letter case, or under all if that is NULL or empty. It returns IDNA_OK if any takes it, and
 * otherwise the nearest refusal, IDNA_E_TABLE_LANGUAGE or IDNA_E_TABLE_IDN_ONLY. `tables` gets the
 * numbers of those that take it, as far as `capacity` goes.
 */
idna_status idna_table_set_check(const struct idna_table_set *set,
                                 const char *label,
                                 size_t len,
                                 const char *language,
                                 size_t *tables,
                                 size_t capacity,
                                 const struct idna_table_options *options,
                                 struct idna_table_answer *answer);

/**
 * Writes the spelling in which to store a label: its A-label, or ASCII in lower case. No rule is
 * applied but that of length, so a name that has become invalid keeps its spelling.
 */
idna_status idna_table_a_label(const char *label,
                               size_t len,
                               char *out,
                               size_t capacity,
                               size_t *out_len);

/** What the second of two labels is to the first. */
typedef struct idna_table_relation {
  /** IDNA_TABLE_NO_COLLISION, one of the three values after it, or IDNA_TABLE_SAME_LABEL. */
  uint32_t how;
  /**
   * 1 if the holder of the first may have the second: the first's own table makes it a variant
   * with one of IDNA_TABLE_ALLOCATABLE. Otherwise 0.
   */
  uint32_t allocatable;
  /** The table that relates them, or IDNA_TABLE_NONE. */
  size_t table;
  /** The disposition of the one that is a variant, or "". */
  const char *disposition;
  /** 0. */
  uint32_t reserved[4];
} idna_table_relation;

/**
 * Like idna_table_set_collide, and says more. `language` is the one that the first label is
 * registered with, as for idna_table_set_check; its own table is asked before the others. If no
 * table declares it, the status is IDNA_E_TABLE_LANGUAGE.
 */
idna_status idna_table_set_relate(const struct idna_table_set *set,
                                  const char *first,
                                  size_t first_len,
                                  const char *language,
                                  const char *second,
                                  size_t second_len,
                                  const struct idna_table_options *options,
                                  struct idna_table_relation *relation);

/** A variant in both forms. */
typedef struct idna_table_set_variant {
  /** Its Unicode text and disposition. */
  struct idna_table_variant variant;
  /** Its A-label, or ASCII. With IDNA_TABLE_FLAG_TABLE_ONLY it is empty if that is too long. */
  char a_label[IDNA_TABLE_A_LABEL_CAPACITY];
} idna_table_set_variant;

/**
 * Like idna_table_variants, under the label's own table (see idna_table_set_check). It lists only
 * the variants that have one of `dispositions`, a NUL-terminated list with commas such as
 * IDNA_TABLE_ALLOCATABLE, and the others cost next to nothing. NULL or an empty list means all.
 *
 * A name in the list that no table of the set knows is IDNA_E_TABLE_DISPOSITION. The list ends with
 * IDNA_E_TABLE_VARIANT_CONFLICT also if a conflict kept a variant out of it.
 */
idna_status idna_table_set_variants(const struct idna_table_set *set,
                                    const char *label,
                                    size_t len,
                                    const char *language,
                                    const char *dispositions,
                                    struct idna_table_cursor *cursor,
                                    struct idna_table_set_variant *out,
                                    size_t capacity,
                                    size_t *count,
                                    const struct idna_table_options *options);

/** Like idna_table_count_variants, for what idna_table_set_variants lists. */
idna_status idna_table_set_count_variants(const struct idna_table_set *set,
                                          const char *label,
                                          size_t len,
                                          const char *language,
                                          const char *dispositions,
                                          uint64_t *count,
                                          double *bound,
                                          const struct idna_table_options *options);

/**
 * A label that is registered or reserved, or an application for one. The strings are
 * NUL-terminated, and an empty one is the same as NULL.
 */
typedef struct idna_table_registration {
  /** A U-label or an A-label. */
  const char *label;
  /**
   * The tag that it is registered with, or NULL. For a variant in the domain of its source, that
   * of the source.
   */
  const char *language;
  /**
   * Its holder, compared byte for byte. NULL marks a reserved label, or an application that only
   * asks whether the label is free.
   */
  const char *holder;
  /** The label of which it was registered as a variant; NULL or itself if it stands on its own. */
  const char *source;
  /** 0. */
  uint32_t reserved[4];
} idna_table_registration;

/** How a label stands among the registrations that have its key, which are numbered from 0. */
typedef struct idna_table_standing {
  /**
   * IDNA_OK if it is lawful; else a refusal of idna_table_set_check, or IDNA_E_TABLE_REGISTERED,
   * _RESERVED, _SAME_ENTITY or _COLLISION.
   */
  idna_status status;
  /** 0. */
  uint32_t reserved[3];
  /** The registration that heads its bundle, or IDNA_TABLE_NONE if it does so itself. */
  size_t source;
  /** With those four statuses, the registration in the way; else IDNA_TABLE_NONE. */
  size_t obstacle;
  /** Its own table, or IDNA_TABLE_NONE. A variant's is the table that allocates it. */
  size_t table;
} idna_table_standing;

/**
 * Decides an application under the same-entity rule: an allocatable variant goes to the holder of
 * its source and to nobody else, and no other labels that collide are both registered. `existing`
 * must hold every registration that has the label's key. A variant that is applied for with a
 * language must name a table that its source is registered under.
 *
 * It returns IDNA_OK, a refusal of idna_table_set_check, or IDNA_E_TABLE_REGISTERED, _RESERVED,
 * _SAME_ENTITY or _COLLISION. With those four, `*related` is the number of the registration in the
 * way. With IDNA_OK it is that of the label's source, if it is admitted as a variant. Otherwise it
 * is IDNA_TABLE_NONE. `*answer` is what idna_table_set_check gives.
 */
idna_status idna_table_set_admit(const struct idna_table_set *set,
                                 const struct idna_table_registration *application,
                                 const struct idna_table_registration *existing,
                                 size_t count,
                                 size_t *related,
                                 const struct idna_table_options *options,
                                 struct idna_table_answer *answer);

/**
 * Like idna_table_set_admit, for a set of variant top-level domains, and it tells the label's own
 * table. The application is in the domain of `set`. `existing` must hold the registrations of all
 * domains, and `domains` has the domain of each, or is NULL if all are in domain 0.
 *
 * A bundle spans the domains. Its holder may have the source's label in another if a table of that
 * domain takes it, and a variant if such a table allocates it. Nobody else may have either.
 */
idna_status idna_table_set_decide(const struct idna_table_set *set,
                                  const struct idna_table_registration *application,
                                  const struct idna_table_registration *existing,
                                  const uint32_t *domains,
                                  size_t count,
                                  struct idna_table_standing *standing,
                                  const struct idna_table_options *options,
                                  struct idna_table_answer *answer);

/**
 * Sorts names that exist already into bundles, and judges each, as for an import or after a change
 * of tables. `names` must hold all that share a key, with `domains` as for idna_table_set_decide.
 * `out` gets one standing for each. It allocates, and tests each pair of names a few times.
 *
 * The name that has most of its holder's others as allocatable variants becomes a source first.
 * Among equals it is one that stands on its own already, and then the earliest. Both names of an
 * unlawful pair get a refusal, and a reserved label never does.
 */
idna_status idna_table_set_bundle(const struct idna_table_set *set,
                                  const struct idna_table_registration *names,
                                  const uint32_t *domains,
                                  size_t count,
                                  struct idna_table_standing *out,
                                  const struct idna_table_options *options);

/** `repertoire`: the table does not list a code point. */
#define IDNA_E_TABLE_REPERTOIRE 64

/** `context`: the table lists a code point or sequence, but not for this context. */
#define IDNA_E_TABLE_CONTEXT 65

/** `action`: one of the table's actions or reject rules makes the label invalid. */
#define IDNA_E_TABLE_ACTION 66

/** `blocked`: the label is eligible, but its disposition is "blocked". */
#define IDNA_E_TABLE_BLOCKED 67

/** `not-variant`: the second label is no variant of the first. */
#define IDNA_E_TABLE_NOT_VARIANT 68

/** `variant-conflict`: a variant arises with conflicting dispositions (RFC 7940 section 8.4). */
#define IDNA_E_TABLE_VARIANT_CONFLICT 69

/** `collision`: one label is a variant of the other, or their indexes are equal. */
#define IDNA_E_TABLE_COLLISION 70

/** `language`: no table of the set declares the language. */
#define IDNA_E_TABLE_LANGUAGE 71

/** `registered`: the label is registered already. */
#define IDNA_E_TABLE_REGISTERED 72

/** `reserved`: the label is reserved, or collides with one that is. */
#define IDNA_E_TABLE_RESERVED 73

/** `same-entity`: the label is an allocatable variant of one that somebody else holds. */
#define IDNA_E_TABLE_SAME_ENTITY 74

/** `idn-only`: the label has only ASCII, and the domain takes only IDNs. */
#define IDNA_E_TABLE_IDN_ONLY 75

/** `malformed-table`: the table breaks its format. */
#define IDNA_E_TABLE_MALFORMED 80

/** `table-limit`: the table passes a limit on size, nesting or the number of its parts. */
#define IDNA_E_TABLE_LIMIT 81

/** `table-version`, a warning: the table's Unicode version is unknown or missing. */
#define IDNA_W_TABLE_VERSION 88

/** `swallowed-entry`, a warning: an entry stands inside a comment. */
#define IDNA_W_TABLE_SWALLOWED_ENTRY 89

/** `doubtful-table`, a warning: the table probably does not say what its author meant. */
#define IDNA_W_TABLE_DOUBTFUL 90

/** `out-of-memory`: an allocation failed. */
#define IDNA_E_TABLE_MEMORY -16

/** `unreadable-table`: the file cannot be read; errno has the reason. */
#define IDNA_E_TABLE_FILE -17

/**
 * `not-found`: there is no built-in table of this name, or no warning or metadata of this number.
 */
#define IDNA_E_TABLE_NOT_FOUND -18

/** `budget-spent`: the search for variants has taken all its steps. */
#define IDNA_E_TABLE_BUDGET -19

/** `too-complex`: the table's mappings combine in too many ways on this label. */
#define IDNA_E_TABLE_TOO_COMPLEX -20

/** `bad-registration`: the label, source or domain of an existing registration cannot be read. */
#define IDNA_E_TABLE_BAD_REGISTRATION -21

/** `unknown-disposition`: a list names a disposition that no table of the set knows. */
#define IDNA_E_TABLE_DISPOSITION -22

#endif /* IDNA_HAS_REGISTRY */

#ifdef __cplusplus
}
#endif

/* ==== 11. A test without a call =============================================================== */

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

/**
 * A test that needs no call, for a wire name whose framing the server has checked. Non-zero means
 * that it has no A-label, and so that `lookup` passes it. Zero decides nothing: call
 * idna_check_wire then. It reads only the name's own bytes.
 */
static inline int idna_wire_is_plain(const uint8_t *name, size_t len) {
  /* A name in which no two hyphens touch cannot hold "xn--". The loads overlap by at least one
   * byte, so that none splits a pair. */
  const uint64_t ones = UINT64_C(0x0101010101010101);
  uint64_t word, pairs, found = 0;
  size_t at, last = len - 8;
#if defined(__SSE2__)
  if (last <= 21) {
    const size_t third = (last * 11 + 22) >> 5; /* last / 3, rounded up */
    const __m128i hyphen = _mm_set1_epi8('-');
    long long words[4];
    __m128i left, right;
    memcpy(&words[0], name, 8);
    memcpy(&words[1], name + third, 8);
    memcpy(&words[2], name + last - third, 8);
    memcpy(&words[3], name + last, 8);
    left = _mm_cmpeq_epi8(_mm_set_epi64x(words[1], words[0]), hyphen);
    right = _mm_cmpeq_epi8(_mm_set_epi64x(words[3], words[2]), hyphen);
    left = _mm_and_si128(left, _mm_srli_epi64(left, 8));
    right = _mm_and_si128(right, _mm_srli_epi64(right, 8));
    return _mm_movemask_epi8(_mm_or_si128(left, right)) == 0;
  }
#endif
  if (len < 8) {
    for (at = 1; at < len; at++) found |= name[at - 1] == '-' && name[at] == '-';
    return len != 0 && !found;
  }
  for (at = 0;; at = at + 7 < last ? at + 7 : last) {
    memcpy(&word, name + at, 8);
    word ^= ones * '-';
    /* A byte of this is zero where a hyphen has another beside it. */
    pairs = word | word >> 8 | UINT64_C(0xFF) << 56;
    found |= (pairs - ones) & ~pairs & ones << 7;
    if (at == last) return !found;
  }
}

#endif /* IDNAPROPS_H */
