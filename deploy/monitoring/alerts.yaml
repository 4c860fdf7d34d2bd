groups:
  - name: flexpool
    rules:
      - alert: FlexpoolDown
        expr: absent(up{job="flexpool"} == 1)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "No replica of the service answers."
      - alert: FlexpoolWithoutBroker
        expr: flexpool_broker_connected == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "A replica has lost the broker."
      - alert: FlexpoolSetpointsStuck
        expr: max(flexpool_outbox_backlog) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Stored setpoints or forecasts are not reaching the broker."
      - alert: FlexpoolMessageSetAside
        expr: max(flexpool_outbox_refused) > 0
        for: 0m
        labels: {severity: critical}
        annotations:
          summary: "The broker refuses a message. The dashboard's page Alerts names its topic."
      - alert: FlexpoolDatabaseDown
        expr: flexpool_database_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "A replica cannot write to the database."
      - alert: FlexpoolDiskLow
        expr: min(flexpool_disk_free_megabytes) < 500
        for: 0m
        labels: {severity: critical}
        annotations:
          summary: "The embedded database's disk has less than 500 MB free."
      - alert: FlexpoolBackupOverdue
        expr: max(flexpool_backup_age_hours) > 48
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "The daily backup has not been made for two days."
      - alert: FlexpoolStopUnconfirmed
        expr: max by (pool) (flexpool_pool_gateways_unstopped) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Gateways of pool {{ $labels.pool }} have not confirmed its emergency stop. The dashboard names them."
      - alert: FlexpoolLoadStale
        expr: max by (pool) (flexpool_pool_loads_stale) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "A load of pool {{ $labels.pool }} has no readings that can be believed."
      - alert: FlexpoolStationOverLimit
        expr: max by (pool) (flexpool_pool_stations_over_limit) > 0
        labels: {severity: warning}
        annotations:
          summary: "A station of pool {{ $labels.pool }} has been over its limit for a quarter of an hour."
      - alert: FlexpoolStationAtRisk
        expr: max by (pool) (flexpool_pool_stations_at_risk) > 0
        for: 20m
        labels: {severity: warning}
        annotations:
          summary: "A station of pool {{ $labels.pool }} is expected to pass its limit today."
      - alert: FlexpoolPlanOverdue
        expr: max by (pool) (flexpool_pool_plan_overdue) > 0
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: "Pool {{ $labels.pool }} has no plan for tomorrow, though its gate has passed."
      - alert: FlexpoolPricesLate
        expr: max by (pool) (flexpool_pool_prices_late) > 0
        for: 2h
        labels: {severity: warning}
        annotations:
          summary: "Pool {{ $labels.pool }} has no prices for tomorrow. Upload them, or see the day's prices_failure."
      - alert: FlexpoolRequestNotMet
        expr: max by (pool) (flexpool_pool_requests_not_met) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Pool {{ $labels.pool }} has a request that is not met. The day's requests say which, and by how much."
      - alert: FlexpoolCommitmentAtRisk
        expr: max by (pool) (flexpool_pool_at_risk_kwh) > 0.05 * max by (pool) (flexpool_pool_committed_kwh)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Over 5% of today's commitment of pool {{ $labels.pool }} has no building."
      - alert: FlexpoolHomesUncomfortable
        expr: max by (pool) (flexpool_pool_comfort_minutes) > 30
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Homes of pool {{ $labels.pool }} are outside their comfort bands."
      - alert: FlexpoolGatewaysOffline
        expr: max by (pool) (flexpool_pool_gateways_online) < 0.9 * max by (pool) (flexpool_pool_gateways)
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "Over 10% of the gateways of pool {{ $labels.pool }} are offline."
      - alert: FlexpoolGatewayNotReleased
        expr: max by (pool) (flexpool_pool_gateways_unreleased) > 0
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: "A gateway of pool {{ $labels.pool }} was locked out while it may still steer. Call its household."
      - alert: FlexpoolContractFailing
        expr: max by (pool) (flexpool_pool_contracts_failing) > 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: "Pool {{ $labels.pool }} cannot reach a grid operator. The dashboard's page Grid has the cause."
      - alert: FlexpoolApprovalWaiting
        expr: max by (pool) (flexpool_pool_approvals_waiting) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "A grid operator's request to pool {{ $labels.pool }} needs approval."
      - alert: FlexpoolConversationStuck
        expr: max by (pool) (flexpool_pool_conversations_stuck) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "A message of pool {{ $labels.pool }} to a grid operator was not delivered. Send it again, or give it up, on the page Grid."
      - alert: FlexpoolPoolStopped
        expr: max by (pool) (flexpool_pool_stopped) > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "Pool {{ $labels.pool }} is still under an emergency stop."
      - alert: FlexpoolMessagesRefused
        expr: sum by (cause) (increase(flexpool_input_refused_total{source="mqtt"}[1h])) > 20
        for: 0m
        labels: {severity: warning}
        annotations:
          summary: "Gateways send messages that are refused as {{ $labels.cause }}."
