-- A zone's registrations, in a schema of their own. README.md explains it, and it is yours to edit.
--
--     psql -v schema=NAME -v tables=FILE,FILE [-v unicode=VERSION] [-v servers=A,B] < registry.sql

\set ON_ERROR_STOP on
BEGIN;
SET LOCAL client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS idnaprops;
ALTER EXTENSION idnaprops UPDATE;
SELECT extnamespace::regnamespace AS extension FROM pg_extension WHERE extname = 'idnaprops' \gset
CREATE SCHEMA :"schema";
SET LOCAL search_path = :"schema", :extension, pg_temp;


---- The tables and the names ----

\if :{?unicode}
\else
    SELECT idna_unicode_version() AS unicode \gset
\endif
SELECT idna_pin(:'tables', :'unicode') AS pin \gset
SELECT idna_store_tables(:'pin', quote_ident(:'schema')::regnamespace) AS stored \gset
SELECT bool_or(domain <> '') AS is_set FROM idna_policies(:'pin') \gset

-- Never replace this function: the rows depend on its value. New tables get a new schema.
CREATE FUNCTION zone_pin() RETURNS text IMMUTABLE PARALLEL SAFE RETURN :'pin';

-- The tables' languages are stored in this schema, so here they cannot change either.
CREATE FUNCTION _own_table(name idna_name, source idna_name) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN idna_own_table(zone_pin(), name, source);

CREATE TABLE registration (
    key      bytea NOT NULL,
    -- An A-label, or ASCII in lower case.
    label    text COLLATE "C" NOT NULL,
    -- The label that heads its bundle: itself, or the one of which it is an allocatable variant.
    source   text COLLATE "C" NOT NULL,
    -- The tag that the source was registered with; empty for any table.
    language text NOT NULL DEFAULT '',
    -- NULL for a reserved label.
    holder   text,
    -- Whether adopt() brought it from earlier tables, so that it stays whatever these say.
    adopted  boolean NOT NULL DEFAULT false,
    -- In a set of domains, its own and its source's. A reserved label holds in all, and has none.
    domain        text COLLATE "C" NOT NULL DEFAULT '',
    source_domain text COLLATE "C" NOT NULL DEFAULT '',
    -- The tag that it was registered with, if it is in another domain than its source.
    own_language  text,
    -- The table that takes it or, for a variant, allocates it. NULL if none does.
    idn_table text GENERATED ALWAYS AS (CASE WHEN holder IS NOT NULL THEN _own_table(
        ROW(label, coalesce(own_language, language), holder, source, domain),
        ROW(source, language, holder, source, source_domain)
    ) END) STORED
)
\if :{?servers}
    PARTITION BY HASH (key);

    -- Labels that collide have one key, so they meet on one server, whose constraints judge them.
    SELECT format('CREATE FOREIGN TABLE %I PARTITION OF registration
                   FOR VALUES WITH (MODULUS %s, REMAINDER %s)
                   SERVER %I OPTIONS (table_name ''registration'', fetch_size ''10000'')',
                  'registration_' || server, count(*) OVER (), number - 1, server)
    FROM string_to_table(:'servers', ',') WITH ORDINALITY AS list (server, number) \gexec
\else
    ;
    CREATE FUNCTION _is_variant(name idna_name, source idna_name) RETURNS boolean STABLE
    RETURN (SELECT ok AND related IS NOT NULL FROM idna_decide(zone_pin(), name, ARRAY[source]));

    ALTER TABLE registration
    \if :is_set
        ADD PRIMARY KEY (label, domain),
    \else
        ADD PRIMARY KEY (label),
    \endif
        ADD UNIQUE (key, label, domain, language, holder),
        ADD CONSTRAINT right_key CHECK (key = idna_key(zone_pin(), label)),
        ADD CONSTRAINT one_spelling CHECK (label = idna_a_label(label)),
        ADD CONSTRAINT named_holder CHECK (holder <> ''),
        ADD CONSTRAINT one_language CHECK (own_language IS NULL OR domain <> source_domain),
        ADD CONSTRAINT allowed CHECK (CASE
            WHEN adopted THEN true
            WHEN holder IS NULL THEN (source, domain, source_domain) = (label, '', '')
            WHEN (source, source_domain) = (label, domain)
                THEN (idna_judge(idna_domain_pin(zone_pin(), domain), label, language)).ok
            ELSE _is_variant(ROW(label, coalesce(own_language, language), holder, source, domain),
                             ROW(source, language, holder, source, source_domain))
        END),
        -- Reserved labels count as one bundle, so they may collide with each other.
        ADD CONSTRAINT no_collision EXCLUDE USING hash (
            idna_bundle_claim(
                zone_pin(), label,
                CASE WHEN holder IS NULL THEN '' ELSE source || '.' || source_domain END, adopted
            ) idna_bundle_ops WITH &&
        );
    -- A bundle has one holder and one language, and goes wherever its source goes.
    ALTER TABLE registration ADD CONSTRAINT same_entity
        FOREIGN KEY (key, source, source_domain, language, holder)
        REFERENCES registration (key, label, domain, language, holder)
        ON UPDATE CASCADE ON DELETE CASCADE;
\endif

-- A row as the extension's functions take it.
CREATE FUNCTION _name(r registration) RETURNS idna_name IMMUTABLE PARALLEL SAFE
RETURN ROW(r.label, coalesce(r.own_language, r.language), r.holder, r.source, r.domain)::idna_name;

-- The library takes each row that has its source's label for a source. Here a bundle has only one,
-- so a decision leaves out the repeats of it in third domains.
CREATE FUNCTION _bears_on(r registration, domain text) RETURNS boolean IMMUTABLE PARALLEL SAFE
RETURN r.label <> r.source OR r.domain = r.source_domain OR r.domain = domain;

-- Language tags are ASCII, so the database's locale must have no say.
CREATE FUNCTION _tag(language text) RETURNS text IMMUTABLE PARALLEL SAFE
RETURN lower(coalesce(language, '') COLLATE "C");

-- PL/pgSQL looks names up as it runs, but a body in SQL is bound when it is made. So each call for
-- users is in SQL, and starts by pointing the search path at this schema, whatever its name is by
-- then. Its SET clause restores the path. The functions that start with "_" rely on this.
CREATE FUNCTION _enter_zone() RETURNS text STABLE
RETURN set_config('search_path', format(
    '%s, %s, pg_temp',
    (pg_identify_object('pg_class'::regclass, 'registration'::regclass, 0)).schema,
    (pg_identify_object('pg_type'::regclass, 'idna_name'::regtype, 0)).schema
), true);


---- EPP and RDAP ----

-- `label` is the stored spelling. `related` is the label in the way or, for a variant, its source.
CREATE TYPE decision AS (ok boolean, rule text, message text, label text, related text);

CREATE FUNCTION _check_label(label text, holder text, language text, domain text)
RETURNS decision STABLE LANGUAGE plpgsql AS $$
DECLARE
    judged record := idna_judge(idna_domain_pin(zone_pin(), domain), label);
    decided record := idna_decide(
        zone_pin(), ROW(label, language, holder, NULL, domain),
        ARRAY(SELECT _name(r) FROM registration r
              WHERE r.key = judged.key AND _bears_on(r, _check_label.domain)));
BEGIN
    RETURN ROW(decided.ok, decided.rule, decided.message, judged.a_label, decided.related);
END $$;

-- EPP's check. Without a holder it says whether the label is free for anybody.
CREATE FUNCTION check_label(
    label text, holder text DEFAULT NULL, language text DEFAULT NULL, domain text DEFAULT NULL
) RETURNS decision STABLE SET search_path = ''
BEGIN ATOMIC
    SELECT _enter_zone();
    SELECT _check_label(coalesce(label, ''), holder, language, coalesce(domain, ''));
END;

CREATE FUNCTION _register(label text, holder text, language text, domain text)
RETURNS decision LANGUAGE plpgsql AS $$
DECLARE
    decided decision;
    its_key bytea;
    source record;
BEGIN
    IF coalesce(holder, '') = '' THEN
        RAISE null_value_not_allowed USING MESSAGE = 'a registration needs a holder';
    END IF;
    -- If another transaction gets in between the check and the insert, the next check sees it.
    FOR attempt IN 1..100 LOOP
        decided := _check_label(label, holder, language, domain);
        IF NOT decided.ok THEN
            RETURN decided;
        END IF;
        its_key := idna_key(zone_pin(), label);
        IF decided.related IS NULL THEN
            SELECT decided.label AS label, domain AS domain, language AS language INTO source;
        ELSE
            -- The lock holds off a transfer or deletion of the source until this row is in.
            SELECT r.label COLLATE "default", r.domain COLLATE "default", r.language INTO source
            FROM registration r
            WHERE (r.key, r.label, r.holder) = (its_key, decided.related, _register.holder)
              AND (r.source, r.source_domain) = (r.label, r.domain)
            FOR KEY SHARE;
            CONTINUE WHEN NOT FOUND;
        END IF;
        -- The clients of a single zone need no privilege on the columns for sets.
        IF domain = '' THEN
            INSERT INTO registration (key, label, source, language, holder)
            VALUES (its_key, decided.label, source.label, source.language, holder)
            ON CONFLICT DO NOTHING;
        ELSE
            INSERT INTO registration
                (key, label, source, language, holder, domain, source_domain, own_language)
            VALUES (its_key, decided.label, source.label, source.language, holder, domain,
                    source.domain, CASE WHEN domain <> source.domain THEN language END)
            ON CONFLICT DO NOTHING;
        END IF;
        IF FOUND THEN
            RETURN decided;
        END IF;
    END LOOP;
    RAISE serialization_failure USING MESSAGE = 'the label keeps changing hands; try again';
END $$;

-- EPP's create. A refusal is a result, not an error.
CREATE FUNCTION register(
    label text, holder text, language text DEFAULT NULL, domain text DEFAULT NULL
) RETURNS decision SET search_path = ''
BEGIN ATOMIC
    SELECT _enter_zone();
    SELECT _register(coalesce(label, ''), holder, _tag(language), coalesce(domain, ''));
END;

CREATE FUNCTION _reserve(typed text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    spelling text := idna_a_label(typed);
    its_key bytea := idna_key(zone_pin(), typed);
    meant record := idna_read_label(zone_pin(), typed);
BEGIN
    -- Reserving it as typed would leave the label that was meant for sale.
    IF meant.respelled THEN
        RAISE check_violation USING
            MESSAGE = format('this is another spelling of %s', meant.a_label),
            HINT = 'Reserve a label in lower case and NFC, without spaces.';
    END IF;
    INSERT INTO registration (key, label, source)
    SELECT its_key, spelling, spelling
    WHERE NOT EXISTS (SELECT FROM registration WHERE (key, label) = (its_key, spelling))
    ON CONFLICT DO NOTHING;
    RETURN EXISTS (
        SELECT FROM registration WHERE (key, label) = (its_key, spelling) AND holder IS NULL
    );
END $$;

-- Keeps a label and its variants from everybody. It is false if a registration is in the way.
CREATE FUNCTION reserve(label text) RETURNS boolean SET search_path = ''
BEGIN ATOMIC
    SELECT _enter_zone();
    SELECT _reserve(label);
END;

-- RDAP's `variants` (RFC 9083 section 5.3): the other names of a name's bundle, and those that its
-- holder could add.
CREATE FUNCTION rdap_variants(label text, domain text DEFAULT NULL, most integer DEFAULT 1000)
RETURNS TABLE (ldh_name text, unicode_name text, in_domain text, idn_table text, relation text)
STABLE
BEGIN ATOMIC
    -- This fails if the tables serve no such domain.
    SELECT idna_judge(idna_domain_pin(zone_pin(), coalesce(domain, '')), '');
    WITH sharing_key AS MATERIALIZED (
        SELECT r.*, r AS whole FROM registration r
        WHERE r.key = idna_key(zone_pin(), rdap_variants.label)
    ), asked AS (
        SELECT s.* FROM sharing_key s
        WHERE s.label = idna_a_label(rdap_variants.label)
          AND s.domain = coalesce(rdap_variants.domain, '') AND s.holder IS NOT NULL
    ), scopes AS (
        -- In its own domain the source has its tag. In another, any table may allocate.
        SELECT DISTINCT p.domain,
               CASE WHEN p.domain = a.source_domain THEN a.language ELSE tag END AS tag
        FROM asked a, idna_policies(zone_pin()) p JOIN idna_tables(zone_pin()) t USING (name),
             unnest(t.languages || ''::text) AS tag
    ), candidates AS (
        SELECT v.a_label
        FROM asked a, scopes s, idna_domain_pin(zone_pin(), s.domain) AS pin,
             idna_variants(CASE WHEN (idna_judge(pin, a.source, s.tag)).ok THEN pin END, a.source,
                           s.tag, 'allocatable,activated,preferred,variant', most) v
        UNION SELECT a.source FROM asked a
    ), listed AS (
        SELECT s.label, s.domain, s.idn_table, 'registered' AS relation
        FROM asked a JOIN sharing_key s USING (source, source_domain, holder)
        WHERE (s.label, s.domain) <> (a.label, a.domain)
        UNION ALL
        SELECT c.a_label, d.domain, decided.idn_table, 'registration restricted'
        FROM asked a, candidates c, (SELECT DISTINCT s.domain FROM scopes s) d,
             idna_decide(zone_pin(), ROW(c.a_label, '', a.holder, NULL, d.domain),
                         ARRAY(SELECT _name(s.whole) FROM sharing_key s
                               WHERE _bears_on(s.whole, d.domain))
             ) AS decided
        WHERE decided.ok AND decided.related = a.source
    )
    SELECT l.label, CASE WHEN idna_check(l.label, 'url') THEN idna_to_unicode(l.label, 'url') END,
           l.domain, l.idn_table, l.relation
    FROM listed l ORDER BY l.domain, l.label;
END;


---- Adopting the names of another table ----
--
-- The other table stays open while its rows are copied. Each further pass compares it with the
-- copy, and redoes the keys that differ. Only the last pass keeps its writers waiting.

-- The other table's rows as they were last seen. This and the next are empty once they are adopted.
CREATE TABLE _copied (
    label text COLLATE "C", holder text COLLATE "C", language text COLLATE "C",
    source text COLLATE "C", domain text COLLATE "C", source_domain text COLLATE "C",
    -- The key and the spelling are NULL if the row is left out, and `rule` then says why.
    key bytea, stored_label text COLLATE "C", stored_source text COLLATE "C",
    rule text, message text,
    repeated boolean NOT NULL DEFAULT false
);
CREATE INDEX ON _copied (key);

-- The names that were here before the copy began.
CREATE TABLE _held_before (key bytea, label text COLLATE "C", domain text COLLATE "C", holder text);
CREATE INDEX ON _held_before (key);

-- The rows that were left out, where `stored_label` is NULL, or stored in another spelling.
CREATE TABLE import_notes (
    from_table text, label text, holder text, language text, domain text, stored_label text,
    rule text, message text
);

-- The library's judgement of all the names, key by key. Ties go to the sources that there are.
CREATE VIEW _standings AS
    SELECT sharing.key, sharing.any_adopted, cardinality(sharing.names) AS sharers, standing.*
    FROM (SELECT r.key, bool_or(r.adopted) AS any_adopted,
                 array_agg(_name(r) ORDER BY (r.source, r.source_domain) <> (r.label, r.domain),
                                             r.label, r.domain) AS names
          FROM registration r GROUP BY r.key) AS sharing,
         idna_bundles(zone_pin(), sharing.names) AS standing;

-- The adopted names that these tables would not admit, each with the reason.
CREATE VIEW exceptions AS
    SELECT s.label, s.holder, s.rule,
           -- A table's own refusal can name the code point.
           coalesce((SELECT j.message
                     FROM registration r, idna_judge(idna_domain_pin(zone_pin(), r.domain),
                                                     r.label, (_name(r)).language) AS j
                     WHERE (r.key, r.label, r.domain, j.rule) = (s.key, s.label, s.domain, s.rule)),
                    s.message) AS message,
           s.related, s.domain, s.related_domain
    FROM _standings s WHERE s.any_adopted AND NOT s.ok;

-- Joins the names with these keys into bundles. A variant that is no longer lawful stays with its
-- source, so that it cannot be transferred alone.
CREATE FUNCTION _form_bundles(keys bytea[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    WITH formed AS (
        SELECT s.*, count(*) OVER (PARTITION BY s.source, s.source_domain) AS members
        FROM _standings s WHERE s.key = ANY (keys) AND s.sharers > 1
    )
    UPDATE registration r
    SET source = f.source, source_domain = f.source_domain, language = (_name(head)).language,
        own_language = CASE WHEN r.domain <> f.source_domain THEN (_name(r)).language END
    FROM formed f, registration head
    WHERE r.key = ANY (keys) AND (r.key, r.label, r.domain) = (f.key, f.label, f.domain)
      AND head.key = ANY (keys)
      AND (head.key, head.label, head.domain) = (f.key, f.source, f.source_domain)
      AND (r.source, r.source_domain) <> (f.source, f.source_domain) AND (f.ok OR f.members > 1);
END $$;

-- Takes out what earlier passes put in under these keys.
CREATE FUNCTION _withdraw(keys bytea[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    -- A name that was here before may collide with a copied one, and must not go with it.
    UPDATE registration SET adopted = true WHERE key = ANY (keys) AND NOT adopted;
    UPDATE registration r
    SET source = r.label, source_domain = r.domain, language = (_name(r)).language,
        own_language = NULL
    FROM _held_before h
    WHERE r.key = ANY (keys) AND h.key = ANY (keys) AND (r.label, r.domain) = (h.label, h.domain)
      AND NOT EXISTS (SELECT FROM _held_before s
                      WHERE s.key = ANY (keys)
                        AND (s.label, s.domain) = (r.source, r.source_domain));
    DELETE FROM registration r
    WHERE r.key = ANY (keys)
      AND NOT EXISTS (SELECT FROM _held_before h
                      WHERE h.key = ANY (keys) AND (h.label, h.domain) = (r.label, r.domain));
END $$;

-- Makes the names with these keys match the copy. The planner knows nothing of tables that are
-- being filled, so it is told to use the indexes and to join by hashing.
CREATE FUNCTION _place(keys bytea[]) RETURNS void
SET enable_seqscan = off SET enable_nestloop = off SET enable_mergejoin = off LANGUAGE plpgsql AS $$
BEGIN
    PERFORM _withdraw(keys);
    -- Of two spellings of one name, a sold one goes before a reserved one, and then the exact one.
    UPDATE _copied c SET repeated = ranked.rank > 1
    FROM (SELECT ctid, repeated, row_number() OVER (
                     PARTITION BY stored_label, domain
                     ORDER BY holder IS NULL, rule IS NOT NULL, label, holder, language) AS rank
          FROM _copied WHERE key = ANY (keys)) AS ranked
    WHERE c.key = ANY (keys) AND c.ctid = ranked.ctid AND ranked.repeated <> (ranked.rank > 1);

    -- A variant keeps its source if the two still have one key and one holder. Sources go first,
    -- since a foreign table checks each row as it comes.
    WITH wanted AS MATERIALIZED (
        SELECT c.key, c.stored_label AS label, c.stored_source AS source, c.domain, c.source_domain,
               _tag(c.language) AS language, c.holder
        FROM _copied c
        WHERE c.key = ANY (keys) AND NOT c.repeated AND NOT EXISTS (
            SELECT FROM _held_before h
            WHERE h.key = ANY (keys) AND (h.label, h.domain) = (c.stored_label, c.domain)
              AND h.holder IS NOT DISTINCT FROM c.holder)
    )
    INSERT INTO registration
        (key, label, source, language, holder, adopted, domain, source_domain, own_language)
    SELECT w.key, w.label, coalesce(s.label, w.label), coalesce(s.language, w.language), w.holder,
           true, w.domain, coalesce(s.domain, w.domain),
           CASE WHEN w.domain <> s.domain THEN w.language END
    FROM wanted w LEFT JOIN wanted s
        ON (s.key, s.label, s.domain, s.holder) = (w.key, w.source, w.source_domain, w.holder)
       AND (s.source, s.source_domain) = (s.label, s.domain)
    ORDER BY (w.source, w.source_domain) IS DISTINCT FROM (w.label, w.domain), w.key;

    PERFORM _form_bundles(keys);
END $$;

-- A query for the first six columns of _copied, from whichever of them the other table has.
CREATE FUNCTION _reading(earlier regclass, domain text) RETURNS text STABLE LANGUAGE plpgsql AS $$
DECLARE
    columns jsonb := (SELECT jsonb_object_agg(attname, format('%I::text COLLATE "C"', attname))
                      FROM pg_attribute WHERE attrelid = earlier AND attnum > 0);
    -- Another registry's table may use the word "domain" for something else.
    has_domains boolean := columns ? 'source_domain'
        OR EXISTS (SELECT FROM idna_policies(zone_pin()) p WHERE p.domain <> '');
    own_domain text := coalesce(
        quote_literal(domain), CASE WHEN has_domains THEN columns ->> 'domain' END, 'NULL');
BEGIN
    IF NOT coalesce(columns ?& ARRAY['label', 'holder'], false) THEN
        RAISE undefined_column
            USING MESSAGE = format('%s needs the columns label and holder', earlier);
    END IF;
    RETURN format(
        $query$
            SELECT %1$s, %2$s, coalesce(%3$s, %4$s, ''), %5$s::text,
                   CASE WHEN %2$s IS NULL THEN '' ELSE coalesce(%6$s, '') END,
                   CASE WHEN %2$s IS NULL THEN '' ELSE coalesce(%7$s, %6$s, '') END
            FROM %8$s
        $query$,
        columns ->> 'label', columns ->> 'holder', coalesce(columns ->> 'own_language', 'NULL'),
        coalesce(columns ->> 'language', 'NULL'), coalesce(columns ->> 'source', 'NULL'),
        own_domain, coalesce(quote_literal(domain), columns ->> 'source_domain', 'NULL'), earlier);
END $$;

-- One pass. It returns the number of keys that it redid.
CREATE FUNCTION _catch_up(earlier regclass, domain text) RETURNS bigint
SET work_mem = '128MB' SET enable_mergejoin = off SET jit = off SET row_security = off
LANGUAGE plpgsql AS $$
DECLARE
    keys bytea[];
    redone bigint := 0;
BEGIN
    FOR keys IN EXECUTE format($pass$
        WITH differences AS MATERIALIZED (
            SELECT c.ctid AS gone, e.*
            FROM _copied c
            FULL JOIN (%s) AS e (label, holder, language, source, domain, source_domain)
                -- The first test is the one that can be hashed.
                ON coalesce(c.label, '') = coalesce(e.label, '')
               AND (c.label, c.holder, c.language, c.source, c.domain, c.source_domain)
                   IS NOT DISTINCT FROM
                   (e.label, e.holder, e.language, e.source, e.domain, e.source_domain)
            WHERE c.ctid IS NULL OR e.domain IS NULL
        ), removed AS (
            DELETE FROM _copied
            WHERE ctid = ANY (ARRAY(SELECT gone FROM differences WHERE gone IS NOT NULL))
            RETURNING key
        ), added AS (
            INSERT INTO _copied
            SELECT d.label, d.holder, d.language, d.source, d.domain, d.source_domain,
                   CASE WHEN fault IS NULL THEN read.key END,
                   CASE WHEN fault IS NULL THEN read.a_label END,
                   CASE WHEN d.source <> d.label
                        THEN (idna_read_label(zone_pin(), d.source)).a_label ELSE read.a_label END,
                   coalesce(fault[1], CASE WHEN read.respelled THEN 'respelled' END),
                   coalesce(fault[2], CASE WHEN read.respelled
                                      THEN 'the label had spaces, or UTS #46 maps it' END)
            FROM differences d, idna_read_label(zone_pin(), coalesce(d.label, '')) AS read,
                 LATERAL (SELECT CASE
                     WHEN NOT read.ok THEN ARRAY[read.rule, read.message]
                     WHEN d.holder = '' THEN '{no-holder,the holder is empty}'
                     WHEN d.domain <> ''
                      AND d.domain NOT IN (SELECT domain FROM idna_policies(zone_pin()))
                         THEN '{unknown-domain,these tables serve no such domain}'
                 END) AS checked (fault)
            WHERE d.gone IS NULL
            RETURNING key
        )
        -- Batches bound the memory, and keys in order keep the indexes' pages at hand.
        SELECT array_agg(key)
        FROM (SELECT key, row_number() OVER (ORDER BY key) / 10000 AS batch
              FROM (TABLE removed UNION TABLE added) AS changed WHERE key IS NOT NULL) AS numbered
        GROUP BY batch ORDER BY batch
    $pass$, _reading(earlier, domain))
    LOOP
        PERFORM _place(keys);
        redone := redone + cardinality(keys);
    END LOOP;
    RETURN redone;
END $$;

CREATE FUNCTION refuse_write() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE object_not_in_prerequisite_state USING MESSAGE = TG_ARGV[0];
END $$;

-- A table, and those that inherit from it or are its partitions, from the top down.
CREATE FUNCTION _parts(whole regclass) RETURNS TABLE (part regclass, is_foreign boolean) STABLE
BEGIN ATOMIC
    WITH RECURSIVE parts (oid) AS (
        SELECT whole::oid UNION SELECT inhrelid FROM pg_inherits, parts WHERE inhparent = parts.oid
    )
    SELECT p.oid, (SELECT c.relkind = 'f' FROM pg_class c WHERE c.oid = p.oid) FROM parts p;
END;

-- Creating a trigger waits for the table's writers, and keeps out new ones until the commit.
CREATE FUNCTION _close(whole regclass, trigger name, message text)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    it record;
BEGIN
    FOR it IN SELECT * FROM _parts(whole) LOOP
        EXECUTE format('CREATE TRIGGER %I BEFORE INSERT OR UPDATE OR DELETE %s ON %s
                        EXECUTE FUNCTION refuse_write(%L)',
                       trigger, CASE WHEN NOT it.is_foreign THEN 'OR TRUNCATE' END,
                       it.part, message);
    END LOOP;
END $$;

-- New writers queue behind this, so it gives up on one that keeps its transaction open. It outlasts
-- the second after which autovacuum gives way.
CREATE FUNCTION _try_to_close(earlier regclass, message text) RETURNS boolean
SET lock_timeout = '1500ms' LANGUAGE plpgsql AS $$
BEGIN
    PERFORM _close(earlier, 'moved', message);
    RETURN true;
EXCEPTION WHEN lock_not_available OR deadlock_detected THEN
    RAISE NOTICE 'waiting for an open transaction that has written to %', earlier;
    RETURN false;
END $$;

-- An earlier zone's calls would go on answering from rows that are out of date.
CREATE FUNCTION _close_calls(earlier regclass, message text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    body text :=
        format('BEGIN RAISE object_not_in_prerequisite_state USING MESSAGE = %L; END', message);
    command text;
BEGIN
    FOR command IN
        SELECT format('CREATE OR REPLACE FUNCTION %s.%I(%s) RETURNS %s LANGUAGE plpgsql AS %L',
                      p.pronamespace::regnamespace, p.proname, pg_get_function_arguments(p.oid),
                      pg_get_function_result(p.oid), body)
        FROM pg_class c JOIN pg_proc p ON p.pronamespace = c.relnamespace
        WHERE (c.oid, c.relname) = (earlier, 'registration')
          AND p.proname IN ('check_label', 'register', 'rdap_variants') AND p.prokind = 'f'
          AND EXISTS (SELECT FROM pg_proc z
                      WHERE (z.proname, z.pronamespace) = ('zone_pin', c.relnamespace))
    LOOP
        EXECUTE command;
    END LOOP;
END $$;

CREATE FUNCTION _require_adoptable(earlier regclass, domain text)
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    -- With one snapshot, the later passes would miss what was committed since the first. A foreign
    -- server keeps the snapshot of its first query, whatever the level is here.
    IF current_setting('transaction_isolation') <> 'read committed' OR EXISTS (
        SELECT FROM pg_locks l JOIN pg_class c ON c.oid = l.relation
        WHERE l.pid = pg_backend_pid() AND c.relkind = 'f'
    ) THEN
        RAISE invalid_transaction_state USING MESSAGE =
            'adopting names needs a READ COMMITTED transaction that has not used a foreign table';
    END IF;
    IF earlier IS NULL OR earlier IN (SELECT part FROM _parts('registration')) THEN
        RAISE invalid_parameter_value USING MESSAGE = 'name the other table, with its schema';
    END IF;
    IF EXISTS (
        SELECT FROM pg_trigger WHERE tgrelid = earlier AND tgname IN ('moved', 'rehearsed')
    ) THEN
        RAISE object_not_in_prerequisite_state
            USING MESSAGE = format('%s is closed, so its rows are out of date', earlier);
    END IF;
    -- This fails if the tables serve no such domain.
    PERFORM idna_judge(idna_domain_pin(zone_pin(), domain), '');
END $$;

-- Starts a copy, or takes up the one that rehearse() left.
CREATE FUNCTION _begin_copy() RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    closed regclass;
BEGIN
    LOCK registration IN SHARE ROW EXCLUSIVE MODE;
    FOR closed IN SELECT part FROM _parts('registration') JOIN pg_trigger ON tgrelid = part
                  WHERE tgname = 'rehearsed'
    LOOP
        EXECUTE format('DROP TRIGGER rehearsed ON %s', closed);
    END LOOP;
    IF NOT FOUND THEN
        TRUNCATE _copied, _held_before;
        INSERT INTO _held_before SELECT key, label, domain, holder FROM registration;
    END IF;
END $$;

-- Writes the notes on the copy, and returns the number of rows that it took.
CREATE FUNCTION _report(earlier regclass) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    taken bigint;
    left_out bigint;
BEGIN
    DELETE FROM import_notes WHERE from_table = earlier::text;
    INSERT INTO import_notes
    SELECT earlier, label, holder, language, domain, CASE WHEN NOT repeated THEN stored_label END,
           CASE WHEN repeated THEN 'repeated' ELSE rule END,
           CASE WHEN repeated THEN format('another row has the label %s', stored_label)
                ELSE message END
    FROM _copied WHERE repeated OR rule IS NOT NULL;
    SELECT count(*) FILTER (WHERE key IS NOT NULL AND NOT repeated),
           count(*) FILTER (WHERE key IS NULL OR repeated)
    INTO taken, left_out FROM _copied;
    IF left_out > 0 THEN
        RAISE WARNING 'rows of % that were left out: %', earlier, left_out
            USING HINT = format('See %I.import_notes.', current_schema());
    END IF;
    RETURN taken;
END $$;

CREATE FUNCTION _rehearse(earlier regclass, domain text) RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
    PERFORM _require_adoptable(earlier, domain);
    PERFORM _begin_copy();
    PERFORM _catch_up(earlier, domain);
    PERFORM _close('registration', 'rehearsed', 'this schema holds a rehearsal; adopt() opens it');
    RETURN _report(earlier);
END $$;

-- Copies as adopt() does, but leaves the other table open and closes this one.
CREATE FUNCTION rehearse(earlier regclass, domain text DEFAULT NULL)
RETURNS bigint SET search_path = ''
BEGIN ATOMIC
    SELECT _enter_zone();
    SELECT _rehearse(earlier, domain);
END;

CREATE FUNCTION _adopt(earlier regclass, domain text) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    message text := format('these registrations have moved to the schema %s', current_schema());
    redone bigint;
    redone_before bigint;
    taken bigint;
BEGIN
    PERFORM _require_adoptable(earlier, domain);
    IF EXISTS (SELECT FROM _parts(earlier) WHERE is_foreign) THEN
        -- A foreign table gives one snapshot, which must come after the last write.
        WHILE NOT _try_to_close(earlier, message) LOOP
            PERFORM pg_sleep(1);
        END LOOP;
        PERFORM _begin_copy();
    ELSE
        PERFORM _begin_copy();
        LOOP
            redone_before := redone;
            redone := _catch_up(earlier, domain);
            -- Go on for as long as that leaves much less for the last pass.
            CONTINUE WHEN redone > 1000 AND (redone_before IS NULL OR redone < redone_before * 0.8);
            EXIT WHEN _try_to_close(earlier, message);
            PERFORM pg_sleep(1);
        END LOOP;
    END IF;
    PERFORM _catch_up(earlier, domain);
    PERFORM _close_calls(earlier, message);
    taken := _report(earlier);
    TRUNCATE _copied, _held_before;
    RETURN taken;
END $$;

-- Copies in every row of another table, and closes that to writing. The table needs the columns
-- label and holder. `domain` puts all its names into one domain of a set. Returns their number.
CREATE FUNCTION adopt(earlier regclass, domain text DEFAULT NULL)
RETURNS bigint SET search_path = ''
BEGIN ATOMIC
    SELECT _enter_zone();
    SELECT _adopt(earlier, domain);
END;

COMMIT;
