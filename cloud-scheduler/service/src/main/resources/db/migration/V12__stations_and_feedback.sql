create table station (
    pool     text not null references pool on delete cascade,
    id       text not null,
    name     text not null,
    limit_kw double precision,
    primary key (pool, id)
);

alter table gateway
    add column station text,
    add foreign key (pool, station) references station on delete set null (station);
create index gateway_station on gateway (pool, station) where station is not null;

-- The homes that were behind a station while a day's requests to it were planned.
create table station_day (
    pool    text not null references pool on delete cascade,
    day     date not null,
    station text not null,
    asset   text not null,
    primary key (pool, day, station, asset)
);

-- A login that can only send readings: of one station or, without one, of all the pool's loads.
create table meter (
    pool          text not null references pool on delete cascade,
    id            text not null,
    station       text,
    password_hash text not null,
    token_hash    text not null unique,
    primary key (pool, id),
    foreign key (pool, station) references station on delete cascade
);

-- In the tables of the load, the station '' is the pool's whole grid.
-- version: it changes with each change to the past, after which the load must be learned anew.
-- believed: whether its last slot was neither frozen nor absurd.
-- line_*: where feedback holds the pool's grid in the slot line_in.
-- loop_*, sent_*: the feedback loop as it stands, and as the gateways last heard of it.
create sequence load_version;
alter table load_state
    drop constraint load_state_pkey,
    drop column forecast_in,
    add column station       text not null default '',
    add column version       bigint not null default nextval('load_version'),
    add column latest_at     timestamptz,
    add column latest_kw     double precision not null default 'NaN',
    add column step_seconds  bigint not null default 0,
    add column believed      boolean not null default true,
    add column line_in       timestamptz,
    add column line_floor_kw double precision not null default 0,
    add column line_low_kw   double precision not null default 0,
    add column line_high_kw  double precision not null default 0,
    add column loop_at       timestamptz not null default 'epoch',
    add column loop_level    double precision not null default 0,
    add column loop_shown    double precision not null default 0,
    add column sent_at       timestamptz not null default 'epoch',
    add column sent_level    double precision not null default 0,
    add primary key (pool, station);
insert into load_state (pool) select distinct pool from load_reading on conflict do nothing;

alter table load_reading
    drop constraint load_reading_pkey,
    add column station text not null default '',
    add primary key (pool, station, at),
    add foreign key (pool, station) references load_state on delete cascade;

-- levels: the highest level of feedback in each slot. It is empty for a day without any.
alter table load_day
    drop constraint load_day_pkey,
    drop column steering_kw,
    drop column forecast_kw,
    drop column error_kw,
    add column station text not null default '',
    add column levels double precision[] not null default '{}',
    add primary key (pool, station, day),
    add foreign key (pool, station) references load_state on delete cascade;

-- What is worked out for a day of a load, by slot: the pool's part in it, and its forecast.
-- version: that of the load when it was forecast.
create table load_outlook (
    pool           text not null,
    station        text not null,
    day            date not null,
    reports        double precision[] not null,
    reported_kw    double precision[] not null,
    effect_kw      double precision[] not null,
    homes_kw       double precision[] not null,
    booked_kw      double precision[] not null,
    forecast_kw    double precision[] not null,
    error_kw       double precision[] not null,
    day_peak_kw    double precision not null,
    month_peak_kw  double precision not null,
    likely_peak_kw double precision not null,
    version        bigint not null,
    primary key (pool, day, station),
    foreign key (pool, station) references load_state on delete cascade
);
create index load_outlook_of_load on load_outlook (pool, station, day);

-- The slot and the plan for which a pool's outlooks were last worked out.
create table load_run (
    pool text primary key references pool on delete cascade,
    slot timestamptz not null,
    plan bigint not null
);

-- A mark for each other change since then. They are only added, so that no change waits for another.
create table load_change (
    pool text not null references pool on delete cascade
);

-- A digest of the stations that a day was planned for; empty without any.
alter table plan_basis add column stations text not null default '';

alter table slot_report add column feedback_minutes double precision not null default 0;

alter table household_balance
    add column feedback_wh      bigint not null default 0,
    add column feedback_minutes bigint not null default 0;
