\echo Use "ALTER EXTENSION idnaprops UPDATE" to load this file. \quit

-- Version 1.2 only adds.

CREATE FUNCTION idna_store_table(name text, content bytea, schema regnamespace) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_idna_store_table' LANGUAGE C VOLATILE STRICT;

CREATE FUNCTION idna_store_tables(pin text, schema regnamespace) RETURNS integer
    AS 'MODULE_PATHNAME', 'pg_idna_store_tables' LANGUAGE C VOLATILE STRICT;

CREATE FUNCTION idna_table_files(pin text)
    RETURNS TABLE (name text, stored_in regnamespace, content bytea)
    AS 'MODULE_PATHNAME', 'pg_idna_table_files' LANGUAGE C VOLATILE STRICT PARALLEL SAFE ROWS 20;

CREATE FUNCTION idna_policies(pin text)
    RETURNS TABLE (domain text, name text, policy text, idn_only boolean)
    AS 'MODULE_PATHNAME', 'pg_idna_policies' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE ROWS 5;

-- The pin as seen from one domain of a set.
CREATE FUNCTION idna_domain_pin(pin text, domain text) RETURNS text
    LANGUAGE SQL IMMUTABLE PARALLEL SAFE RETURN pin || '/' || domain;

-- Only STABLE, since it maps by the library's newest UTS #46 data.
CREATE FUNCTION idna_read_label(
    pin text, typed text,
    OUT ok boolean, OUT rule text, OUT message text, OUT a_label text, OUT key bytea,
    OUT respelled boolean
) AS 'MODULE_PATHNAME', 'pg_idna_read_label' LANGUAGE C STABLE STRICT PARALLEL SAFE COST 30;

-- An idna_registration in one domain of a set. A zone on its own has the empty domain.
CREATE TYPE idna_name AS (label text, language text, holder text, source text, domain text);

CREATE FUNCTION idna_decide(
    pin text, application idna_name, existing idna_name[],
    OUT ok boolean, OUT rule text, OUT message text, OUT related text, OUT related_domain text,
    OUT idn_table text
) AS 'MODULE_PATHNAME', 'pg_idna_decide' LANGUAGE C STABLE STRICT PARALLEL SAFE COST 200;

CREATE FUNCTION idna_bundles(pin text, names idna_name[])
    RETURNS TABLE (
        label text, domain text, holder text, source text, source_domain text,
        ok boolean, rule text, message text, related text, related_domain text
    )
    AS 'MODULE_PATHNAME', 'pg_idna_bundles' LANGUAGE C STABLE STRICT PARALLEL SAFE COST 200 ROWS 2;

CREATE FUNCTION idna_own_table(pin text, name idna_name, source idna_name) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_idna_own_table' LANGUAGE C STABLE STRICT PARALLEL SAFE COST 100;

-- Whatever this script made would belong to the extension, and no dump would hold it. So it cannot
-- store the tables itself. A name with a dot, before the "@" of a pin, is a file.
DO $$
DECLARE
    zone regnamespace;
BEGIN
    FOR zone IN SELECT pronamespace FROM pg_catalog.pg_proc
                WHERE proname = 'zone_pin' AND pg_catalog.pg_get_function_sqlbody(oid) LIKE '%.%@%'
    LOOP
        RAISE WARNING 'dumps and pg_upgrade leave behind the IDN table files of schema %', zone
            USING HINT = format('SELECT idna_store_tables(%s.zone_pin(), %L)', zone, zone);
    END LOOP;
END $$;
