-- The intake asks for a pool's revoked gateways with each batch of messages.
create index gateway_revoked on gateway (pool) where revoked;

-- Empty for a gateway that does not say.
alter table gateway
  add column health        text not null default '',
  add column agent_version text not null default '',
  add column profile       text not null default '',
  add column drive         text not null default '';
