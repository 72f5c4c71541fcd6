rule_files: [rules.yml]
evaluation_interval: 15s
tests:
  - interval: 15s
    input_series:
      - {series: 'vetel_fault{line="a",fault="redis"}', values: 0 0 1 1 1 1}
      - {series: 'vetel_fault{line="a",fault="late"}', values: 1 1 1 1 1 1}
    alert_rule_test:
      - {eval_time: 30s, alertname: VetelFault, exp_alerts: []}
      - eval_time: 1m
        alertname: VetelFault
        exp_alerts:
          - exp_labels: {severity: critical, line: a, fault: redis}
            exp_annotations: {summary: a has the fault redis. Run vetel doctor.}
