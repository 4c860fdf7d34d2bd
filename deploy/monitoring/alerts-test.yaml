# promtool test rules alerts-test.yaml
rule_files: [alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'flexpool_pool_committed_kwh{pool="a"}', values: "100x30"}
      - {series: 'flexpool_pool_at_risk_kwh{pool="a"}', values: "2x10 20x19"}
      - {series: 'up{job="flexpool", instance="1"}', values: "1x10 0x19"}
      - {series: 'up{job="flexpool", instance="2"}', values: "0x30"}
    alert_rule_test:
      - {eval_time: 10m, alertname: FlexpoolCommitmentAtRisk}
      - {eval_time: 10m, alertname: FlexpoolDown}
      - eval_time: 20m
        alertname: FlexpoolCommitmentAtRisk
        exp_alerts:
          - exp_labels: {pool: a, severity: critical}
            exp_annotations: {summary: "Over 5% of today's commitment of pool a has no building."}
      - eval_time: 20m
        alertname: FlexpoolDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "No replica of the service answers."}
