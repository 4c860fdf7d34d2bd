-- The readings of the last days, as they came. late: a later one had come before it.
create table load_reading (
    pool    text not null references pool on delete cascade,
    at      timestamptz not null,
    kw      double precision not null,
    late    boolean not null,
    repeats integer not null default 0,
    primary key (pool, at)
);

-- A day of the grid's load, by slot. NaN stands for a value that is not known.
-- steering_kw: the pool's effect on it. It is empty until it has been worked out, and so are the forecast and its error.
create table load_day (
    pool        text not null references pool on delete cascade,
    day         date not null,
    measured_kw double precision[] not null,
    outdoor_c   double precision[] not null,
    ghi_w_m2    double precision[] not null,
    steering_kw double precision[] not null,
    forecast_kw double precision[] not null,
    error_kw    double precision[] not null,
    primary key (pool, day)
);

-- The slot in which a pool's load was last forecast. It is null once the forecast is outdated.
create table load_state (
    pool        text primary key references pool on delete cascade,
    forecast_in timestamptz
);

-- Dates with commas between.
alter table pool add column holidays text not null default '';
