-- The intake asks for a pool's revoked gateways with each batch of messages.
create index gateway_revoked on gateway (pool) where revoked;
