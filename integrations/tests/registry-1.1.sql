-- A zone's registrations, in a schema of their own. README.md explains it, and it is yours to edit.
--
--     psql -v schema=NAME -v tables=FILE,FILE [-v unicode=VERSION] [-v servers=A,B] < registry.sql

\set ON_ERROR_STOP on
BEGIN;
CREATE EXTENSION IF NOT EXISTS idnaprops;
SELECT extnamespace::regnamespace AS extension FROM pg_extension WHERE extname = 'idnaprops' \gset
CREATE SCHEMA :"schema";
SET LOCAL search_path = :"schema", :extension, pg_temp;

\if :{?unicode}
\else
    SELECT idna_unicode_version() AS unicode \gset
\endif
SELECT idna_pin(:'tables', :'unicode') AS pin \gset

-- Never replace this function: the rows depend on its value. New tables get a new schema.
CREATE FUNCTION zone_pin() RETURNS text IMMUTABLE PARALLEL SAFE RETURN :'pin';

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
    adopted  boolean NOT NULL DEFAULT false
)
\if :{?servers}
    PARTITION BY HASH (key);

    -- Labels that collide have one key, so they meet on one server, whose constraints judge them.
    SELECT format('CREATE FOREIGN TABLE %I PARTITION OF registration
                   FOR VALUES WITH (MODULUS %s, REMAINDER %s)
                   SERVER %I OPTIONS (table_name ''registration'')',
                  'registration_' || server, count(*) OVER (), number - 1, server)
    FROM string_to_table(:'servers', ',') WITH ORDINALITY AS list (server, number) \gexec
\else
    ;
    ALTER TABLE registration
        ADD PRIMARY KEY (label),
        ADD UNIQUE (key, label, language, holder),
        ADD CONSTRAINT right_key CHECK (key = idna_key(zone_pin(), label)),
        ADD CONSTRAINT one_spelling CHECK (label = idna_a_label(label)),
        ADD CONSTRAINT named_holder CHECK (holder <> ''),
        ADD CONSTRAINT allowed CHECK (CASE
            WHEN adopted THEN true
            WHEN holder IS NULL THEN source = label AND (idna_judge(zone_pin(), label)).a_label IS NOT NULL
            WHEN source = label THEN (idna_judge(zone_pin(), label, language)).ok
            ELSE (idna_relation(zone_pin(), source, label, language)).allocatable
        END),
        -- Reserved labels count as one bundle, so they may collide with each other.
        ADD CONSTRAINT no_collision EXCLUDE USING hash (
            idna_bundle_claim(zone_pin(), label, CASE WHEN holder IS NULL THEN '' ELSE source END, adopted)
            idna_bundle_ops WITH &&
        );
    -- A bundle has one holder and one language, and goes wherever its source goes.
    ALTER TABLE registration ADD CONSTRAINT same_entity
        FOREIGN KEY (key, source, language, holder)
        REFERENCES registration (key, label, language, holder) ON UPDATE CASCADE ON DELETE CASCADE;
\endif

-- `label` is the stored spelling. `related` is the label in the way or, for a variant, its source.
CREATE TYPE decision AS (ok boolean, rule text, message text, label text, related text);

-- EPP's check. Without a holder it says whether the label is free for anybody.
CREATE FUNCTION check_label(label text, holder text DEFAULT NULL, language text DEFAULT NULL)
RETURNS decision STABLE SET search_path FROM CURRENT LANGUAGE plpgsql AS $$
DECLARE
    judged record := idna_judge(zone_pin(), coalesce(label, ''), coalesce(language, ''));
    admitted record := idna_admit(
        zone_pin(),
        ROW(coalesce(label, ''), language, holder, NULL),
        ARRAY(SELECT ROW(r.label, r.language, r.holder, r.source)::idna_registration
              FROM registration r WHERE r.key = judged.key)
    );
BEGIN
    RETURN ROW(admitted.ok, admitted.rule, admitted.message, judged.a_label, admitted.related);
END $$;

-- EPP's create. A refusal is a result, not an error.
CREATE FUNCTION register(label text, holder text, language text DEFAULT NULL)
RETURNS decision SET search_path FROM CURRENT LANGUAGE plpgsql AS $$
DECLARE
    decided decision;
    its_key bytea;
    its_language text;
BEGIN
    IF coalesce(holder, '') = '' THEN
        RAISE null_value_not_allowed USING MESSAGE = 'a registration needs a holder';
    END IF;
    -- If another transaction gets in between the check and the insert, the next check sees it.
    FOR attempt IN 1..100 LOOP
        decided := check_label(label, holder, language);
        IF NOT decided.ok THEN
            RETURN decided;
        END IF;
        its_key := idna_key(zone_pin(), label);
        its_language := lower(coalesce(language, ''));
        IF decided.related IS NOT NULL THEN
            -- The lock holds off a transfer or deletion of the source until this row is in.
            SELECT r.language INTO its_language FROM registration r
            WHERE (r.key, r.label, r.holder) = (its_key, decided.related, register.holder)
            FOR KEY SHARE;
            CONTINUE WHEN NOT FOUND;
        END IF;
        INSERT INTO registration (key, label, source, language, holder)
        VALUES (its_key, decided.label, coalesce(decided.related, decided.label), its_language, holder)
        ON CONFLICT DO NOTHING;
        IF FOUND THEN
            RETURN decided;
        END IF;
    END LOOP;
    RAISE serialization_failure USING MESSAGE = 'the label keeps changing hands; try again';
END $$;

-- Keeps a label and its variants from everybody. It is false if a registration is in the way.
CREATE FUNCTION reserve(label text) RETURNS boolean
BEGIN ATOMIC
    INSERT INTO registration (key, label, source)
    VALUES (idna_key(zone_pin(), label), idna_a_label(label), idna_a_label(label))
    ON CONFLICT DO NOTHING;
    SELECT EXISTS (
        SELECT FROM registration r
        WHERE (r.key, r.label) = (idna_key(zone_pin(), reserve.label), idna_a_label(reserve.label))
          AND r.holder IS NULL
    );
END;

CREATE FUNCTION refuse_write() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE object_not_in_prerequisite_state
        USING MESSAGE = format('these registrations have moved to the schema %s', TG_ARGV[0]);
END $$;

-- Copies in every row of an earlier table, and closes that to writing. The table needs the columns
-- label and holder; source and language are taken if it has them. Returns the number of rows.
CREATE FUNCTION adopt(earlier regclass)
RETURNS bigint SET search_path FROM CURRENT LANGUAGE plpgsql AS $$
DECLARE
    copied bigint;
BEGIN
    -- An older snapshot would miss the rows that were committed while this waited for the lock.
    IF current_setting('transaction_isolation') <> 'read committed' THEN
        RAISE invalid_transaction_state USING MESSAGE = 'adopt() needs READ COMMITTED';
    END IF;
    -- Creating the trigger waits for the writers, and keeps out new ones.
    EXECUTE format('CREATE TRIGGER moved BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON %s
                    EXECUTE FUNCTION refuse_write(%L)', earlier, current_schema());
    -- A variant that no longer has the key of its source now stands on its own. Sources go first,
    -- since a foreign table checks each row as it comes.
    EXECUTE format($copy$
        INSERT INTO registration (key, label, source, language, holder, adopted)
        SELECT key, label, CASE WHEN idna_key(zone_pin(), source) = key THEN source ELSE label END,
               language, holder, true
        FROM (SELECT idna_key(zone_pin(), r.label) AS key, idna_a_label(r.label) AS label,
                     idna_a_label(coalesce(r.source, r.label)) AS source,
                     lower(coalesce(r.language, '')) AS language, r.holder
              FROM %s AS stored, jsonb_populate_record(NULL::idna_registration, to_jsonb(stored)) AS r
             ) AS earlier
        ORDER BY source <> label
    $copy$, earlier);
    GET DIAGNOSTICS copied = ROW_COUNT;
    RETURN copied;
END $$;

-- The adopted names that these tables would not admit, each with the reason.
CREATE VIEW exceptions AS
    SELECT r.label, r.holder, admitted.rule, admitted.message, admitted.related
    FROM registration r, idna_admit(
        zone_pin(),
        ROW(r.label, r.language, r.holder, NULL),
        ARRAY(SELECT ROW(o.label, o.language, o.holder, o.source)::idna_registration
              FROM registration o WHERE o.key = r.key AND o.label <> r.label AND o.source <> r.label)
    ) AS admitted
    WHERE r.adopted AND r.holder IS NOT NULL AND NOT admitted.ok;

COMMIT;
