groups:
  - name: linkage
    rules:
      - alert: LinkageNoPrimary
        expr: absent(linkage_ready == 1)
        for: 15s
        labels: { severity: page }
        annotations:
          summary: "No hub is routing."
      - alert: LinkageNoStandby
        expr: absent(linkage_standby == 1)
        for: 5m
        labels: { severity: ticket }
        annotations:
          summary: "No standby is waiting for the lease."
      - alert: LinkageAlarm
        expr: increase(linkage_alarms_total[5m]) > 0
        labels: { severity: page }
        annotations:
          summary: "The hub raised an alarm of the kind {{ $labels.kind }}; `linkage admin status` shows it."
      - alert: LinkageStalled
        expr: increase(linkage_stalls_total[5m]) > 0
        labels: { severity: ticket }
        annotations:
          summary: "The router was held up for over half a second."
      - alert: LinkageSlowCommits
        expr: rate(linkage_batch_seconds_total[5m]) / rate(linkage_commits_total[5m]) > 0.05
        for: 5m
        labels: { severity: ticket }
        annotations:
          summary: "A batch takes over 50 ms on average."
      - alert: LinkageChildFailing
        expr: increase(linkage_child_restarts_total[10m]) > 2
        labels: { severity: page }
        annotations:
          summary: "The {{ $labels.child }} process keeps ending."
      - alert: LinkageGatewayDown
        expr: linkage_session_up{kind="gateway"} == 0 and on () sum(rate(linkage_orders_routed_total[5m])) > 0
        for: 2m
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.session }} is logged off while others trade."
      - alert: LinkageSlowReader
        expr: linkage_session_queued_bytes > 1048576
        for: 30s
        labels: { severity: ticket }
        annotations:
          summary: "{{ $labels.session }} is not reading."
      - alert: LinkageConnectionCut
        expr: increase(linkage_connections_cut_total[5m]) > 0
        labels: { severity: ticket }
        annotations:
          summary: "A connection was cut for {{ $labels.cause }}."
      - alert: LinkageOrdersTimingOut
        expr: increase(linkage_order_reports_total{kind="timed_out"}[5m]) > 0
        labels: { severity: ticket }
        annotations:
          summary: "Orders have timed out."
      - alert: LinkageLogonsRefused
        expr: sum(increase(linkage_logons_refused_total[5m])) > 20
        labels: { severity: ticket }
        annotations:
          summary: "Many logons are being refused."
