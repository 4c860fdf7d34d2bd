alter table gateway
    add column enrolled_at     timestamptz,
    -- Set where the id was another household's before. Earlier slots are not this one's.
    add column household_since timestamptz,
    add column health_since    timestamptz,
    add column opted_out_since timestamptz,
    add column opted_out_until timestamptz,
    -- As the gateway says in its status.
    add column managed         boolean not null default false,
    add column has_page        boolean not null default false,
    add column can_renew       boolean not null default false,
    add column terms           text,
    -- The last change of its terms that the operator asked for.
    add column terms_change    bigint not null default 0,
    add column terms_wanted    text,
    add column terms_asked_at  timestamptz,
    -- A diagnosis that is awaited, and the last one that came.
    add column diagnosis_wanted   bigint not null default 0,
    add column diagnosis_asked_at timestamptz,
    add column diagnosis          text,
    -- password_hash belongs to the login of this number. While one is renewed, both hold.
    add column login            bigint not null default 0,
    add column renewal          bigint not null default 0,
    add column renewal_hash     text,
    add column renewal_asked_at timestamptz,
    add column renewed_at       timestamptz;

create index gateway_reused on gateway (pool) where household_since is not null;

-- The gateway that an entry is about, so that its detail can say more than the id.
alter table audit add column asset text;
update audit set asset = detail
where action in ('enrol', 'revoke', 'rotate', 'rename', 'move', 'set_tariff', 'lock_out', 'export')
  and detail <> '(erased)';
create index audit_asset on audit (pool, asset) where asset is not null;

update gateway g
set enrolled_at = (select max(at) from audit a where a.pool = g.pool and a.asset = g.asset and action = 'enrol');

-- A household's tariffs follow it when its id is given to another.
alter table home_tariff
    drop constraint home_tariff_pool_asset_fkey,
    add foreign key (pool, asset) references gateway (pool, asset) on delete cascade on update cascade;

-- Earlier rows do not say where their weather came from, so the pool's source stands in.
alter table forecast add column fetched boolean not null default false;
update forecast f set fetched = true where payload is not null and (select open_meteo from pool where id = f.pool);
