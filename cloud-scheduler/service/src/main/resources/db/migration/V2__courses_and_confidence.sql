-- track_record: JSON, up to and including reserve_day; null for a pool without a past.
alter table pool
  add column confidence      double precision not null default 0.9,
  add column control_percent double precision not null default 0,
  add column track_record    text;

-- Empty unless the activation is a course through a store.
alter table activation add column steering double precision[] not null default '{}';

-- The part of committed_kw that is promised with the pool's confidence. Empty if none was stated.
alter table plan add column firm_kw double precision[] not null default '{}';

-- The part of power_kw that made hot water. Null where the gateway cannot tell.
alter table slot_report add column hot_water_kw double precision;
