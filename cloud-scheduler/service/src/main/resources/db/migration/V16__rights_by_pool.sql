-- Null is every pool, also those to come.
alter table account add column pools text[];

-- A session from single sign-on has no account, and holds the rights that its provider gave.
alter table login
    alter column account drop not null,
    add column name  text,
    add column role  text,
    add column pools text[];

create index audit_failed_logins on audit (id) where action = 'login_failed';
