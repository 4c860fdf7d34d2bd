-- A day holds several requests. The one that it held so far is its main one.
-- status: PENDING, MET, PARTLY_MET, NOT_MET or WITHDRAWN; PLANNED if nobody judged it.
alter table request
  add column name      text not null default 'main',
  add column priority  integer not null default 100,
  add column status    text not null default 'PENDING',
  add column short_kwh double precision not null default 0,
  drop constraint request_pool_day_key,
  add unique (pool, day, name);

update request r
set status = case
  when (select committed from plan p where p.pool = r.pool and p.day = r.day order by revision desc limit 1)
    then 'PLANNED'
  else 'NOT_MET' end
where not pending;

-- What made a revision. It is null in those from before, whose payload says.
alter table plan add column trigger text;

-- The usual compression takes longer than all else that storing an offer does.
do $$ begin
  execute 'alter table offer alter column payload set compression lz4';
exception when feature_not_supported or syntax_error then
  null;
end $$;
