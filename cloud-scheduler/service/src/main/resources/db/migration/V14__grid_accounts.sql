-- Why the last message in a grid operator's name was refused, until one is taken.
alter table contract add column refusal text;

-- The HTTP status of the last try that failed. A message that was given up is stuck until it is
-- sent again or dismissed.
alter table grid_message
    add column status    integer,
    add column dismissed boolean not null default false;
update grid_message set dismissed = true
 where outgoing and not waiting and failure is not null and queued_at < now() - interval '7 days';
create index grid_message_failed on grid_message (contract, id) where outgoing and failure is not null and not dismissed;

-- asked: a UFTP request or order in words, as the contract had it read when it came.
-- offered_kwh, offered_price: the offer, which a partial order does not change.
-- cancelled_at: when an event was taken back or declined.
-- settlement: the conversation that last judged an order, and settled_at the time stamp of the last that was accepted.
-- paid_cents: how much of what was settled stands in payments, last in those of the month paid_in.
alter table conversation
    add column asked         text not null default '',
    add column offered_kwh   double precision,
    add column offered_price numeric,
    add column cancelled_at  timestamptz,
    add column settlement    bigint references conversation on delete set null,
    add column settled_at    timestamptz,
    add column paid_cents    bigint not null default 0,
    add column paid_in       date;
update conversation set paid_cents = round(settled * 100), paid_in = date_trunc('month', day) where settled is not null;

-- A settlement for a closed month was entered nowhere. What a month's payment lacks becomes due on its last order.
update conversation c set paid_cents = c.paid_cents - lost.cents, paid_in = null
  from (select max(o.id) as id, round(sum(o.settled) * 100) - coalesce(max(p.cents), 0) as cents
          from conversation o
          join contract k on k.id = o.contract
          left join payment p on p.pool = k.pool and p.month = o.paid_in and p.name = 'uftp-' || k.name
         where o.settled is not null
           and exists (select from conversation s
                        where s.kind = 'SETTLEMENT'
                          and s.note = to_char(o.paid_in, 'YYYY-MM') || ' of ' || k.pool || ' is closed, so no payment was entered')
         group by o.contract, o.paid_in) lost
 where c.id = lost.id and lost.cents <> 0;
create index conversation_unpaid on conversation (contract) where round(settled * 100) <> paid_cents;

-- The closed month that a payment is really for.
alter table payment add column late_for date;

-- What a euro is worth in the pool's currency, for prices that are fetched in euros.
alter table pool add column eur_rate double precision;

-- Whether a day's prices were converted at that rate, so that no other pool can take them.
alter table price add column converted boolean not null default false;
