\echo Use "CREATE EXTENSION idnaprops" to load this file. \quit

-- Only STABLE, since a new library brings a new version. As the default of an argument it makes
-- the whole call STABLE, so an index must name its version.
CREATE FUNCTION idna_unicode_version() RETURNS text
    AS 'MODULE_PATHNAME', 'pg_idna_unicode_version' LANGUAGE C STABLE PARALLEL SAFE;

CREATE FUNCTION idna_check(
    name text, profile text DEFAULT 'lookup', unicode text DEFAULT idna_unicode_version(),
    allow_emoji boolean DEFAULT false, map boolean DEFAULT false
) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_idna_check' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

CREATE FUNCTION idna_broken_rule(
    name text, profile text DEFAULT 'lookup', unicode text DEFAULT idna_unicode_version(),
    allow_emoji boolean DEFAULT false, map boolean DEFAULT false
) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_idna_broken_rule' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

CREATE FUNCTION idna_to_ascii(
    name text, profile text DEFAULT 'lookup', unicode text DEFAULT idna_unicode_version(),
    allow_emoji boolean DEFAULT false, map boolean DEFAULT false
) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_idna_to_ascii' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

CREATE FUNCTION idna_to_unicode(
    name text, profile text DEFAULT 'lookup', unicode text DEFAULT idna_unicode_version(),
    allow_emoji boolean DEFAULT false, map boolean DEFAULT false
) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_idna_to_unicode' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

CREATE FUNCTION idna_pin(tables text, unicode text DEFAULT idna_unicode_version()) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_idna_pin' LANGUAGE C VOLATILE STRICT PARALLEL SAFE;

-- These may read files and are IMMUTABLE all the same: a pin holds a digest of its tables, so a
-- changed table gives an error and never another answer.
CREATE FUNCTION idna_disposition(pin text, label text) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_idna_disposition' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;

CREATE FUNCTION idna_index(pin text, label text) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_idna_index' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 20;

CREATE FUNCTION idna_key(pin text, label text) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pg_idna_key' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE FUNCTION idna_collide(pin text, first text, second text) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_idna_collide' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;

-- A label with its pin, as one value for an exclusion constraint.
CREATE TYPE idna_claim AS (pin text, label text);

CREATE FUNCTION idna_claim(pin text, label text) RETURNS idna_claim
    LANGUAGE SQL IMMUTABLE PARALLEL SAFE RETURN ROW(pin, label)::idna_claim;

CREATE FUNCTION idna_claims_collide(idna_claim, idna_claim) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_idna_claims_collide'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;

CREATE FUNCTION idna_claim_hash(idna_claim) RETURNS integer
    AS 'MODULE_PATHNAME', 'pg_idna_claim_hash' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;

CREATE OPERATOR && (
    LEFTARG = idna_claim, RIGHTARG = idna_claim, FUNCTION = idna_claims_collide,
    COMMUTATOR = &&, RESTRICT = eqsel, JOIN = eqjoinsel
);

-- A hash index finds the rows with the same key, and runs the operator on each. Collision is not
-- transitive, so this must not be the type's DEFAULT class, which GROUP BY would take as equality.
CREATE OPERATOR CLASS idna_collision_ops FOR TYPE idna_claim USING hash AS
    OPERATOR 1 &&,
    FUNCTION 1 idna_claim_hash(idna_claim);
