-- When, within the slot, the grid operator blocked or dimmed the heat pump, and to how many kW.
alter table slot_report
  add column grid_limit_from timestamptz,
  add column grid_limit_until timestamptz,
  add column grid_limit_kw double precision;
