-- What households pay, from a day on until the tariff's next version. The terms are JSON.
create table tariff (
    pool       text not null references pool on delete cascade,
    id         text not null,
    valid_from date not null,
    terms      text not null,
    primary key (pool, id, valid_from)
);

-- The tariff that a home is on, from a day on. Null stands for the pool's tariff 'default', if there is one.
create table home_tariff (
    pool       text not null,
    asset      text not null,
    valid_from date not null,
    tariff     text,
    primary key (pool, asset, valid_from),
    foreign key (pool, asset) references gateway (pool, asset) on delete cascade
);

-- issuer: who signs the households' statements.
alter table pool
    add column make_up_losses boolean not null default false,
    add column issuer         text not null default '';

-- A closed month keeps the choice that it was closed with.
alter table closed_month add column make_up_losses boolean not null default false;

-- A digest of the tariffs that a day was planned for; empty without any.
alter table plan_basis add column tariffs text not null default '';

-- saving_cents is at the household's own tariff where it has one, and market_saving_cents always at the day's prices.
alter table household_balance add column market_saving_cents bigint;
update household_balance set market_saving_cents = saving_cents where saving_cents is not null;
